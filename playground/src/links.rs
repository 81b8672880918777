//! What belongs together in the source, the 6MAT and the 5MAT.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use serde_json::{Value, json};
use sixmat::{Call, Level, Mapping, SourceMap, Span, TokenClass};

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
    /// The bytes of the program's words.
    words: OnceCell<Vec<Range<usize>>>,
}

impl Links {
    pub(crate) fn new(project: Project, map: SourceMap) -> Links {
        Links {
            compiled_offsets: Offsets::new(map.text()),
            intermediate_offsets: Offsets::new(map.intermediate().unwrap_or_default().1),
            project,
            map,
            calls: OnceCell::new(),
            words: OnceCell::new(),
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
            _ => (self.of_call(pane, offset)).or_else(|| self.of_word(pane, offset)),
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
        let (place, call @ Call { pieces, .. }) = self.call_at(pane, offset)?;
        if pieces.is_empty() {
            return Some(json!({"places": [place], "absence": "removed"}));
        }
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

    /// A call has its first line, and the rest too unless there are other calls in it.
    fn call_at(&self, pane: &str, offset: usize) -> Option<&(Place, Call)> {
        let calls = || self.calls().iter().filter(|(place, _)| place.0 == pane);
        let on_first_line = calls()
            .filter(|((_, [from, to]), _)| (*from..*to).contains(&offset))
            .min_by_key(|((_, [from, to]), _)| to - from);
        on_first_line.or_else(|| {
            let begun = calls().filter(|((_, [from, _]), _)| *from <= offset);
            let latest @ (_, call) = begun.max_by_key(|((_, [from, _]), _)| from)?;
            let (_, _, offsets) = self.project.file(&call.span.file)?;
            let range = &call.span.range;
            let is_inside = |(_, other): &(Place, Call)| {
                (range.start + 1..range.end).contains(&other.span.range.start)
            };
            (range.contains(&offsets.to_bytes(offset)) && !calls().any(is_inside)).then_some(latest)
        })
    }

    /// A word of the program that is in no call gets an answer too, so that none seems overlooked.
    fn of_word(&self, pane: &str, offset: usize) -> Option<Value> {
        let offset = self.project.offsets(false).to_bytes(offset);
        let is_word = pane == "source" && self.words().iter().any(|word| word.contains(&offset));
        is_word.then(|| json!({"places": [], "absence": "unknown"}))
    }

    fn words(&self) -> &[Range<usize>] {
        self.words.get_or_init(|| {
            let pieces = self.project.program.analyze().highlights().into_iter();
            let words = pieces.filter(|piece| {
                !matches!(piece.class, TokenClass::Comment | TokenClass::Punctuation)
            });
            words.map(|piece| piece.range).collect()
        })
    }

    fn chain(&self, mapping: &Mapping) -> Chain {
        let calls = self.map.chain(mapping).into_iter();
        calls.map(|call| (call.span, call.message)).collect()
    }

    fn calls(&self) -> &[(Place, Call)] {
        self.calls.get_or_init(|| {
            let mut calls = self.map.calls();
            calls.extend(self.removed_calls(&calls));
            let with_place = |call: Call| Some((self.excerpt(&call.span)?.0, call));
            calls.into_iter().filter_map(with_place).collect()
        })
    }

    /// The user's calls that have pieces only until the program is optimised.
    fn removed_calls(&self, kept: &[Call]) -> Vec<Call> {
        let key = |Call { span, .. }: &Call| (span.file.clone(), span.range.clone());
        let kept: HashSet<_> = kept.iter().map(key).collect();
        let plain = self.project.program.source_map(Level::None).value;
        let mut calls = plain.map_or_else(Vec::new, |map| map.calls());
        calls.retain(|call| {
            self.project.file(&call.span.file).is_some() && !kept.contains(&key(call))
        });
        calls.iter_mut().for_each(|call| call.pieces.clear());
        calls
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
