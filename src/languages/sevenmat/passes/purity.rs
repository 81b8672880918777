//! Which calls can be merged with an equal one, or left out.

use std::collections::BTreeSet;

use crate::languages::sevenmat::ir::flow::failures_of;
use crate::languages::sevenmat::ir::{Action, Callee, Cause, Program, Storage};

pub(super) struct Purity {
    /// Only the run-time library's functions are known to end, so only they can be pure.
    is_pure: Vec<bool>,
    failures: Vec<BTreeSet<Cause>>,
}

impl Purity {
    pub(super) fn of(program: &Program) -> Purity {
        let mut purity = Purity {
            is_pure: vec![false; program.functions.len()],
            failures: program.library_failures(),
        };
        for id in program.callees_first() {
            let function = &program.functions[id];
            let is_local = |target: &_| program.info(*target).storage != Storage::Global;
            purity.is_pure[id] = function.is_library
                && function
                    .instructions()
                    .all(|instruction| match &instruction.action {
                        Action::Call { callee, .. } if !purity.is_pure(*callee) => false,
                        action => action.targets().iter().all(is_local),
                    });
        }
        purity
    }

    /// Whether it changes nothing. It may read the heap, and may fail.
    pub(super) fn is_pure(&self, callee: Callee) -> bool {
        match callee {
            Callee::Function(id) => self.is_pure[id],
            Callee::Primitive(primitive) => !primitive.has_effect(),
        }
    }

    /// Whether a call has no point but its results.
    pub(super) fn is_optional(&self, callee: Callee) -> bool {
        self.is_pure(callee) && failures_of(callee, &self.failures).is_empty()
    }
}
