//! Arguments, and the scopes that hold them.

use std::cell::{OnceCell, RefCell};
use std::mem;
use std::rc::Rc;

use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::MatrixId;
use crate::languages::support::{Charge, Memory, Stop};

/// What can be passed to a matrix.
#[derive(Clone)]
pub(super) enum Value {
    Number(Decimal),
    /// A matrix that names its own argument.
    Function(Closure),
    /// A matrix that does not, and so may have the same result every time.
    Deferred(Rc<Deferred>),
}

/// A matrix, with the arguments of the matrices around it.
#[derive(Clone)]
pub(super) struct Closure {
    pub(super) matrix: MatrixId,
    pub(super) scope: Option<Rc<Scope>>,
}

/// A matrix argument whose result is remembered once it has been found without reading or printing.
pub(super) struct Deferred {
    matrix: MatrixId,
    /// Let go when the result is known, so that a loop does not keep all its earlier turns alive.
    scope: RefCell<Option<Rc<Scope>>>,
    result: OnceCell<Decimal>,
    _charge: Charge,
}

impl Deferred {
    #[inline]
    pub(super) fn new(
        Closure { matrix, scope }: Closure,
        memory: &Memory,
    ) -> Result<Rc<Deferred>, Stop> {
        let charge = memory.charge::<Deferred>(0)?;
        Ok(Rc::new(Deferred {
            matrix,
            scope: RefCell::new(scope),
            result: OnceCell::new(),
            _charge: charge,
        }))
    }

    #[inline]
    pub(super) fn result(&self) -> Option<&Decimal> {
        self.result.get()
    }

    /// What to evaluate, while the result is not known.
    #[inline]
    pub(super) fn closure(&self) -> Closure {
        Closure {
            matrix: self.matrix,
            scope: self.scope.borrow().clone(),
        }
    }

    #[inline]
    pub(super) fn remember(&self, result: &Decimal) {
        self.result.get_or_init(|| result.clone());
        self.scope.take();
    }
}

/// The arguments that a matrix can name, innermost first. Those that nothing names are left out.
pub(super) struct Scope {
    pub(super) argument: Value,
    pub(super) outer: Option<Rc<Scope>>,
    _charge: Charge,
}

impl Scope {
    #[inline]
    pub(super) fn new(
        argument: Value,
        outer: Option<Rc<Scope>>,
        memory: &Memory,
    ) -> Result<Rc<Scope>, Stop> {
        Ok(Rc::new(Scope {
            argument,
            outer,
            _charge: memory.charge::<Scope>(0)?,
        }))
    }

    /// Takes out the scopes that would be dropped with this one.
    #[inline]
    fn detach(&mut self) -> [Option<Rc<Scope>>; 2] {
        let captured = match &mut self.argument {
            Value::Number(_) => None,
            Value::Function(closure) => closure.scope.take(),
            Value::Deferred(deferred) => {
                Rc::get_mut(deferred).and_then(|deferred| mem::take(deferred.scope.get_mut()))
            }
        };
        [captured, self.outer.take()]
            .map(|scope| scope.filter(|scope| Rc::strong_count(scope) == 1))
    }
}

/// Scopes form chains as long as the run, so dropping one must not recurse.
impl Drop for Scope {
    fn drop(&mut self) {
        let (mut detached, mut waiting) = (self.detach(), Vec::new());
        loop {
            let mut next = match detached {
                [Some(first), Some(second)] => {
                    waiting.push(second);
                    first
                }
                [Some(only), None] | [None, Some(only)] => only,
                [None, None] => match waiting.pop() {
                    Some(scope) => scope,
                    None => return,
                },
            };
            detached = Rc::get_mut(&mut next)
                .map(Scope::detach)
                .unwrap_or_default();
        }
    }
}
