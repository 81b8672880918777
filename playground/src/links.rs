//! What belongs together in the source, the 6MAT and the 5MAT.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use serde_json::{Value, json};
use sixmat::{Call, Mapping, SourceMap, Span};

use crate::offsets::Offsets;
use crate::project::Project;

/// How many of a call's pieces are tried, to find a chain that shows much of how the call works.
const CHAINS_TRIED: usize = 32;

/// A pane of the page, and a range in it.
type Place = (&'static str, [usize; 2]);
/// Calls, outermost first, each with its text.
type Chain = Vec<(Span, String)>;

pub(crate) struct Links {
    project: Project,
    map: SourceMap,
    compiled_offsets: Offsets,
    intermediate_offsets: Offsets,
    /// The calls that the page shows. They are found when the user first points.
    calls: OnceCell<Vec<(Place, Call)>>,
}

impl Links {
    pub(crate) fn new(project: Project, map: SourceMap) -> Links {
        Links {
            compiled_offsets: Offsets::new(map.text()),
            intermediate_offsets: Offsets::new(map.intermediate().unwrap_or_default().1),
            project,
            map,
            calls: OnceCell::new(),
        }
    }

    /// The 6MAT that a 7MAT program became.
    pub(crate) fn intermediate(&self) -> Option<&str> {
        Some(self.map.intermediate()?.1)
    }

    /// What belongs with the character at `offset` of a pane, in every pane.
    pub(crate) fn at(&self, pane: &str, offset: usize) -> Option<Value> {
        match pane {
            "compiled" => self.of_piece(offset),
            _ => self.of_call(pane, offset),
        }
    }

    fn of_piece(&self, offset: usize) -> Option<Value> {
        let (mappings, offset) = (self.map.mappings(), self.compiled_offsets.to_bytes(offset));
        let piece = mappings.partition_point(|mapping| mapping.range.end <= offset);
        let mapping = mappings.get(piece)?;
        let calls = self.calls().iter();
        let calls = calls.filter(|(_, call)| call.pieces.binary_search(&piece).is_ok());
        let places = calls.map(|(place, _)| *place);
        let places = places.chain([self.place_of_run(mapping, mapping)]);
        Some(self.describe(places.collect(), self.chain(mapping), mapping))
    }

    /// The innermost call at `offset` lights up its pieces, and other panes' calls that share them.
    fn of_call(&self, pane: &str, offset: usize) -> Option<Value> {
        let (calls, mappings) = (self.calls(), self.map.mappings());
        let (place, call @ Call { pieces, .. }) = calls
            .iter()
            .filter(|((shown_in, [from, to]), _)| {
                *shown_in == pane && (*from..*to).contains(&offset)
            })
            .min_by_key(|((_, [from, to]), _)| to - from)?;
        let is_shared = |piece| pieces.binary_search(piece).is_ok();
        let related = calls.iter().filter(|((shown_in, _), other)| {
            *shown_in != pane && other.pieces.iter().any(is_shared)
        });
        let runs = pieces
            .chunk_by(|piece, next| piece + 1 == *next)
            .map(|run| self.place_of_run(&mappings[run[0]], &mappings[run[run.len() - 1]]));
        let places = related.map(|(place, _)| *place).chain(runs).chain([*place]);
        let (mut chain, mapping) = (pieces.iter().take(CHAINS_TRIED).rev())
            .map(|&piece| (self.chain(&mappings[piece]), &mappings[piece]))
            .max_by_key(|(chain, _)| chain.len())?;
        // Of the 7MAT statements that share a lifetime, the chain starts at only one.
        if !chain.iter().any(|(span, _)| *span == call.span) {
            let text = self.excerpt(&call.span).map_or("", |(_, text)| text);
            *chain.first_mut()? = (call.span.clone(), text.to_owned());
        }
        Some(self.describe(places.collect(), chain, mapping))
    }

    fn chain(&self, mapping: &Mapping) -> Chain {
        let calls = self.map.chain(mapping).into_iter();
        calls.map(|call| (call.span, call.message)).collect()
    }

    fn calls(&self) -> &[(Place, Call)] {
        self.calls.get_or_init(|| {
            let calls = self.map.calls().into_iter();
            let shown = calls.filter_map(|call| Some((self.excerpt(&call.span)?.0, call)));
            shown.collect()
        })
    }

    fn place_of_run(&self, first: &Mapping, last: &Mapping) -> Place {
        let range = first.range.start..last.range.end;
        ("compiled", self.compiled_offsets.to_units(&range))
    }

    /// The place and the text of a call's first line. The rest belongs to the calls inside it.
    fn excerpt(&self, span: &Span) -> Option<(Place, &str)> {
        let (pane, text, offsets) = match self.map.intermediate() {
            Some((name, text)) if name == span.file => {
                ("intermediate", text, &self.intermediate_offsets)
            }
            _ => self.project.file(&span.file)?,
        };
        let line = text.get(span.range.clone())?.lines().next()?;
        let range = span.range.start..span.range.start + line.len();
        Some(((pane, offsets.to_units(&range)), line))
    }

    fn describe(&self, places: BTreeSet<Place>, chain: Chain, piece: &Mapping) -> Value {
        let describe_call = |(span, text): (Span, String)| {
            let pane = self.excerpt(&span).map(|((pane, _), _)| pane);
            json!({"call": text, "file": span.file, "pane": pane, "line": span.line})
        };
        let chain: Value = chain.into_iter().map(describe_call).collect();
        json!({"places": places, "chain": chain, "piece": self.map.text()[piece.range.clone()]})
    }
}
