//! What can be known about a program without running it.

pub(super) mod alphabet;
pub(super) mod condition;
pub(super) mod evaluate;
pub(super) mod interval;
pub(super) mod state;
