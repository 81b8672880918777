//! Evaluation.
//!
//! [`plan`] works out once what each matrix does and in which order. [`machine`] follows the plans,
//! with every unfinished evaluation on a stack in the heap, and [`frame`] is one such evaluation.

mod call;
mod effects;
mod frame;
mod machine;
mod plan;
mod stepping;
mod total;
mod value;

pub(super) use machine::MatrexpMachine;
