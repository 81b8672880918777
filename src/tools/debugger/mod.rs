//! The debugger: one set of commands over a [`Stepper`](crate::language::Stepper), which each
//! language provides.
//!
//! Nothing is ever undone. A program's input is held in memory, so a run repeats exactly, and
//! going back means running again from an earlier point.

mod breakpoints;
mod command;
mod completion;
mod control;
mod view;

pub(crate) use completion::Completer;
pub(crate) use control::Debugger;
