//! What each function and line costs.

use std::fmt;

use super::{Level, Program, Report, Span};
use crate::backend::costs::{self, Accounts};
use crate::backend::optimizer;
use crate::diagnostic::printable;
use crate::source::Sources;
use crate::{language, languages};

/// The characters or the lifetimes that each function and line of a program costs. It displays as
/// the command prints it.
///
/// In 6MAT the functions are the outer blocks and the program's own macros. A call of an instruction
/// or of a `std/` macro is charged to the line that makes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// The characters of the `.5mat` file, or the lifetimes that have finished.
    pub total: u64,
    /// Whether the counts come from a sample, as they do for a long run of 6MAT.
    pub is_estimate: bool,
    /// What each function costs itself, without those that it calls. The dearest is first.
    pub functions: Vec<Cost>,
    /// The same for each line that costs anything.
    pub lines: Vec<Cost>,
    unit: Unit,
}

/// What one function or line costs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The function's name, or the start of the line's text.
    pub name: String,
    /// Where that is written. One row may have no place: it holds the code that is in no function or
    /// on no line, such as 7MAT's choice of a state.
    pub span: Option<Span>,
    /// Its characters or lifetimes. A lifetime of 7MAT counts for one line, but one of 6MAT counts
    /// for every line that runs in it.
    pub count: u64,
    /// Its part of all the characters or of all the time, from 0 to 1.
    pub share: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Characters,
    Lifetimes,
}

impl Program {
    /// Compiles 6MAT or 7MAT, and shares out the characters of the result, as `compile --sizes` does.
    ///
    /// ```
    /// let source = "INIT { PRINA \"a long greeting\" }\nDO { CRASH }";
    /// let program = sixmat::Program::new("greet.6mat", source)?;
    /// let sizes = program.sizes(sixmat::Level::Default).into_result()?;
    /// assert_eq!(sizes.total, program.compile()?.chars().count() as u64);
    /// assert_eq!(sizes.functions[0].name, "INIT");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn sizes(&self, level: Level) -> Report<Costs> {
        self.sizes_at(level.internal())
    }

    pub(crate) fn sizes_at(&self, level: optimizer::Level) -> Report<Costs> {
        self.report(|request, diagnostics| {
            let compiler = languages::as_format(self.language.0)?;
            let program = compiler.load_format(request, level, diagnostics)?;
            let sizes = costs::sizes(&program, Accounts::new(self.language.0, request));
            Some(Costs::new(request.sources, sizes, Unit::Characters))
        })
    }
}

impl Costs {
    pub(super) fn new(sources: &Sources, costs: language::costs::Costs, unit: Unit) -> Costs {
        let convert = |cost: language::costs::Cost| Cost {
            name: cost.name,
            span: cost.span.map(|span| Span::new(sources, span)),
            count: cost.count,
            share: cost.share,
        };
        Costs {
            total: costs.total,
            is_estimate: costs.is_estimate,
            functions: costs.functions.into_iter().map(convert).collect(),
            lines: costs.lines.into_iter().map(convert).collect(),
            unit,
        }
    }
}

impl fmt::Display for Costs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unit, share) = match self.unit {
            Unit::Characters => ("characters", "share"),
            Unit::Lifetimes => ("lifetimes", "time"),
        };
        let counted = if self.total == 1 {
            unit.trim_end_matches('s')
        } else {
            unit
        };
        let caveat = if self.is_estimate {
            "; the rest is estimated from a sample"
        } else {
            ""
        };
        writeln!(out, "{} {counted}{caveat}", self.total)?;
        let digits = unit.len().max(self.total.to_string().len());
        let place = |cost: &Cost| {
            cost.span
                .as_ref()
                .map_or(String::new(), |span| format!("{}:{}", span.file, span.line))
        };
        let places = self.functions.iter().chain(&self.lines).map(place);
        let width = places
            .map(|place| place.chars().count())
            .fold("where".len(), usize::max);
        for (title, rows) in [("function", &self.functions), ("line", &self.lines)] {
            writeln!(
                out,
                "\n{unit:>digits$}  {share:>6}  {:width$}  {title}",
                "where"
            )?;
            for cost in rows {
                let text = printable(&format!("{:width$}  {}", place(cost), cost.name));
                writeln!(
                    out,
                    "{:>digits$}  {:5.1}%  {text}",
                    cost.count,
                    100.0 * cost.share
                )?;
            }
        }
        Ok(())
    }
}
