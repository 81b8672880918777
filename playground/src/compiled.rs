//! A compiled program, and the links between its text and its source.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use sixmat::{Label, Language, Level, Program, SourceMap, Span};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::editing::highlights;
use crate::offsets::Offsets;
use crate::project::Project;

/// Longer text, in bytes, is shown without colours.
const LONGEST_COLOURED: usize = 300_000;

/// A pane of the page, and a range in it.
type Place = (&'static str, [usize; 2]);

/// The result of compiling a project.
#[wasm_bindgen]
pub struct Compiled {
    project: Project,
    /// `None` if the project has errors, or its language does not compile.
    text: Option<String>,
    map: Option<Map>,
}

struct Map {
    source_map: SourceMap,
    offsets: Offsets,
    intermediate_offsets: Offsets,
    /// The pieces that each call leads to. Built when the user first points at a call.
    pieces: OnceCell<BTreeMap<Place, Vec<usize>>>,
}

#[wasm_bindgen]
impl Compiled {
    /// Compiles a project.
    #[wasm_bindgen(constructor)]
    pub fn new(project: &str, is_golf: bool) -> Result<Compiled, JsError> {
        let project = Project::parse(project)?;
        let level = if is_golf { Level::Golf } else { Level::Default };
        let program = &project.program;
        // 5MAT is only shortened, and a source map would leave it as it is.
        let is_source = Some(program.language()) == Language::named("5mat");
        let source_map = (!is_source)
            .then(|| program.source_map(level).value)
            .flatten();
        let text = match &source_map {
            Some(source_map) => Some(source_map.text().to_owned()),
            None => program.compile_with(level).value.map(|compiled| {
                compiled
                    .text
                    .strip_suffix('\n')
                    .unwrap_or(&compiled.text)
                    .to_owned()
            }),
        };
        let map = source_map.map(|source_map| Map {
            offsets: Offsets::new(source_map.text()),
            intermediate_offsets: Offsets::new(source_map.intermediate().unwrap_or_default().1),
            source_map,
            pieces: OnceCell::new(),
        });
        Ok(Compiled { project, text, map })
    }

    /// The 5MAT, and any 6MAT on the way to it.
    pub fn listings(&self) -> String {
        let intermediate = self
            .map
            .as_ref()
            .and_then(|map| map.source_map.intermediate());
        let listings = json!({
            "compiled": self.text.as_deref().map(|text| listing("compiled.5mat", text)),
            "intermediate": intermediate.map(|(_, text)| listing("intermediate.6mat", text)),
        });
        listings.to_string()
    }

    /// What belongs with the character at `offset` of a pane, in every pane.
    pub fn point(&self, pane: &str, offset: usize) -> String {
        let links = self.map.as_ref().and_then(|map| match pane {
            "compiled" => self.links_of_piece(map, offset),
            _ => self.links_of_call(map, pane, offset),
        });
        links.unwrap_or_default().to_string()
    }
}

impl Compiled {
    fn links_of_piece(&self, map: &Map, offset: usize) -> Option<Value> {
        let (mappings, offset) = (map.source_map.mappings(), map.offsets.to_bytes(offset));
        let index = mappings.partition_point(|mapping| mapping.range.end <= offset);
        let mapping = mappings.get(index)?;
        let chain = map.source_map.chain(mapping);
        let calls = chain.iter().filter_map(|call| self.locate(map, &call.span));
        let piece = ("compiled", map.offsets.to_units(&mapping.range));
        Some(links(
            calls.chain([piece]).collect(),
            &chain,
            &map.source_map.text()[mapping.range.clone()],
        ))
    }

    /// The innermost call at `offset` lights up its pieces, and the calls that lie on the way.
    fn links_of_call(&self, map: &Map, pane: &str, offset: usize) -> Option<Value> {
        let calls = map.pieces.get_or_init(|| self.index(map)).iter();
        let (call, pieces) = calls
            .filter(|((shown_in, [from, to]), _)| {
                *shown_in == pane && (*from..*to).contains(&offset)
            })
            .min_by_key(|((_, [from, to]), _)| to - from)?;
        let mappings = pieces
            .iter()
            .map(|&index| &map.source_map.mappings()[index]);
        let mut places = BTreeSet::from([*call]);
        for mapping in mappings.clone() {
            places.insert(("compiled", map.offsets.to_units(&mapping.range)));
            let chain = map.source_map.chain(mapping);
            let calls = chain.iter().filter_map(|call| self.locate(map, &call.span));
            places.extend(calls.filter(|place| place.0 != pane));
        }
        // The longest chain shows the most of how the call works.
        let chains = mappings
            .rev()
            .map(|mapping| (map.source_map.chain(mapping), mapping));
        let (chain, mapping) = chains.max_by_key(|(chain, _)| chain.len())?;
        Some(links(
            places,
            &chain,
            &map.source_map.text()[mapping.range.clone()],
        ))
    }

    fn index(&self, map: &Map) -> BTreeMap<Place, Vec<usize>> {
        let mut pieces = BTreeMap::<_, Vec<_>>::new();
        for (index, mapping) in map.source_map.mappings().iter().enumerate() {
            let chain = map.source_map.chain(mapping);
            for place in chain.iter().filter_map(|call| self.locate(map, &call.span)) {
                pieces.entry(place).or_default().push(index);
            }
        }
        pieces
    }

    fn locate(&self, map: &Map, span: &Span) -> Option<Place> {
        match map.source_map.intermediate() {
            Some((name, _)) if name == span.file => Some((
                "intermediate",
                map.intermediate_offsets.to_units(&span.range),
            )),
            _ => self.project.locate(span),
        }
    }
}

fn listing(name: &str, text: &str) -> Value {
    let program = (text.len() <= LONGEST_COLOURED).then(|| Program::new(name, text).ok());
    let colour = |program: Program| highlights(&program.analyze(), &Offsets::new(text));
    let highlights = program.flatten().map_or(json!([]), colour);
    json!({"text": text, "length": text.chars().count(), "highlights": highlights})
}

fn links(places: BTreeSet<Place>, chain: &[Label], piece: &str) -> Value {
    let describe = |call: &Label| json!({"call": call.message, "file": call.span.file, "line": call.span.line});
    let chain: Value = chain.iter().map(describe).collect();
    json!({"places": places, "chain": chain, "piece": piece})
}
