//! What can be known about a program without running it.

pub(super) mod alphabet;
pub(super) mod condition;
pub(super) mod interval;
pub(super) mod movement;
pub(super) mod state;
