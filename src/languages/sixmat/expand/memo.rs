//! Finds the expansion that an equal call has already been given.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::languages::sixmat::graph::ExpansionId;

/// The expansions that may be used again, each with the `Context` in which that is so.
///
/// The graph holds their arguments, so this holds only a digest of each. That keeps it small, and
/// lets it grow without looking at them.
pub(super) struct Memo<Context>(HashTable<(Digest, Context, ExpansionId)>);

/// A short hash of all that an expansion depends on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Digest(u32);

impl Digest {
    pub(super) fn of(call: impl Hash) -> Digest {
        Digest(FxBuildHasher.hash_one(call) as u32)
    }

    /// The table takes bits from both ends of a hash.
    fn widened(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

impl<Context> Default for Memo<Context> {
    fn default() -> Self {
        Memo(HashTable::new())
    }
}

impl<Context: PartialEq> Memo<Context> {
    /// The expansion with this `digest` and `context` that `is_wanted`.
    pub(super) fn get(
        &self,
        digest: Digest,
        context: &Context,
        is_wanted: impl Fn(ExpansionId) -> bool,
    ) -> Option<ExpansionId> {
        let fits = |known: &(Digest, Context, ExpansionId)| {
            known.0 == digest && known.1 == *context && is_wanted(known.2)
        };
        Some(self.0.find(digest.widened(), fits)?.2)
    }

    pub(super) fn insert(&mut self, digest: Digest, context: Context, id: ExpansionId) {
        self.0
            .insert_unique(digest.widened(), (digest, context, id), |known| {
                known.0.widened()
            });
    }
}
