//! Finds the expansion that an equal invocation has already been given.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::languages::sixmat::graph::{ExpansionId, Graph, Invocation, Origin};

/// The expansions that may be used again. The graph holds their invocations, so this holds only a
/// digest of each, which lets it grow without looking at them.
#[derive(Default)]
pub(super) struct Memo(HashTable<(Digest, ExpansionId)>);

/// A short hash of an [`Invocation`].
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Digest(u32);

impl Digest {
    pub(super) fn of(invocation: &Invocation) -> Digest {
        Digest(FxBuildHasher.hash_one(invocation) as u32)
    }

    /// The table takes bits from both ends of a hash.
    fn widened(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

impl Memo {
    pub(super) fn get(
        &self,
        digest: Digest,
        wanted: &Invocation,
        graph: &Graph,
    ) -> Option<ExpansionId> {
        let is_wanted = |&(known, id): &(Digest, ExpansionId)| {
            known == digest && matches!(&graph[id].origin, Origin::Rule(known) if known == wanted)
        };
        Some(self.0.find(digest.widened(), is_wanted)?.1)
    }

    pub(super) fn insert(&mut self, digest: Digest, id: ExpansionId) {
        self.0
            .insert_unique(digest.widened(), (digest, id), |known| known.0.widened());
    }
}
