//! From 6MAT or 5MAT source to the text of a `.5mat` file.

use sixmat_runtime::syntax::{self, Sequence};

use crate::assembler::{self, Assembly, Output, SixMat};
use crate::diagnostic::Diagnostic;
use crate::fivemat::{self, FiveMat, Origins};
use crate::language::{Language, Request};
use crate::optimizer::{self, Ledger, Level, Optimized, SourceLine};

/// The languages that have a FORMAT tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compilable {
    SixMat,
    FiveMat,
}

impl Compilable {
    pub(crate) fn of(language: &dyn Language) -> Option<Compilable> {
        let known = [
            (SixMat.name(), Compilable::SixMat),
            (FiveMat.name(), Compilable::FiveMat),
        ];
        known
            .into_iter()
            .find(|(name, _)| *name == language.name())
            .map(|(_, compilable)| compilable)
    }

    /// `None` means that an error was reported.
    pub(crate) fn compile(
        self,
        request: Request<'_>,
        style: Style,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled> {
        Some(match self {
            Compilable::SixMat => {
                compile_assembly(assembler::assemble(request, diagnostics)?, request, style)
            }
            Compilable::FiveMat => {
                shorten_file(fivemat::parse(request, diagnostics)?, request.text(), style)
            }
        })
    }
}

/// What the output should look like.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) level: Level,
    pub(crate) keeps_comments: bool,
    pub(crate) keeps_indents: bool,
}

impl Style {
    fn is_readable(self) -> bool {
        self.keeps_comments || self.keeps_indents
    }
}

/// A compiled program.
pub(crate) struct Compiled {
    /// The text of the `.5mat` file, line ending and all.
    pub(crate) text: String,
    pub(crate) rewrites: Ledger,
}

impl Compiled {
    fn printed(Optimized { tree, rewrites }: Optimized) -> Compiled {
        let mut text = syntax::print(&tree);
        // Readers that do not parse the file take `~3~` and a line ending for a `~`-newline.
        if !text.trim_end_matches([':', '@']).ends_with('~') {
            text.push('\n');
        }
        Compiled { text, rewrites }
    }

    fn verbatim(text: String) -> Compiled {
        Compiled {
            text,
            rewrites: Ledger::default(),
        }
    }
}

fn compile_assembly(
    Assembly { output, map }: Assembly<'_>,
    request: Request<'_>,
    style: Style,
) -> Compiled {
    let mut optimized = match output {
        Output::Tree(tree) => optimizer::optimize(tree, style.level),
        Output::Unparsed { text, .. } => return Compiled::verbatim(text + "\n"),
    };
    if style.is_readable() {
        let lines = source_lines(request.text(), style.keeps_indents);
        let line_of = |span| {
            let offset = map.place(span)?.range().start;
            lines
                .get(lines.partition_point(|line| line.end < offset))
                .copied()
        };
        let comments = assembler::comments(request.text()).filter(|_| style.keeps_comments);
        optimizer::annotate(
            &mut optimized.tree,
            &line_of,
            comments.collect(),
            code_start(request.text()),
        );
    }
    Compiled::printed(optimized)
}

/// The offset of the first line that is neither blank nor a comment.
fn code_start(text: &str) -> usize {
    let is_header = |line: &&str| {
        line.trim_start()
            .chars()
            .next()
            .is_none_or(|first| first == ';')
    };
    text.split_inclusive('\n')
        .take_while(is_header)
        .map(str::len)
        .sum()
}

fn source_lines(text: &str, keeps_indents: bool) -> Vec<SourceLine> {
    let mut start = 0;
    let describe = |line: &str| {
        let blanks = line
            .chars()
            .take_while(|blank| keeps_indents && blank.is_whitespace());
        let indent = blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum();
        start += line.len() + 1;
        SourceLine {
            end: start - 1,
            indent,
        }
    };
    text.split('\n').map(describe).collect()
}

/// Optimises a `.5mat` file. It stays as written if its layout is wanted, since that is made of
/// directives, and if it spells characters more tersely than the printer does.
fn shorten_file(tree: Sequence, written: &str, style: Style) -> Compiled {
    let shortened =
        (!style.is_readable()).then(|| Compiled::printed(optimizer::optimize(tree, style.level)));
    shortened
        .filter(|shortened| shortened.text.chars().count() <= written.chars().count())
        .unwrap_or_else(|| Compiled::verbatim(written.to_owned()))
}
