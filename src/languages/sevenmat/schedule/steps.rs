//! The step that a path ends in: the next state, a call, or a way out of the function.

use super::machine::{Decision, Next, Value};
use super::path::Path;
use super::{Key, Point, Scheduler, values};
use crate::languages::sevenmat::ir::{Callee, Exit, Operand, Origin, Primitive, Register, Storage};

impl Scheduler<'_> {
    /// The changes that are still needed at `point`, other than those to the `replaced` registers.
    fn writes(
        &self,
        path: &mut Path,
        point: Point,
        replaced: &[Register],
    ) -> Vec<(Register, Value)> {
        replaced
            .iter()
            .for_each(|register| drop(path.pending.swap_remove(register)));
        path.pending
            .drain(..)
            .filter(|(register, _)| self.is_live(*register, point))
            .collect()
    }

    /// Ends the lifetime, and goes on from the same point in the next.
    pub(super) fn cut(&mut self, mut path: Path) -> Decision {
        let (point, origin) = (path.point, path.origins.last().copied().flatten());
        let registers = self.incoming((point, false));
        let value = |&register: &Register| match self.is_live(register, point) {
            true => path.value(&register.into(), origin),
            false => Vec::new(),
        };
        let incoming = registers.iter().map(value).collect();
        let writes = self.writes(&mut path, point, &registers);
        path.end(Next::State(self.state_at((point, false)), incoming), writes)
    }

    pub(super) fn leave(&mut self, mut path: Path) -> Decision {
        let (point, block) = (path.point, self.block(path.point));
        let values = path.values(block.exit.operands(), block.origin);
        if path.is_first && !matches!(block.exit, Exit::Halt) {
            return self.cut(path);
        }
        path.note(block.origin);
        match block.exit {
            Exit::Return(_) => {
                let writes = self.global_writes(&mut path);
                path.end(Next::Return(values), writes)
            }
            Exit::Fail(cause, _) => {
                let site = (!self.program.functions[point.function].is_library).then(|| {
                    self.failures.push((block.origin, cause));
                    self.failures.len() - 1
                });
                path.end(Next::Fail(cause, values, site), Vec::new())
            }
            _ => path.end(Next::Halt, Vec::new()),
        }
    }

    fn global_writes(&self, path: &mut Path) -> Vec<(Register, Value)> {
        path.pending
            .drain(..)
            .filter(|(register, _)| self.program.info(*register).storage == Storage::Global)
            .collect()
    }

    pub(super) fn call(
        &mut self,
        mut path: Path,
        callee: Callee,
        (arguments, results): (&[Operand], &[Register]),
        origin: Origin,
    ) -> Decision {
        let arguments = path.values(arguments, origin);
        let must_wait = match callee {
            // The output must be shown before the program waits for input.
            Callee::Primitive(Primitive::Read(_)) => !path.output.is_empty(),
            Callee::Primitive(primitive) => primitive
                .windows()
                .iter()
                .any(|&position| !values::is_window(&arguments[position])),
            Callee::Function(_) => false,
        };
        if must_wait || path.is_first {
            return self.cut(path);
        }
        path.note(origin);
        let after = Point {
            index: path.point.index + 1,
            ..path.point
        };
        if let Callee::Primitive(primitive) = callee {
            *self.primitives.entry(primitive).or_default() |=
                self.analyses[&after.function].heat[after.block] > 0;
            if self.is_tail_call(primitive, results, after) {
                let writes = self.global_writes(&mut path);
                return path.end(
                    Next::Primitive {
                        primitive,
                        arguments,
                        back: None,
                    },
                    writes,
                );
            }
        }
        let (writes, back) = (
            self.writes(&mut path, after, results),
            self.state_at(self.return_key(callee, results, after)),
        );
        let next = match callee {
            Callee::Primitive(primitive) => Next::Primitive {
                primitive,
                arguments,
                back: Some(back),
            },
            Callee::Function(function) => {
                let top = Point {
                    function,
                    block: 0,
                    index: 0,
                };
                let parameters = self.program.functions[function]
                    .parameters
                    .iter()
                    .copied()
                    .zip(arguments);
                let parameters = parameters
                    .filter(|(parameter, _)| self.is_live(*parameter, top))
                    .collect();
                Next::Call {
                    entry: self.state_at((top, false)),
                    parameters,
                    back,
                }
            }
        };
        path.end(next, writes)
    }

    fn is_tail_call(&self, primitive: Primitive, results: &[Register], after: Point) -> bool {
        let block = self.block(after);
        matches!(
            primitive,
            Primitive::Sum(_) | Primitive::LooseSum | Primitive::Bits(_)
        ) && after.index == block.instructions.len()
            && self.program.info(results[0]).storage == Storage::Local
            && self.program.functions[after.function].results
                == [self.program.info(results[0]).class]
            && matches!(&block.exit, Exit::Return(values) if *values == [results[0].into()])
    }

    /// Where a call returns to: the join that follows it, if that takes just these results.
    fn return_key(&self, callee: Callee, results: &[Register], after: Point) -> Key {
        let block = self.block(after);
        match block.exit {
            Exit::Jump(join)
                if after.index == block.instructions.len() && self.may_share_return(callee) =>
            {
                let key = (
                    Point {
                        block: join,
                        index: 0,
                        ..after
                    },
                    false,
                );
                if self.incoming(key) == results {
                    key
                } else {
                    (after, true)
                }
            }
            _ => (after, true),
        }
    }
}
