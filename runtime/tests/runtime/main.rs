//! Tests of the runtime through its interface. They share one binary, to be linked once.

mod clisp;
mod directives;
mod input;
mod lifetimes;
mod random;
mod resuming;
mod round_trip;
mod support;
