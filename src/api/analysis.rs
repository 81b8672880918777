//! What an editor asks about a program or an instruction file.

use std::ops::Range;

use super::files::Files;
use super::{Diagnostic, Fix, Program, Span};
use crate::language::Request;
use crate::language::editor::{self, Completion, NoAnalysis, TokenClass};
use crate::tools::editor::FileKind;

/// What is known of a text, which may be half typed.
///
/// Offsets are in bytes of the decoded text, which has LF line endings and no byte-order mark. An
/// offset inside a character means its start, and one past the end means the end.
///
/// ```
/// use sixmat::{Program, TokenClass};
///
/// let program = Program::new("copy.6mat", "DO { COPY 2 }")?;
/// let analysis = program.analyze();
/// assert!(analysis.hover(6).unwrap().markdown.contains("COPY"));
/// assert!(analysis.completions(7).unwrap().items.iter().any(|item| item.word == "CRASH"));
/// assert_eq!(analysis.highlights()[3].class, TokenClass::Number);
/// # Ok::<(), sixmat::Error>(())
/// ```
pub struct Analysis<'a> {
    files: &'a Files,
    text: &'a str,
    inner: Box<dyn editor::Analysis + 'a>,
}

/// A piece of text with a colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Its bytes.
    pub range: Range<usize>,
    /// The part that it plays.
    pub class: TokenClass,
}

/// The description of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The bytes of the word.
    pub range: Range<usize>,
    /// Its description. This can quote the program's comments, so it is no safer than they are.
    pub markdown: String,
}

/// What may be written at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The bytes of the part-typed word, which may be empty.
    pub replaced: Range<usize>,
    /// Every word that may stand there. Filtering them by what has been typed is left to the editor.
    pub items: Vec<Completion>,
}

impl Program {
    /// Highlighting, hover text, completion, definitions, references and renaming.
    pub fn analyze(&self) -> Analysis<'_> {
        Analysis::new(&self.files, FileKind::Program(self.language.0))
    }
}

impl<'a> Analysis<'a> {
    fn new(files: &'a Files, kind: FileKind) -> Analysis<'a> {
        let request = files.request();
        Analysis {
            files,
            text: request.as_ref().map_or("", Request::text),
            inner: request.map_or(Box::new(NoAnalysis), |request| kind.analyze(request)),
        }
    }

    /// The pieces of the text that have a colour, in order and without overlaps.
    pub fn highlights(&self) -> Vec<Highlight> {
        let convert = |highlight: editor::Highlight| Highlight {
            range: highlight.span.range(),
            class: highlight.class,
        };
        self.inner.highlights().into_iter().map(convert).collect()
    }

    /// Describes the word that a cursor at `offset` is in or touches.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let hover = self.inner.hover(self.text.floor_char_boundary(offset))?;
        Some(Hover {
            range: hover.span.range(),
            markdown: hover.markdown,
        })
    }

    /// What may be written at `offset`. `None` in a comment or a literal.
    pub fn completions(&self, offset: usize) -> Option<Completions> {
        let offset = self.text.floor_char_boundary(offset);
        let completions = self.inner.completions(offset)?;
        Some(Completions {
            replaced: completions.replaced.range(),
            items: completions.items,
        })
    }

    /// Where the name at `offset` is defined, which may be in another file.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        let offset = self.text.floor_char_boundary(offset);
        Some(Span::new(
            &self.files.sources,
            self.inner.definition(offset)?,
        ))
    }

    /// Every place that names what the word at `offset` names, in the program and in the files that
    /// it uses. The definition is among them.
    pub fn references(&self, offset: usize) -> Vec<Span> {
        let spans = self.inner.references(self.text.floor_char_boundary(offset));
        let convert = |span| Span::new(&self.files.sources, span);
        spans.into_iter().map(convert).collect()
    }

    /// The edits that give the thing named at `offset` a new name, in all of those files.
    ///
    /// # Errors
    ///
    /// A sentence that says why it cannot have that name.
    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Fix>, String> {
        let offset = self.text.floor_char_boundary(offset);
        let edits = self.inner.rename(offset, new_name)?;
        Ok(edits.into_iter().map(|edit| self.fix(edit)).collect())
    }

    /// The `import` to add with a completion, if that is a function of a library that the program
    /// does not import yet.
    pub fn import_for(&self, item: &Completion) -> Option<Fix> {
        self.inner.import_for(item).map(|edit| self.fix(edit))
    }

    /// The whole text of the file that `span` lies in, which may be a built-in library.
    ///
    /// ```
    /// let program = sixmat::Program::new("a.7mat", "import \"std/math\"; Int a = gcd(4, 6);")?;
    /// let analysis = program.analyze();
    /// let found = analysis.definition(28).unwrap();
    /// assert_eq!(found.file, "std/math");
    /// assert_eq!(&analysis.source(&found).unwrap()[found.range], "gcd");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn source(&self, span: &Span) -> Option<&'a str> {
        let sources = &self.files.sources;
        Some(sources.text(sources.named(&span.file)?))
    }

    fn fix(&self, edit: editor::Edit) -> Fix {
        Fix {
            span: Span::new(&self.files.sources, edit.span),
            replacement: edit.replacement,
        }
    }
}

/// An instruction file on its own, as an editor sees it. To use one, see [`Program::macros`].
///
/// ```
/// let file = sixmat::MacroFile::new("stars.g", "STARS!");
/// assert_eq!(file.check()[0].message, "this rule has no template");
/// ```
pub struct MacroFile {
    pub(super) files: Files,
}

impl MacroFile {
    /// Takes the text of an instruction file. No file is read.
    pub fn new(file_name: &str, rules: &str) -> MacroFile {
        MacroFile {
            files: Files::new(file_name, rules.into()),
        }
    }

    /// Every error and warning that does not depend on the program that uses the file.
    pub fn check(&self) -> Vec<Diagnostic> {
        let report = self.files.report(|request, diagnostics| {
            FileKind::Instructions.check(request, diagnostics);
            Some(())
        });
        report.diagnostics
    }

    /// Highlighting, hover text, completion and definitions.
    pub fn analyze(&self) -> Analysis<'_> {
        Analysis::new(&self.files, FileKind::Instructions)
    }
}
