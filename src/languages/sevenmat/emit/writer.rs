//! Writes indented 6MAT, with the source's statements and comments beside the code made from them.

use std::fmt::{Arguments, Write};

use rustc_hash::FxHashMap;

use crate::source::{FileId, Sources, Span};

/// A statement is quoted up to this many characters.
const LONGEST_QUOTE: usize = 72;

/// Deeper blocks get no more indentation, which would be most of a large program's text.
const DEEPEST_INDENT: usize = 4;

pub(super) struct Writer<'a> {
    sources: &'a Sources,
    file: FileId,
    pub(super) text: String,
    depth: usize,
    /// The comments that have not been written yet, by the start of the statement that they go with.
    comments: FxHashMap<u32, Vec<&'a str>>,
    /// The statement that the text from each offset on comes from.
    pub(super) origins: Vec<(usize, Option<Span>)>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(sources: &'a Sources, file: FileId) -> Self {
        Writer {
            sources,
            file,
            text: String::new(),
            depth: 0,
            comments: FxHashMap::default(),
            origins: Vec::new(),
        }
    }

    /// An empty writer for the same program.
    pub(super) fn like(other: &Writer<'a>) -> Self {
        Writer::new(other.sources, other.file)
    }

    /// Gives each comment to the statement that starts on its line, or else to the next of `starts`.
    /// Those before the program's first word, and those that no statement follows, are written now.
    pub(super) fn place_comments(&mut self, comments: &[(usize, &'a str)], mut starts: Vec<u32>) {
        starts.sort_unstable();
        let (text, mut header_end) = (self.sources.text(self.file), 0);
        for &(offset, comment) in comments {
            let is_header = text[header_end..offset].trim_start().is_empty();
            let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
            match starts.get(starts.partition_point(|&start| (start as usize) < line_start)) {
                Some(&start) if !is_header => self.comments.entry(start).or_default().push(comment),
                _ => self.comment(comment),
            }
            if is_header {
                header_end = offset + comment.len();
            }
        }
    }

    pub(super) fn line(&mut self, line: Arguments<'_>) {
        self.text
            .extend(std::iter::repeat_n("    ", self.depth.min(DEEPEST_INDENT)));
        self.text.write_fmt(line).expect("a string takes any text");
        self.text.push('\n');
    }

    /// Writes a line that ends in an opening bracket.
    pub(super) fn open(&mut self, line: &str) {
        self.line(format_args!("{line}"));
        self.depth += 1;
    }

    pub(super) fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.line(format_args!("{bracket}"));
    }

    pub(super) fn comment(&mut self, text: &str) {
        let text = text.strip_prefix("//").unwrap_or(text).trim();
        self.line(format_args!(
            "; {}",
            text.replace(|cell: char| cell.is_control() || cell == '↡', " ")
        ));
    }

    /// Says that the code that follows is for these statements.
    pub(super) fn mention(&mut self, origins: &[Span]) {
        let written = origins.iter().filter(|origin| origin.file == self.file);
        for &origin in Vec::from_iter(written) {
            for comment in self.comments.remove(&origin.start).unwrap_or_default() {
                self.comment(comment);
            }
            let file = self.sources.file(self.file);
            let statement = file.text[origin.range()]
                .chars()
                .take_while(|&character| character != '\n');
            let quote: String = statement.take(LONGEST_QUOTE).collect();
            self.comment(&format!(
                "line {}: {quote}",
                file.position(origin.start as usize).line
            ));
        }
        if let Some(&last) = origins.last() {
            self.credit(Some(last));
        }
    }

    /// Records which statement the code that follows comes from, without writing anything.
    pub(super) fn credit(&mut self, origin: Option<Span>) {
        if self.credited() != origin {
            self.origins.push((self.text.len(), origin));
        }
    }

    /// The statement that the code now being written comes from.
    pub(super) fn credited(&self) -> Option<Span> {
        self.origins.last()?.1
    }
}

/// A 6MAT string literal.
pub(super) fn string(text: &str) -> String {
    let mut literal = String::from('"');
    text.chars()
        .for_each(|character| escape(character, '"', &mut literal));
    literal + "\""
}

/// A 6MAT character literal.
pub(super) fn character(character: char) -> String {
    let mut literal = String::from('\'');
    escape(character, '\'', &mut literal);
    literal + "'"
}

fn escape(character: char, quote: char, literal: &mut String) {
    match character {
        '\n' => literal.push_str("\\n"),
        '\x0C' => literal.push_str("\\f"),
        '\\' => literal.push_str("\\\\"),
        _ if character == quote => literal.extend(['\\', quote]),
        _ if character.is_control() => {
            literal.push_str(&format!("\\x{:02X}", u32::from(character)))
        }
        _ => literal.push(character),
    }
}
