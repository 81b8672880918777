//! What belongs together in the source, the 6MAT and the 5MAT.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use serde_json::{Value, json};
use sixmat::{Label, Mapping, SourceMap, Span};

use crate::offsets::Offsets;
use crate::project::Project;

/// How many of a call's pieces are tried, to find a chain that shows much of how the call works.
const CHAINS_TRIED: usize = 32;

/// A pane of the page, and a range in it.
type Place = (&'static str, [usize; 2]);

pub(crate) struct Links {
    project: Project,
    map: SourceMap,
    compiled_offsets: Offsets,
    intermediate_offsets: Offsets,
    /// The calls that the page shows, each with its pieces. Found when the user first points at one.
    calls: OnceCell<Vec<(Place, Vec<usize>)>>,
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
        let mapping = mappings.get(mappings.partition_point(|piece| piece.range.end <= offset))?;
        let chain = self.map.chain(mapping);
        let calls = chain.iter().filter_map(|call| self.locate(&call.span));
        let places = calls.chain([self.place_of_run(mapping, mapping)]).collect();
        Some(self.describe(places, &chain, mapping))
    }

    /// The innermost call at `offset` lights up its pieces, and other panes' calls that share them.
    fn of_call(&self, pane: &str, offset: usize) -> Option<Value> {
        let (calls, mappings) = (self.calls(), self.map.mappings());
        let (call, pieces) = calls
            .iter()
            .filter(|((shown_in, [from, to]), _)| {
                *shown_in == pane && (*from..*to).contains(&offset)
            })
            .min_by_key(|((_, [from, to]), _)| to - from)?;
        let is_shared = |piece| pieces.binary_search(piece).is_ok();
        let related = calls
            .iter()
            .filter(|(place, others)| place.0 != pane && others.iter().any(is_shared));
        let runs = pieces
            .chunk_by(|piece, next| piece + 1 == *next)
            .map(|run| self.place_of_run(&mappings[run[0]], &mappings[run[run.len() - 1]]));
        let places = related.map(|(place, _)| *place).chain(runs).chain([*call]);
        let (chain, mapping) = (pieces.iter().take(CHAINS_TRIED).rev())
            .map(|&piece| (self.map.chain(&mappings[piece]), &mappings[piece]))
            .max_by_key(|(chain, _)| chain.len())?;
        Some(self.describe(places.collect(), &chain, mapping))
    }

    fn calls(&self) -> &[(Place, Vec<usize>)] {
        self.calls.get_or_init(|| {
            let calls = self.map.calls().into_iter();
            let shown = calls.filter_map(|call| Some((self.locate(&call.span)?, call.pieces)));
            shown.collect()
        })
    }

    fn place_of_run(&self, first: &Mapping, last: &Mapping) -> Place {
        let range = first.range.start..last.range.end;
        ("compiled", self.compiled_offsets.to_units(&range))
    }

    /// A call of several lines stands for its first, since the rest belongs to the calls inside it.
    fn locate(&self, span: &Span) -> Option<Place> {
        let (pane, text, offsets) = match self.map.intermediate() {
            Some((name, text)) if name == span.file => {
                ("intermediate", text, &self.intermediate_offsets)
            }
            _ => self.project.file(&span.file)?,
        };
        let length = text
            .get(span.range.clone())
            .and_then(|call| call.find('\n'));
        let end = length.map_or(span.range.end, |length| span.range.start + length);
        Some((pane, offsets.to_units(&(span.range.start..end))))
    }

    fn describe(&self, places: BTreeSet<Place>, chain: &[Label], piece: &Mapping) -> Value {
        let describe_call = |Label { span, message, .. }: &Label| {
            let pane = self.locate(span).map(|(pane, _)| pane);
            json!({"call": message, "file": span.file, "pane": pane, "line": span.line})
        };
        let chain: Value = chain.iter().map(describe_call).collect();
        json!({"places": places, "chain": chain, "piece": self.map.text()[piece.range.clone()]})
    }
}
