//! Lower bounds on the turns inside an `EACH`, which refuse a hopeless one before it builds anything.

use rustc_hash::FxHashSet;
use sixmat_runtime::stack::with_stack;

use super::{length_of, values_of};
use crate::languages::sixmat::expand::limits::MAX_TURNS;
use crate::languages::sixmat::expand::parameters::known_value;
use crate::languages::sixmat::expand::{Expander, Scope};
use crate::languages::sixmat::syntax::{Argument, Item, ItemKind};
use crate::languages::sixmat::value::Value;

/// A dry run looks at this many items for each turn, which takes far less than expanding them.
const STEPS_FOR_EACH_TURN: u64 = 8;
const MOST_STEPS: u64 = 200_000;
/// It follows macros and bodies this deep, which also ends a cycle.
const DEEPEST: usize = 64;

impl Expander<'_> {
    /// How many turns `items` make at least, on average, in each of the `turns` over `lists`.
    pub(super) fn least_inner_turns(
        &self,
        lists: &[Value],
        turns: u64,
        items: &[Item],
        scope: Scope<'_>,
    ) -> u64 {
        let mut run = DryRun {
            expander: self,
            seen: FxHashSet::default(),
            steps_left: turns.saturating_mul(STEPS_FOR_EACH_TURN).min(MOST_STEPS),
            turns: 0,
        };
        run.repeat(lists, items, scope.parameters, 0);
        // What it found may have been expanded already, so it counts only against the whole limit.
        let found = if run.turns > MAX_TURNS {
            run.turns.div_ceil(turns)
        } else {
            0
        };
        found.max(fixed_turns(items, scope.parameters))
    }
}

/// Counts turns with the variables' real values, as far as its steps last.
struct DryRun<'a, 'b> {
    expander: &'b Expander<'a>,
    /// Equal uses of a macro share one expansion, and so count once.
    seen: FxHashSet<(usize, Vec<Value>)>,
    steps_left: u64,
    turns: u64,
}

impl DryRun<'_, '_> {
    fn repeat(
        &mut self,
        lists: &[Value],
        items: &[Item],
        outer: &[Value],
        depth: usize,
    ) -> Option<()> {
        let may_repeat = |item: &Item| {
            matches!(item.kind, ItemKind::Each(_) | ItemKind::Body(_))
                || self.expander.macro_call(item).is_some()
        };
        if !items.iter().any(may_repeat) {
            return Some(());
        }
        let mut values: Vec<_> = lists.iter().map(values_of).collect();
        for _ in 0..length_of(lists.first()?)? {
            let own = values.iter_mut().filter_map(Iterator::next);
            self.items(
                items,
                &Vec::from_iter(outer.iter().cloned().chain(own)),
                depth + 1,
            )?;
        }
        Some(())
    }

    /// `None` means that the run is over.
    fn items(&mut self, mut items: &[Item], parameters: &[Value], depth: usize) -> Option<()> {
        let values = |arguments: &[Argument]| -> Option<Vec<Value>> {
            arguments
                .iter()
                .map(|argument| known_value(&argument.operand, parameters))
                .collect()
        };
        let mut may_be_dropped = false;
        while let Some(item) = items.split_off_first() {
            self.steps_left = self.steps_left.checked_sub(1).filter(|_| depth < DEEPEST)?;
            let used = self.expander.macro_call(item);
            match (&item.kind, used) {
                _ if may_be_dropped && !matches!(item.kind, ItemKind::Each(_)) => {}
                (ItemKind::Each(each), _) => {
                    let lists = values(&each.lists)?;
                    self.turns = self.turns.saturating_add(length_of(lists.first()?)?);
                    self.repeat(
                        &lists,
                        items.split_off_first()?.body_items()?,
                        parameters,
                        depth,
                    )?;
                }
                (ItemKind::Body(body), _) => self.items(&body.items, parameters, depth + 1)?,
                (_, Some((call, index))) => {
                    let arguments = values(&call.arguments)?;
                    if self.seen.insert((index, arguments.clone())) {
                        self.items(self.expander.definitions.body(index), &arguments, depth + 1)?;
                    }
                }
                _ => {}
            }
            // A macro may ignore its block, and a clause whose keys are an empty range its body.
            may_be_dropped = match used {
                Some((_, index)) => self.expander.definitions.takes_block(index),
                None => matches!(item.kind, ItemKind::Key(_)),
            };
        }
        Some(())
    }
}

/// How many turns `items` are certain to make, whatever the values of the variables that are not
/// among `parameters`.
fn fixed_turns(items: &[Item], parameters: &[Value]) -> u64 {
    let turns_of = |pair: &[Item]| {
        let ItemKind::Each(each) = &pair[0].kind else {
            return None;
        };
        let turns = length_of(&known_value(&each.lists.first()?.operand, parameters)?)?;
        let items = pair[1].body_items()?;
        let inner = with_stack(|| fixed_turns(items, parameters));
        Some(turns.saturating_mul(inner.saturating_add(1)))
    };
    items
        .windows(2)
        .filter_map(turns_of)
        .fold(0, u64::saturating_add)
}
