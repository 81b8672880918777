//! What an editor asks about a text, as plain data. Offsets are in bytes, and prose is Markdown.

use crate::source::Span;

/// What is known of one state of a text, which may be half typed.
///
/// An offset is at a character boundary of the text, or at its end. By default nothing is known.
pub(crate) trait Analysis {
    /// The pieces of the text that have a colour, in order and without overlaps.
    fn highlights(&self) -> Vec<Highlight> {
        Vec::new()
    }

    /// Describes the word that a cursor at `offset` is in or touches.
    fn hover(&self, _offset: usize) -> Option<Hover> {
        None
    }

    /// What may be written at `offset`. `None` in a comment or a literal.
    fn completions(&self, _offset: usize) -> Option<Completions> {
        None
    }

    /// The edit elsewhere in the text that a completion needs, if it names something that the text
    /// does not import yet.
    fn import_for(&self, _item: &Completion) -> Option<Edit> {
        None
    }

    /// The accepted forms of the call whose arguments are being written at `offset`.
    fn signatures(&self, _offset: usize) -> Option<Vec<String>> {
        None
    }

    /// Where the name at `offset` is defined, which may be in another file.
    fn definition(&self, _offset: usize) -> Option<Span> {
        None
    }

    /// Every place that names what the word at `offset` names, its definition included.
    fn references(&self, _offset: usize) -> Vec<Span> {
        Vec::new()
    }

    /// The edits that give the thing named at `offset` a new name, or why it cannot have that one.
    fn rename(&self, _offset: usize, _new_name: &str) -> Result<Vec<Edit>, String> {
        Err("there is nothing here that can be renamed".to_owned())
    }

    /// The program's other files, each as this program sees it. In 6MAT, a file may use names that
    /// it does not bring in itself.
    fn included(&self) -> Vec<Box<dyn Analysis + '_>> {
        Vec::new()
    }

    /// What the text defines, in source order.
    fn symbols(&self) -> Vec<Symbol> {
        Vec::new()
    }
}

/// The analysis of a language that offers editors nothing.
pub(crate) struct NoAnalysis;

impl Analysis for NoAnalysis {}

/// A piece of text with a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Highlight {
    pub(crate) span: Span,
    pub(crate) class: TokenClass,
}

/// The part that a piece of text plays, for choosing its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenClass {
    /// Text that the language ignores.
    Comment,
    /// A word or command that gives a program its structure.
    Keyword,
    /// An instruction, command or function that the language provides.
    BuiltIn,
    /// A macro or a function.
    Function,
    /// The name of a type.
    Type,
    /// A variable, a parameter or a placeholder.
    Variable,
    /// A number, or a constant such as `NIL`.
    Number,
    /// A string or a character.
    String,
    /// A FORMAT directive.
    Directive,
    /// An operator.
    Operator,
    /// A bracket or a separator.
    Punctuation,
}

/// The description of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hover {
    pub(crate) span: Span,
    pub(crate) markdown: String,
}

/// What may be written at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Completions {
    /// The part-typed word, which may be empty.
    pub(crate) replaced: Span,
    /// Editors filter these by what has been typed.
    pub(crate) items: Vec<Completion>,
}

/// One word to offer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The text to insert.
    pub word: String,
    /// What the word names.
    pub kind: WordKind,
    /// Its signatures or its type, on one line.
    pub detail: Option<String>,
    /// Its description, in Markdown.
    pub documentation: String,
}

/// What a word names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordKind {
    /// A word of the language itself, such as `DEFAULT`, or `DO` as a symbol.
    Keyword,
    /// An instruction.
    Instruction,
    /// A macro or a function.
    Function,
    /// A type.
    Type,
    /// A variable or a parameter.
    Variable,
    /// A field of a structure.
    Field,
    /// A file or a library.
    File,
    /// A constant, or a value of an enumeration.
    Constant,
}

/// Something that a text defines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub(crate) name: String,
    pub(crate) kind: WordKind,
    pub(crate) name_span: Span,
    /// The whole definition.
    pub(crate) span: Span,
}

/// Text to write over a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) span: Span,
    pub(crate) replacement: String,
}
