//! Running the tests that a file holds.

use std::sync::Arc;

use super::{Diagnostic, MacroFile, Program, Report, Span};
use crate::language::{self, RunOptions};
use crate::source::Sources;
use crate::tools::editor::FileKind;

/// How one 7MAT `test`, or one `;;>` example, went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestResult {
    /// The test's name, or the example's code.
    pub name: String,
    /// Where that is written.
    pub span: Span,
    /// What a test printed. An example has no output: its failure says what it gave.
    pub output: String,
    /// Why it failed, if it did.
    pub failure: Option<Diagnostic>,
}

impl Program {
    /// Runs the tests of a 7MAT program, or tries the `;;>` examples of a 6MAT one, as `sixmat test`
    /// does. Those in the files that it includes are left out.
    ///
    /// ```
    /// let source = r#"
    /// ;;> "ab"  twice!  "aa"
    /// ;;> "ab"  SKIP twice!  "ba"
    /// DEFINE twice! { COPY BACK COPY }"#;
    /// let results = sixmat::Program::new("twice.6mat", source)?.test().into_result()?;
    /// assert!(results[0].failure.is_none());
    /// assert!(results[1].failure.as_ref().unwrap().to_string().contains(r#"prints "bb""#));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn test(&self) -> Report<Vec<TestResult>> {
        self.test_as(FileKind::Program(self.language.0))
    }

    /// Like [`Program::test`], whatever the program's language is.
    pub(crate) fn test_as(&self, kind: FileKind) -> Report<Vec<TestResult>> {
        self.report(|request, diagnostics| {
            let results = kind.test(request, &self.run_options(), diagnostics)?;
            Some(convert(&self.files.sources, results))
        })
    }
}

impl MacroFile {
    /// Tries the file's `;;>` examples.
    pub fn test(&self) -> Report<Vec<TestResult>> {
        self.files.report(|request, diagnostics| {
            let results =
                FileKind::Instructions.test(request, &RunOptions::default(), diagnostics)?;
            Some(convert(&self.files.sources, results))
        })
    }
}

fn convert(sources: &Arc<Sources>, results: Vec<language::TestResult>) -> Vec<TestResult> {
    let convert = |result: language::TestResult| TestResult {
        name: result.name,
        span: Span::new(sources, result.span),
        output: result.output,
        failure: result.failure.map(|found| Diagnostic::new(sources, found)),
    };
    results.into_iter().map(convert).collect()
}
