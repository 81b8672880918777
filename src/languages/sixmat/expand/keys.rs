//! Tells the key of a clause from an instruction.

use crate::languages::sixmat::syntax::{Argument, Item, ItemKind};

/// The word that starts a clause whatever the rules say.
pub(super) const OVER: &str = "OVER";

/// Whether `item` can only be the start of a clause.
pub(super) fn is_key(item: &Item) -> bool {
    key_arguments(item).is_some()
}

/// The arguments of the key that `item` is, if it is one.
pub(super) fn key_arguments(item: &Item) -> Option<&[Argument]> {
    match &item.kind {
        ItemKind::Key(arguments) => Some(arguments),
        ItemKind::Call(call) if call.word() == OVER => Some(&call.arguments),
        _ => None,
    }
}
