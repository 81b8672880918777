//! Source files and positions in them.

mod encoding;
mod lines;
mod loader;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(crate) use encoding::{Encoding, with_lf_endings};
pub(crate) use lines::Position;
pub use loader::Loader;
pub(crate) use loader::{beside, normalize, without_verbatim_prefix};

/// The size from which a source file is refused.
pub(crate) const SIZE_LIMIT: usize = 256 << 20;

/// The bytes that compiling may take, unless the user says otherwise.
const DEFAULT_MEMORY_LIMIT: u64 = 1 << 30;

/// The text of the built-in instruction file.
pub(crate) const BUILT_IN_RULES: &str = include_str!("../../instructions.g");

/// Names one file of a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(u32);

impl FileId {
    /// `instructions.g`, which every [`Sources`] holds.
    pub(crate) const BUILT_IN: FileId = FileId(0);
}

/// A range of bytes in one file. [`SIZE_LIMIT`] keeps every offset within 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Span {
        Span {
            file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The part of this span at `range`, counted from its start.
    pub(crate) fn part(self, range: Range<usize>) -> Span {
        let base = self.start as usize;
        Span::new(self.file, base + range.start..base + range.end)
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            end: last.end,
            ..self
        }
    }
}

/// One decoded file, with LF line endings.
pub(crate) struct File {
    /// The name that messages show.
    pub(crate) name: String,
    pub(crate) text: String,
    /// Built on demand, because a clean run never needs a line number.
    lines: OnceLock<lines::LineIndex>,
}

impl File {
    fn lines(&self) -> &lines::LineIndex {
        self.lines.get_or_init(|| lines::LineIndex::new(&self.text))
    }

    /// The line and column of the byte at `offset`.
    pub(crate) fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    /// The bytes of a line, counted from 1, without its line ending.
    pub(crate) fn line_range(&self, line: usize) -> Option<Range<usize>> {
        self.lines().line_range(&self.text, line)
    }
}

/// Every file that one command has read. Files can be added while others are borrowed, because
/// compiling finds includes and generates text.
pub(crate) struct Sources {
    files: boxcar::Vec<File>,
    /// The latest file of each name.
    by_name: Mutex<HashMap<String, FileId>>,
    loader: Arc<dyn Loader>,
    memory_limit: AtomicU64,
}

impl Default for Sources {
    fn default() -> Self {
        let sources = Sources {
            files: boxcar::Vec::new(),
            by_name: Mutex::default(),
            loader: Arc::new(loader::NoFiles),
            memory_limit: DEFAULT_MEMORY_LIMIT.into(),
        };
        sources.add("instructions.g", BUILT_IN_RULES.to_owned());
        sources
    }
}

impl Sources {
    /// Sets where included files come from. Without a loader, only `std/` is found.
    pub(crate) fn set_loader(&mut self, loader: Arc<dyn Loader>) {
        self.loader = loader;
    }

    /// Sets how many bytes it may take to compile any of these files.
    pub(crate) fn set_memory_limit(&self, bytes: u64) {
        self.memory_limit.store(bytes, Ordering::Relaxed);
    }

    pub(crate) fn memory_limit(&self) -> u64 {
        self.memory_limit.load(Ordering::Relaxed)
    }

    pub(crate) fn loader(&self) -> &dyn Loader {
        &*self.loader
    }

    /// Adds text that is already decoded. The same name with the same text is the same file, so
    /// compiling a program again adds nothing.
    pub(crate) fn add(&self, name: &str, text: String) -> FileId {
        let mut by_name = self.by_name.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = by_name.get(name)
            && known != FileId::BUILT_IN
            && self.text(known) == text
        {
            return known;
        }
        let index = self.files.push(File {
            name: name.to_owned(),
            text,
            lines: OnceLock::new(),
        });
        by_name.insert(name.to_owned(), FileId(index as u32));
        FileId(index as u32)
    }

    /// The file that was last added under `name`.
    pub(crate) fn named(&self, name: &str) -> Option<FileId> {
        let by_name = self.by_name.lock().unwrap_or_else(PoisonError::into_inner);
        by_name.get(name).copied()
    }

    pub(crate) fn file(&self, file: FileId) -> &File {
        &self.files[file.0 as usize]
    }

    pub(crate) fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    pub(crate) fn text_at(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    /// Where `span` starts, as `FILE:LINE:COLUMN`.
    pub(crate) fn location(&self, span: Span) -> String {
        let file = self.file(span.file);
        let Position { line, column } = file.position(span.start as usize);
        format!("{}:{line}:{column}", file.name)
    }
}
