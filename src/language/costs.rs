//! What each function and line of a program costs.

use std::time::Duration;

use crate::source::Span;

/// Gives the time since any fixed moment. The library has no clock of its own.
pub(crate) type Clock = Box<dyn FnMut() -> Duration>;

/// Characters or lifetimes, by function and by line. Both lists start with the dearest.
pub(crate) struct Costs {
    pub(crate) total: u64,
    pub(crate) is_estimate: bool,
    pub(crate) functions: Vec<Cost>,
    pub(crate) lines: Vec<Cost>,
}

pub(crate) struct Cost {
    /// The function's name, or the line's text.
    pub(crate) name: String,
    /// Where that is written.
    pub(crate) span: Option<Span>,
    pub(crate) count: u64,
    /// Its part of all the characters or of all the time, from 0 to 1.
    pub(crate) share: f64,
}
