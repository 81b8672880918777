//! A plain walk of the FORMAT tree: the readable definition of 4MAT, and so of a lifetime of 5MAT.

mod blocks;
mod breaks;
mod cursor;
mod directives;
mod landing;
mod loops;
mod machine;

pub use cursor::Cursor;
pub use machine::{Halt, evaluate};

use crate::kind::ErrorKind;
use crate::semantics::printed::Printed;
use crate::syntax::Node;

/// The state just before a node runs.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a, L> {
    /// What is about to run.
    pub node: &'a Node,
    /// The text that it was parsed from.
    pub control: &'a str,
    /// How many blocks are open around it.
    pub depth: usize,
    /// The arguments that it can reach.
    pub cursor: &'a Cursor<L>,
    /// The text so far, including what an open `~(` or `~<` may yet change or drop.
    pub printed: &'a [char],
}

/// All that lies outside a control string and its arguments. A host whose own work fails keeps the
/// reason, and gives [`ErrorKind::FunctionFailed`].
pub trait Host<L> {
    /// What `~/name/` can call.
    type Function;

    /// Sees each step, and may refuse it.
    fn observe(&mut self, _step: Step<'_, L>) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// Whether `~!` is left to [`observe`](Self::observe), instead of failing.
    fn has_log(&self) -> bool {
        false
    }

    /// The function with this name.
    fn function(&self, name: &str) -> Option<Self::Function>;

    /// Calls a function. `is_buffering` says that a `~(` or `~<` is open.
    fn call(
        &mut self,
        function: Self::Function,
        is_buffering: bool,
        printed: &mut Printed,
    ) -> Result<(), ErrorKind>;
}

/// The host that has no functions.
pub(crate) struct Isolated;

impl<L> Host<L> for Isolated {
    type Function = std::convert::Infallible;

    fn function(&self, _: &str) -> Option<Self::Function> {
        None
    }

    fn call(
        &mut self,
        function: Self::Function,
        _: bool,
        _: &mut Printed,
    ) -> Result<(), ErrorKind> {
        match function {}
    }
}
