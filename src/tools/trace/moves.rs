//! Packs steps into about a byte each.
//!
//! A move is what one step changes. Programs make few different moves, so they are listed once,
//! and a lifetime is a string in which each character picks one.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::{Budget, shown};
use crate::backend::stepping::sites::SiteId;

/// The share of the page for moves, their sites and the strings that pick them.
const SIZE: usize = 5 << 20;
/// Bounds on what the page takes for a move, without its text, and for a site.
const MOVE_SIZE: usize = 32;
const SITE_SIZE: usize = 96;
/// The character that picks the first move. Few of those after it need an escape.
const FIRST_CODE: u32 = '=' as u32;

#[derive(PartialEq, Eq, Hash)]
struct Move {
    /// An index into [`Moves::sites`].
    site: usize,
    /// How far the pointer has gone, or `None` outside the tape.
    shift: Option<isize>,
    /// How many printed characters were taken back, by a buffer or a change of case.
    dropped: usize,
    added: String,
}

/// The moves of a whole run.
pub(super) struct Moves {
    moves: IndexSet<Move, rustc_hash::FxBuildHasher>,
    sites: IndexSet<SiteId, rustc_hash::FxBuildHasher>,
    budget: Budget,
}

/// The steps of one lifetime so far.
#[derive(Default)]
pub(super) struct Replay {
    pub(super) codes: String,
    pub(super) steps: u64,
    pointer: usize,
    printed: Vec<char>,
}

impl Replay {
    pub(super) fn printed(&self) -> &[char] {
        &self.printed
    }
}

impl Moves {
    pub(super) fn new() -> Moves {
        Moves {
            moves: IndexSet::default(),
            sites: IndexSet::default(),
            budget: Budget(SIZE),
        }
    }

    /// Adds a step to `replay`. `None` means that the page has no room for it, or for any more.
    pub(super) fn record(
        &mut self,
        replay: &mut Replay,
        site: SiteId,
        pointer: Option<usize>,
        printed: &[char],
    ) -> Option<()> {
        let kept = common_length(&replay.printed, printed);
        let (site, is_new_site) = self.sites.insert_full(site);
        let (index, is_new_move) = self.moves.insert_full(Move {
            site,
            shift: pointer.map(|pointer| pointer as isize - replay.pointer as isize),
            dropped: replay.printed.len() - kept,
            added: shown(printed[kept..].iter().copied()),
        });
        let code = char::from_u32(FIRST_CODE + index as u32)?;
        let site_size = if is_new_site { SITE_SIZE } else { 0 };
        if is_new_move {
            let added = &self.moves[index].added;
            self.budget.spend(added, MOVE_SIZE + site_size);
        }
        let fits = self.budget.spend(code.encode_utf8(&mut [0; 4]), 0);
        fits.then(|| {
            replay.codes.push(code);
            replay.steps += 1;
            replay.pointer = pointer.unwrap_or(replay.pointer);
            replay.printed.truncate(kept);
            replay.printed.extend(&printed[kept..]);
        })
    }

    /// The number by which the page knows `site`.
    pub(super) fn site_index(&mut self, site: SiteId) -> usize {
        self.sites.insert_full(site).0
    }

    /// The sites that the page knows, in the order of their numbers.
    pub(super) fn sites(&self) -> impl Iterator<Item = SiteId> {
        self.sites.iter().copied()
    }

    pub(super) fn table(&self) -> Value {
        let moves = self.moves.iter();
        moves
            .map(|each| json!([each.site, each.shift, each.dropped, each.added]))
            .collect()
    }
}

fn common_length(old: &[char], new: &[char]) -> usize {
    if new.starts_with(old) {
        return old.len();
    }
    let pairs = old.iter().zip(new);
    pairs.take_while(|(old, new)| old == new).count()
}
