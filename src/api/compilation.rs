//! Compiling to 5MAT, and tracing the result back to its source.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use self_cell::self_cell;
use sixmat_runtime::syntax;

use super::files::Files;
use super::{Label, Program, Report, Span, Target};
use crate::backend::compile::Style;
use crate::backend::{Origins, optimizer};
use crate::languages;

/// How hard to try for short output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// The plain expansion, as `-O0` gives it.
    None,
    /// Shortened in linear time, and right for any first tape.
    #[default]
    Default,
    /// The shortest that a search finds, as `--golf` gives it. The first tape must be empty.
    Golf,
}

/// How to compile. Start from [`CompileOptions::default`] or a [`Level`], and set what you need.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompileOptions {
    /// How hard to try.
    pub level: Level,
    /// Keeps the comments, as directives that do nothing.
    pub preserve_comments: bool,
    /// Keeps the line breaks and indentation, as directives that do nothing.
    pub preserve_indents: bool,
}

/// A compiled program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compilation {
    /// The text of the `.5mat` file. Save it as it is: other tools would print a line ending.
    pub text: String,
    /// A table of the rewrites that were made, for people. Its layout may change.
    pub rewrites: String,
}

type AnyOrigins<'a> = Box<dyn Origins + 'a>;

self_cell!(
    /// Where a tree came from, with the files that it borrows.
    struct Provenance {
        owner: Files,
        #[not_covariant]
        dependent: AnyOrigins,
    }
);

/// Compiled 5MAT, and where each piece of it came from.
///
/// ```
/// use sixmat::{Level, Program};
///
/// let program = Program::new("find.6mat", r#"INIT { PRINA "a" } DO { BRFF }"#)?;
/// let map = program.source_map(Level::None).into_result()?;
/// let test = map.mappings().iter().find(|piece| map.text()[piece.range.clone()].ends_with('^'));
/// let chain = map.chain(test.unwrap());
/// assert_eq!((chain[0].message.as_str(), chain[0].span.column), ("BRFF", 25));
/// assert_eq!(chain[1].span.file, "instructions.g");
/// # Ok::<(), sixmat::Error>(())
/// ```
pub struct SourceMap {
    text: String,
    mappings: Vec<Mapping>,
    provenance: Provenance,
}

/// One directive, or one run of plain text, in a [`SourceMap`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mapping {
    /// Its bytes in [`SourceMap::text`].
    pub range: Range<usize>,
    origin: syntax::Span,
}

/// A call in any file of a program, and the part of a [`SourceMap`] that it leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// Where it is written.
    pub span: Span,
    /// The indices in [`SourceMap::mappings`] of its pieces, in order. Several 7MAT statements can
    /// share a piece, though its chain starts at only the last of them.
    pub pieces: Vec<usize>,
}

impl Program {
    /// Compiles 6MAT or 7MAT, or optimises 5MAT.
    ///
    /// ```
    /// use sixmat::{Level, Program};
    ///
    /// let program = Program::new("skip.6mat", r#"INIT { PRINA "abc" } DO { SKIP SKIP COPY }"#)?;
    /// let plain = program.compile_with(Level::None).into_result()?;
    /// let golfed = program.compile_with(Level::Golf).into_result()?;
    /// assert!(golfed.text.len() < plain.text.len());
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn compile_with(&self, options: impl Into<CompileOptions>) -> Report<Compilation> {
        let options = options.into();
        let style = Style {
            is_traced: false,
            level: options.level.internal(),
            keeps_comments: options.preserve_comments,
            keeps_indents: options.preserve_indents,
        };
        self.report(|request, diagnostics| {
            let compiler = languages::as_format(self.language.0)?;
            let compiled = compiler.compile(request, style, diagnostics)?;
            Some(Compilation {
                rewrites: compiled.rewrites.to_string(),
                text: compiled.text,
            })
        })
    }

    /// Writes 5MAT, 6MAT or 7MAT as one file that runs without sixmat, as `compile --emit` does.
    ///
    /// ```
    /// use sixmat::{Level, Program, Target};
    ///
    /// let program = Program::new("hi.7mat", r#"func main() { print "Hi\n"; }"#)?;
    /// let c = program.emit(Target::C, Level::Default).into_result()?;
    /// assert!(c.contains("int main("));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn emit(&self, target: Target, level: Level) -> Report<String> {
        self.report(|request, diagnostics| {
            let compiler = languages::as_format(self.language.0)?;
            target.write(compiler, request, level.internal(), diagnostics)
        })
    }

    /// Compiles, and keeps track of where each piece came from. A 5MAT program is not optimised.
    pub fn source_map(&self, level: Level) -> Report<SourceMap> {
        self.report(|_, diagnostics| {
            let compiler = languages::as_format(self.language.0)?;
            let (mut text, mut pieces) = Default::default();
            let provenance = Provenance::try_new(self.files.clone(), |files| {
                let request = files.request().ok_or(())?;
                let loaded = compiler.load_format(request, level.internal(), diagnostics);
                let loaded = loaded.ok_or(())?;
                (text, pieces) = syntax::print_with_spans(loaded.program.tree());
                Ok::<_, ()>(loaded.origins)
            });
            let mapping = |(range, origin)| Mapping { range, origin };
            Some(SourceMap {
                provenance: provenance.ok()?,
                text,
                mappings: Vec::into_iter(pieces).map(mapping).collect(),
            })
        })
    }
}

impl SourceMap {
    /// The text of the `.5mat` file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pieces of the text, in order.
    pub fn mappings(&self) -> &[Mapping] {
        &self.mappings
    }

    /// The calls that led to one of [`SourceMap::mappings`], from the one in the program to the one
    /// whose rule wrote the piece. Each label's message is the call, with its arguments filled in.
    pub fn chain(&self, mapping: &Mapping) -> Vec<Label> {
        self.provenance.with_dependent(|files, origins| {
            let chain = origins.chain(mapping.origin);
            let label = |label| Label::new(&files.sources, label);
            chain.iter().map(label).collect()
        })
    }

    /// The map turned round: every call that leads to a piece, once, with all its pieces. This is
    /// much quicker than asking for every chain.
    ///
    /// ```
    /// let program = sixmat::Program::new("stop.6mat", "INIT { PRINC 'a' } DO { CRASH }")?;
    /// let map = program.source_map(sixmat::Level::None).into_result()?;
    /// let crash = map.calls().into_iter().find(|call| call.span.range == (24..29)).unwrap();
    /// assert_eq!(&map.text()[map.mappings()[crash.pieces[0]].range.clone()], "~?");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn calls(&self) -> Vec<Call> {
        self.provenance.with_dependent(|files, origins| {
            let mut calls = IndexMap::<_, Vec<usize>, FxBuildHasher>::default();
            for (index, mapping) in self.mappings.iter().enumerate() {
                for site in origins.call_sites(mapping.origin) {
                    let pieces = calls.entry(site).or_default();
                    // The chain of a recursive rule passes through one call many times.
                    if pieces.last() != Some(&index) {
                        pieces.push(index);
                    }
                }
            }
            let call = |(site, pieces)| Call {
                span: Span::new(&files.sources, site),
                pieces,
            };
            calls.into_iter().map(call).collect()
        })
    }

    /// The name and the text of the 6MAT that a 7MAT program became. Chains pass through this file.
    pub fn intermediate(&self) -> Option<(&str, &str)> {
        let file = self
            .provenance
            .with_dependent(|_, origins| origins.intermediate())?;
        let file = self.provenance.borrow_owner().sources.file(file);
        Some((&file.name, &file.text))
    }
}

impl Level {
    pub(super) fn internal(self) -> optimizer::Level {
        match self {
            Level::None => optimizer::Level::None,
            Level::Default => optimizer::Level::Default,
            Level::Golf => optimizer::Level::Golf,
        }
    }
}

impl From<Level> for CompileOptions {
    fn from(level: Level) -> CompileOptions {
        CompileOptions {
            level,
            ..CompileOptions::default()
        }
    }
}
