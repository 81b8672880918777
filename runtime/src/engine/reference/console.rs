//! What the evaluator is given besides its arguments: the input, and an observer.

use sixmat_format::ErrorKind;
use sixmat_format::evaluator::{Host, Step};

use crate::ending::{Cause, Fault};
use crate::io::{Reader, Source};
use crate::semantics::printed::Printed;

pub(crate) struct Console<'a, 'input, Observer> {
    pub(crate) source: &'a mut Source<'input>,
    pub(crate) strip_newline: bool,
    pub(crate) has_log: bool,
    pub(crate) observer: Observer,
    /// Why a reader or the observer failed.
    pub(crate) fault: Option<Fault>,
}

impl<Observer> Console<'_, '_, Observer> {
    #[cold]
    fn keep(&mut self, fault: Fault) -> ErrorKind {
        match self.fault.insert(fault) {
            Fault::Memory => ErrorKind::OutputLimit,
            _ => ErrorKind::FunctionFailed,
        }
    }
}

impl<L, Observer: FnMut(Step<'_, L>) -> Result<(), Fault>> Host<L> for Console<'_, '_, Observer> {
    type Function = Reader;

    #[inline]
    fn observe(&mut self, step: Step<'_, L>) -> Result<(), ErrorKind> {
        (self.observer)(step).map_err(|fault| self.keep(fault))
    }

    fn has_log(&self) -> bool {
        self.has_log
    }

    fn function(&self, name: &str) -> Option<Reader> {
        Reader::named(name)
    }

    fn call(
        &mut self,
        reader: Reader,
        is_buffering: bool,
        printed: &mut Printed,
    ) -> Result<(), ErrorKind> {
        if is_buffering {
            return Err(self.keep(Cause::ReadWhileBuffering.into()));
        }
        let mut print = |character| Ok(printed.push(character)?);
        let result = reader.read(self.source, self.strip_newline, &mut print);
        result.map_err(|fault| self.keep(fault))
    }
}
