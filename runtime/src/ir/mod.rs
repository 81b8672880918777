//! The forms that a program takes on its way to machine code, and the passes between them.
//!
//! [`lower`] flattens the FORMAT tree to a [`listing`], and [`terminate`] simplifies its loops.
//! [`optimize`] then grows a [`graph`] from that, a region at a time, by [`evaluate`], [`merge`],
//! [`vectorize`] and [`translate`]. A loop's [`kernel`] is planned from its [`turn`], and so is its
//! [`skip`].

pub(crate) mod alphabet;
pub(crate) mod automaton;
pub(crate) mod dump;
pub(crate) mod effect;
pub(crate) mod evaluate;
mod fields;
pub(crate) mod graph;
pub(crate) mod kernel;
pub(crate) mod listing;
pub(crate) mod lookup;
pub(crate) mod lower;
mod merge;
pub(crate) mod optimize;
mod searches;
pub(crate) mod set;
pub(crate) mod skip;
mod stride;
mod terminate;
mod translate;
pub(crate) mod turn;
mod vectorize;
