//! A 5MAT program.

use std::io::{self, Write};
use std::sync::Arc;

use crate::ending::Ending;
use crate::engine::choice::{Execution, Strategy, Walker};
use crate::io::Input;
use crate::ir::dump::dump;
use crate::options::Options;
use crate::run::Run;
use crate::syntax::{self, Sequence, SyntaxError};

/// A well-formed 5MAT program, which can be run any number of times.
#[derive(Clone, Debug)]
pub struct Program {
    tree: Arc<Sequence>,
}

impl Program {
    /// Parses the text of a `.5mat` file, escapes included.
    ///
    /// # Errors
    ///
    /// Every independent error, in source order.
    ///
    /// ```
    /// let errors = sixmat_runtime::Program::parse("ab~{~a").unwrap_err();
    /// assert_eq!(errors[0].to_string(), "this `~{` is never closed by a `~}`");
    /// assert_eq!(errors[0].span.start, 2);
    /// ```
    pub fn parse(file_text: &str) -> Result<Program, Vec<SyntaxError>> {
        syntax::parse(file_text).map(Program::from_tree)
    }

    #[doc(hidden)]
    pub fn from_tree(tree: Sequence) -> Program {
        Program { tree: tree.into() }
    }

    #[doc(hidden)]
    pub fn tree(&self) -> &Sequence {
        &self.tree
    }

    /// Runs lifetimes until one crashes or a limit is reached.
    ///
    /// Neither stream needs a buffer of its own. Output is flushed before each wait for input,
    /// and by a second thread soon after it is produced.
    ///
    /// # Errors
    ///
    /// Reading or writing failed. A crash is no error: it is how programs end.
    ///
    /// ```
    /// use sixmat_runtime::{Ending, Options, Program};
    ///
    /// let count = Program::parse("~{~a~}*").unwrap();
    /// let mut options = Options::default();
    /// options.max_lifetimes = Some(3);
    /// let mut output = Vec::new();
    /// let ending = count.run(&options, &mut std::io::empty(), &mut output)?;
    /// assert_eq!((ending, &output[..]), (Ending::LifetimeLimit, &b"******"[..]));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn run(
        &self,
        options: &Options,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Ending> {
        Ok(self.run_keeping_tape(options, input, output)?.0)
    }

    /// Like [`run`](Self::run), but an [`Ending::MemoryLimit`] comes with the last whole tape.
    #[doc(hidden)]
    pub fn run_keeping_tape(
        &self,
        options: &Options,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<(Ending, Option<String>)> {
        let conclusion = crate::driver::run(self.execution(options), input, output)?;
        Ok((conclusion.ending, conclusion.tape))
    }

    /// Like [`run`](Self::run), but `~!` adds to `log` instead of crashing.
    #[doc(hidden)]
    pub fn run_with_log(
        &self,
        options: &Options,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
        log: &mut dyn Write,
    ) -> io::Result<Ending> {
        crate::log::run(
            Walker::new(Arc::clone(&self.tree), options),
            input,
            output,
            log,
        )
    }

    /// Begins a run that goes only as far as it is told to. No lifetime runs yet.
    pub fn start(&self, options: &Options) -> Run {
        Run::new(self.execution(options))
    }

    fn execution(&self, options: &Options) -> Execution {
        Execution::new(
            Arc::clone(&self.tree),
            options,
            Strategy::of(options.engine),
        )
    }

    /// The optimised code, as text for people. The format may change.
    #[doc(hidden)]
    pub fn dump_ir(&self, options: &Options) -> String {
        dump(&self.tree, &options.first_tape)
    }
}
