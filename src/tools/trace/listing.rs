//! The source, as rows that are short enough to show and to shade.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Budget, shown};
use crate::backend::stepping::sites::{SiteId, Sites};
use crate::source::{FileId, Position, Sources, Span};

/// The share of the page for source.
const SIZE: usize = 1 << 20;
/// A bound on what a row takes beyond its text.
const ROW_SIZE: usize = 96;
/// A line of up to this many bytes stays whole.
const LONGEST_LINE: usize = 120;
/// A longer one, such as a whole compiled program, is split into rows of about this many.
const ROW_WIDTH: usize = 64;

struct Row {
    span: Span,
    text: String,
    /// How often its busiest step ran, if it has any.
    count: Option<u64>,
}

/// The program, and each other file that it uses.
pub(super) struct Listing<'a> {
    sources: &'a Sources,
    sites: &'a Sites,
    /// In the order of their spans.
    rows: Vec<Row>,
    /// Where the first row that did not fit starts.
    cut_at: Option<Span>,
}

impl<'a> Listing<'a> {
    /// `counts` says how often each site ran.
    pub(super) fn new(sources: &'a Sources, sites: &'a Sites, counts: &[u64]) -> Listing<'a> {
        let mut listing = Listing {
            sources,
            sites,
            rows: Vec::new(),
            cut_at: None,
        };
        let mut files: Vec<_> = sites.list.iter().map(|site| site.place.file).collect();
        files.sort_unstable();
        files.dedup();
        listing.add_rows(&files);
        // A macro's instruction is one site in each use, and one place in all.
        let mut totals = BTreeMap::<Span, u64>::new();
        for (site, count) in sites.list.iter().zip(counts).skip(Sites::PROGRAM + 1) {
            *totals.entry(site.place).or_default() += count;
        }
        for (place, total) in totals {
            if let Some(index) = listing.row_at(place) {
                let count = &mut listing.rows[index].count;
                *count = Some(total).max(*count);
            }
        }
        listing
    }

    fn add_rows(&mut self, files: &[FileId]) {
        let mut budget = Budget(SIZE);
        for span in files.iter().flat_map(|&file| row_spans(self.sources, file)) {
            let source = self.sources.text(span.file)[span.range()].chars();
            let text = shown(source.map(|each| if each == '\t' { ' ' } else { each }));
            if !budget.spend(&text, ROW_SIZE) {
                self.cut_at = Some(span);
                return;
            }
            let count = None;
            self.rows.push(Row { span, text, count });
        }
    }

    fn row_at(&self, place: Span) -> Option<usize> {
        let key = |span: Span| (span.file, span.start);
        let after = self.rows.partition_point(|row| key(row.span) <= key(place));
        let index = after.checked_sub(1)?;
        let row = self.rows[index].span;
        (row.file == place.file && place.start < row.end).then_some(index)
    }

    fn position(&self, span: Span) -> Position {
        self.sources.file(span.file).position(span.start as usize)
    }

    /// What was left out, as a sentence.
    pub(super) fn cut(&self) -> Option<String> {
        let location = self.sources.location(self.cut_at?);
        Some(format!("The source is cut at {location}."))
    }

    pub(super) fn rows(&self) -> Value {
        let to_json = |row: &Row| {
            let Position { line, column } = self.position(row.span);
            let mut value = json!({"text": row.text, "count": row.count});
            value["line"] = json!((column == 1).then_some(line));
            if row.span.start == 0 {
                value["file"] = json!(self.sources.file(row.span.file).name);
            }
            value
        };
        self.rows.iter().map(to_json).collect()
    }

    /// Where a site is, in the source and among the rows.
    pub(super) fn site(&self, site: SiteId) -> Value {
        let (place, caller) = (self.sites.list[site].place, self.sites.list[site].caller);
        let Position { line, column } = self.position(place);
        let mut value = json!({"line": line, "column": column});
        if place.file != self.sites.list[Sites::PROGRAM].place.file {
            value["file"] = json!(shown(self.sources.file(place.file).name.chars()));
        }
        let arguments = self.sites.visible_arguments(site);
        if !arguments.is_empty() {
            value["arguments"] = json!(shown(arguments.join(", ").chars().take(LONGEST_LINE)));
        }
        if let Some(index) = self.row_at(place) {
            let row = self.rows[index].span;
            let text = self.sources.text(place.file);
            let count = |end: u32| text[Span { end, ..row }.range()].chars().count();
            value["at"] = json!([index, count(place.start), count(place.end.min(row.end))]);
        }
        if let Some(row) = caller.and_then(|caller| self.row_at(self.sites.list[caller].place)) {
            value["caller"] = json!(row);
        }
        value
    }
}

fn row_spans(sources: &Sources, file: FileId) -> impl Iterator<Item = Span> {
    let mut next = 0;
    let lines = sources.text(file).split_inclusive('\n');
    lines.flat_map(move |whole| {
        let line = Span::new(file, next..next + whole.len());
        next += whole.len();
        let text = whole.strip_suffix('\n').unwrap_or(whole);
        let width = if text.len() > LONGEST_LINE {
            ROW_WIDTH
        } else {
            LONGEST_LINE
        };
        let starts = (0..text.len().max(1)).step_by(width);
        starts.map(move |start| {
            line.part(text.floor_char_boundary(start)..text.floor_char_boundary(start + width))
        })
    })
}
