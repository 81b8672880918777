//! Where everything lies on the tape.
//!
//! A tape is the address of a state, then fields, then a tail:
//!
//! ```text
//! address  left operand  global numbers  local numbers  local texts  callers  global texts
//! END  padding  right operand, or a line of input  ↡  output
//! ```
//!
//! A field is a one-character tag and the cells up to the next tag, so it is reached by a search.
//! Only live registers have fields, and so each state has a [`Layout`] of its own. What changes
//! most lies at the front, where a lifetime can rewrite it and leave the rest in place.

pub(super) mod characters;
pub(super) mod parts;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::ir::{Class, Register, Storage};
use characters::{END, FRAME, GLOBAL_TEXT_TAGS, LOCAL_TEXT_TAGS, NUMBER_TAGS, TERMINATOR};

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Register(Register),
    /// The frames of all the functions that wait for this one, each a [`FRAME`], the address to
    /// return to, and its local fields.
    Callers,
    /// Nothing that will be read: a terminator, or the address that was just returned to.
    Spent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) tag: char,
    pub(super) content: Content,
    /// Whether its cells could be taken for the tag of a number.
    holds_text: bool,
}

impl Field {
    pub(super) const CALLERS: Field = Field::new(FRAME, Content::Callers, true);
    pub(super) const RETURN_ADDRESS: Field = Field::new(FRAME, Content::Spent, false);
    pub(super) const TERMINATOR: Field = Field::new(TERMINATOR, Content::Spent, false);

    const fn new(tag: char, content: Content, holds_text: bool) -> Field {
        Field {
            tag,
            content,
            holds_text,
        }
    }

    /// The field in which a function returns the result at `position`.
    pub(super) fn result(position: usize, class: Class, content: Content) -> Field {
        let tags = match class {
            Class::Number => NUMBER_TAGS,
            Class::Text => LOCAL_TEXT_TAGS,
        };
        let tag = tags.as_bytes()[tags.len() - 1 - position % tags.len()];
        Field::new(tag.into(), content, class == Class::Text)
    }
}

/// The stretches of the tape that hold registers, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zone {
    GlobalNumbers,
    LocalNumbers,
    LocalTexts,
    GlobalTexts,
}

impl Zone {
    pub(super) fn of(storage: Storage) -> Zone {
        match (storage.class, storage.is_global) {
            (Class::Number, true) => Zone::GlobalNumbers,
            (Class::Number, false) => Zone::LocalNumbers,
            (Class::Text, false) => Zone::LocalTexts,
            (Class::Text, true) => Zone::GlobalTexts,
        }
    }

    fn tags(self) -> &'static [u8] {
        match self {
            Zone::GlobalNumbers | Zone::LocalNumbers => NUMBER_TAGS.as_bytes(),
            Zone::LocalTexts => LOCAL_TEXT_TAGS.as_bytes(),
            Zone::GlobalTexts => GLOBAL_TEXT_TAGS.as_bytes(),
        }
    }
}

/// Gives each register one tag for good, so that fields can be copied from state to state in bulk.
/// Two fields may share a tag: the second is then a search further away.
pub(super) struct Tags<'a> {
    registers: &'a [Storage],
    given: FxHashMap<Register, u8>,
}

impl<'a> Tags<'a> {
    pub(super) fn new(registers: &'a [Storage]) -> Self {
        Tags {
            registers,
            given: FxHashMap::default(),
        }
    }

    /// The fields for those of `registers` that lie in `zones`. Younger registers change more
    /// often, so they come first.
    pub(super) fn fields(&mut self, registers: &[Register], zones: &[Zone]) -> Vec<Field> {
        let mut uses = [0usize; 128];
        for tag in registers
            .iter()
            .filter_map(|register| self.given.get(register))
        {
            uses[usize::from(*tag)] += 1;
        }
        let zoned = registers
            .iter()
            .map(|&register| (Zone::of(self.registers[register.0]), register));
        let mut zoned: Vec<_> = zoned.filter(|(zone, _)| zones.contains(zone)).collect();
        zoned.sort_unstable_by_key(|&(zone, register)| (zone, Reverse(register)));
        let field = |(zone, register): (Zone, Register)| {
            let first = self.given.len();
            let tag = *self.given.entry(register).or_insert_with(|| {
                let tags = zone.tags();
                let turn = (first..first + tags.len()).map(|index| tags[index % tags.len()]);
                let rarest = turn
                    .min_by_key(|&tag| uses[usize::from(tag)])
                    .unwrap_or(tags[0]);
                uses[usize::from(rarest)] += 1;
                rarest
            });
            Field::new(
                tag.into(),
                Content::Register(register),
                zone >= Zone::LocalTexts,
            )
        };
        zoned.into_iter().map(field).collect()
    }
}

/// A search for a tag, which stops just past the `count`th.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub(super) tag: char,
    pub(super) count: usize,
}

/// The fields of one state's tape, in order.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
}

impl Layout {
    /// The tag of the field at `index`. [`END`] follows the last.
    pub(super) fn tag(&self, index: usize) -> char {
        self.fields.get(index).map_or(END, |field| field.tag)
    }

    pub(super) fn position(&self, content: Content) -> Option<usize> {
        self.fields
            .iter()
            .position(|field| field.content == content)
    }

    /// The searches that lead from the start of the field `from` to the start of the later `to`.
    pub(super) fn route(&self, from: usize, to: usize) -> Vec<Search> {
        let last_text = (from..to)
            .rev()
            .find(|&index| self.fields[index].holds_text);
        match last_text {
            Some(text) if !self.tag(to).is_control() => {
                [self.route(from, text + 1), self.route(text + 1, to)].concat()
            }
            _ if from == to => Vec::new(),
            _ => {
                let tag = self.tag(to);
                let count = (from + 1..=to)
                    .filter(|&index| self.tag(index) == tag)
                    .count();
                vec![Search { tag, count }]
            }
        }
    }

    /// Splits the cells after a tape's address into the contents of the fields.
    pub(super) fn split<'a>(&self, mut cells: &'a str) -> Option<Vec<&'a str>> {
        cells = cells.strip_prefix(self.tag(0))?;
        let contents = (1..=self.fields.len()).map(|next| {
            let (content, rest) = cells.split_once(self.tag(next))?;
            cells = rest;
            Some(content)
        });
        contents.collect()
    }
}
