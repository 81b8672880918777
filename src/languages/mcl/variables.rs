//! The variables, which any integer can name.

use rustc_hash::FxHashMap;

use crate::languages::support::{Integer, Memory, Stop};

/// How many names on each side of zero can be kept in a list from the start.
const FIRST_LIST_LENGTH: usize = 32;
/// A list may grow to this many entries for each variable that has been set.
const MOST_SPARSE: usize = 4;
/// What the table takes for each entry, with its control bytes and spare slots.
const ENTRY_SIZE: usize = size_of::<(Integer, Integer)>() * 5 / 4;

/// The variables that have been set.
///
/// Programs use runs of names as arrays, so names near zero are found by index, in lists that
/// grow as long as they stay well filled. All other names are in a table.
#[derive(Default)]
pub(super) struct Variables {
    /// The names from 0 up, and those from -1 down.
    lists: [Vec<Option<Integer>>; 2],
    table: FxHashMap<Integer, Integer>,
    count: usize,
}

impl Variables {
    #[inline(always)]
    pub(super) fn get(&self, name: &Integer) -> Option<&Integer> {
        match place(name).and_then(|(list, index)| self.lists[list].get(index)) {
            Some(entry) => entry.as_ref(),
            None => self.table.get(name),
        }
    }

    #[inline(always)]
    pub(super) fn set(
        &mut self,
        name: Integer,
        value: Integer,
        memory: &Memory,
    ) -> Result<(), Stop> {
        match place(&name).and_then(|(list, index)| self.lists[list].get_mut(index)) {
            Some(entry) => self.count += usize::from(entry.replace(value).is_none()),
            None => self.set_unlisted(name, value, memory)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn set_unlisted(&mut self, name: Integer, value: Integer, memory: &Memory) -> Result<(), Stop> {
        if let Some((list, index)) = place(&name)
            && index < FIRST_LIST_LENGTH + self.count * MOST_SPARSE / 2
        {
            self.lengthen(list, (index + 1).next_power_of_two(), memory)?;
            return self.set(name, value, memory);
        }
        if self.table.len() == self.table.capacity() {
            // The table doubles, and the old one lives until the new one is filled.
            let size = self.table.capacity().max(4) * ENTRY_SIZE;
            memory.check(2 * size)?;
            memory.take(size)?;
            self.table.try_reserve(1).map_err(|_| Stop::OutOfMemory)?;
        }
        self.count += usize::from(self.table.insert(name, value).is_none());
        Ok(())
    }

    /// Every variable with its value, by name. Names that outgrow a word come last.
    pub(super) fn in_order(&self) -> Vec<(Integer, &Integer)> {
        let [upward, downward] = &self.lists;
        let listed = (0..)
            .zip(upward)
            .chain((0..).map(|index: i64| !index).zip(downward));
        let listed =
            listed.filter_map(|(name, value)| Some((Integer::Small(name), value.as_ref()?)));
        let unlisted = self.table.iter().map(|(name, value)| (name.clone(), value));
        let mut all: Vec<_> = listed.chain(unlisted).collect();
        all.sort_by_key(|(name, _)| name.to_word().unwrap_or(i64::MAX));
        all
    }

    /// Lengthens a list, and moves in the variables that it now covers.
    fn lengthen(&mut self, list: usize, length: usize, memory: &Memory) -> Result<(), Stop> {
        let entries = &mut self.lists[list];
        memory.take((length - entries.len()) * size_of::<Option<Integer>>())?;
        entries.resize(length, None);
        self.table.retain(|name, value| match place(name) {
            Some((its_list, index)) if its_list == list && index < length => {
                entries[index] = Some(value.clone());
                false
            }
            _ => true,
        });
        Ok(())
    }
}

/// The list that would hold `name`, and its index there.
#[inline(always)]
fn place(name: &Integer) -> Option<(usize, usize)> {
    let name = name.to_word()?;
    let index = if name < 0 { !name } else { name };
    Some((usize::from(name < 0), usize::try_from(index).ok()?))
}
