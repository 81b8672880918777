//! The trace page: a run of 5MAT or 6MAT, recorded into one HTML file.
//!
//! [`recorder`] runs the program, [`moves`] packs its steps, and [`listing`] lays out its source.
//! Each has its own share of the page's size. The scripts in `page/` draw the result, whose shape
//! `page/recording.mjs` describes. The playground shares `page/picture.mjs` and its styles.

mod listing;
mod moves;
mod recorder;

use std::io;

use serde_json::Value;
use sixmat_runtime::{Input, Options};

use crate::backend::FormatProgram;
use crate::diagnostic::visible;
use crate::source::{FileId, Sources};
use listing::Listing;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLES: [&str; 3] = [
    include_str!("page/theme.css"),
    include_str!("page/picture.css"),
    include_str!("page/page.css"),
];
/// Each imports only from those before it.
const SCRIPTS: [&str; 8] = [
    include_str!("page/elements.mjs"),
    include_str!("page/recording.mjs"),
    include_str!("page/inks.mjs"),
    include_str!("page/grid.mjs"),
    include_str!("page/boards.mjs"),
    include_str!("page/picture.mjs"),
    include_str!("page/listing.mjs"),
    include_str!("page/main.mjs"),
];

/// A finished page.
pub(crate) struct Trace {
    pub(crate) html: String,
    pub(crate) lifetimes: usize,
    /// What was left out to cap the page's size, as the page itself says.
    pub(crate) cuts: Vec<String>,
    pub(crate) has_run_out_of_memory: bool,
}

/// Runs `program`, whose source is `file`, and makes its page. Fails only if `input` does.
pub(crate) fn trace(
    program: &FormatProgram<'_>,
    (sources, file): (&Sources, FileId),
    options: &Options,
    input: &mut dyn Input,
) -> io::Result<Trace> {
    let sites = program.sites();
    let recording = recorder::record(program, &sites, options, input)?;
    let listing = Listing::new(sources, &sites, &recording.counts);
    let mut cuts = recording.cuts();
    cuts.extend(listing.cut());
    let data = serde_json::json!({
        "name": sources.file(file).name,
        "rows": listing.rows(),
        "sites": recording.moves.sites().map(|site| listing.site(site)).collect::<Value>(),
        "moves": recording.moves.table(),
        "lifetimes": recording.lifetimes.iter().map(recorder::Life::to_json).collect::<Value>(),
        "ending": recording.ending,
        "cuts": cuts,
    });
    Ok(Trace {
        html: page(&data),
        lifetimes: recording.lifetimes.len(),
        cuts,
        has_run_out_of_memory: recording.has_run_out_of_memory,
    })
}

/// The user's text goes only into `data`, where no `<` is left to end the element that holds it.
fn page(data: &Value) -> String {
    let lines = SCRIPTS
        .iter()
        .flat_map(|script| script.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    TEMPLATE
        .replacen("/* style */", &STYLES.concat(), 1)
        .replacen("/* script */", &script, 1)
        .replacen("/* data */", &data.to_string().replace('<', "\\u003c"), 1)
}

/// Text as the page shows it. Newlines are common, and many fonts lack their control picture.
fn shown(text: impl IntoIterator<Item = char>) -> String {
    let picture = |character| match character {
        '\n' => '↵',
        other => visible(other),
    };
    text.into_iter().map(picture).collect()
}

/// What is left of one share of the page, in bytes.
struct Budget(usize);

impl Budget {
    /// Spends what a record that holds `text` takes in the page, and `overhead` for the rest of
    /// it. Once that fails, the budget is empty.
    fn spend(&mut self, text: &str, overhead: usize) -> bool {
        let escapes = text.bytes().map(|byte| match byte {
            b'<' => "u003c".len(),
            b'"' | b'\\' | b'\n' | b'\t' => 1,
            _ => 0,
        });
        let left = self
            .0
            .checked_sub(overhead + text.len() + escapes.sum::<usize>());
        self.0 = left.unwrap_or(0);
        left.is_some()
    }
}
