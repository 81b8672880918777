//! Passes over the intermediate form.
//!
//! [`expand`] is the only one that a program needs. The others make it shorter or quicker.

mod constants;
mod dead_code;
mod expand;
mod inline;
mod multiplication;
mod outline;
mod propagate;
mod radix;
mod signs;
mod spill;

use super::ir::{Function, Program, Register};
use signs::Signs;

/// Leaves only operations that the scheduler can place, and with `optimises`, few of them.
pub(super) fn run(program: &mut Program, optimises: bool) {
    functions(program).for_each(Function::put_in_order);
    if optimises {
        inline::inline(program);
    }
    // The debugger finds each variable in a field of its own.
    if program.pauses.is_empty() {
        dead_code::drop_uncalled_functions(program);
        spill::spill(program);
    }
    dead_code::remove(program);
    let mut signs = Signs::UNKNOWN;
    if optimises {
        // A constant that one round finds, in a global or by a call, can decide tests in the next.
        simplify(program);
        radix::fold_calls(program);
        simplify(program);
        radix::fold_calls(program);
        radix::specialise_spelling(program);
        simplify(program);
        signs = Signs::of(program);
    }
    expand::expand(program, &signs);
    if optimises {
        simplify(program);
    }
    outline::share_tables(program);
    expand::put_constants_in_registers(program);
}

fn simplify(program: &mut Program) {
    constants::substitute(program);
    propagate::propagate(program);
    dead_code::remove(program);
}

/// The functions that have not been dropped.
fn functions(program: &mut Program) -> impl Iterator<Item = &mut Function> {
    let functions = program.functions.iter_mut();
    functions.filter(|function| !function.blocks.is_empty())
}

/// A relation between registers, or between them and nodes numbered after them.
#[derive(Default)]
struct Dependencies {
    roots: Vec<usize>,
    edges: Vec<(usize, usize)>,
}

impl Dependencies {
    /// For each of `count` nodes, whether a root leads to it.
    fn reached(mut self, count: usize) -> Vec<bool> {
        self.edges.sort_unstable();
        let mut is_reached = vec![false; count];
        while let Some(node) = self.roots.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                let edges = &self.edges[self.edges.partition_point(|edge| edge.0 < node)..];
                let own = edges.iter().take_while(|edge| edge.0 == node);
                self.roots.extend(own.map(|edge| edge.1));
            }
        }
        is_reached
    }
}

fn node(register: Register) -> usize {
    register.0
}
