//! Translates a program to C that needs nothing else.
//!
//! The engines' graph is built as a run reaches it, and all of it would be fifty times the size of
//! the program. So this starts from their listing. `flow` turns that into blocks, without copying
//! any code, and `loops` finds the loops that can run in bulk. `parts` shares the blocks out
//! among functions, which `code` writes. The fixed text that they call is the `library`.

mod code;
mod effects;
mod flow;
mod interpreter;
mod library;
mod literal;
mod liveness;
mod loops;
mod parts;
mod survey;
mod tables;

use self::flow::Flow;
use self::interpreter::INTERPRETING;
use self::survey::Survey;
use crate::io::Reader;
use crate::ir::alphabet::{Alphabet, Repertoire, Width};
use crate::ir::effect::Effect;
use crate::ir::listing::{Instruction, Listing};
use crate::ir::lower::lower;
use crate::ir::optimize::{Optimizer, Passes};
use crate::syntax::{Sequence, Span};

/// A line that the program reports by crashing on a tape that starts with `opening`.
#[derive(Debug)]
pub struct Failure {
    /// The tape's first characters.
    pub opening: String,
    /// What to print on standard error.
    pub line: String,
    /// If a text follows `opening`, to be printed after `line`, the character that ends it.
    pub text_end: Option<char>,
}

/// Why a program cannot be translated.
#[derive(Debug)]
pub struct Refusal {
    /// What the program does, as in "a program that …".
    pub reason: &'static str,
    /// The directive that does it.
    pub span: Span,
}

/// The name of the reader that `~/name/` calls, in lower case and with no package.
pub fn plain_reader_name(name: &str) -> Option<String> {
    Reader::named(name)?;
    name.rsplit(':').next().map(str::to_ascii_lowercase)
}

/// The text of a C file that runs `tree`.
///
/// # Errors
///
/// The program needs a Lisp reader, or the names of all characters.
pub fn to_c(tree: &Sequence, failures: &[Failure]) -> Result<String, Refusal> {
    let survey = Survey::of(tree)?;
    let (alphabet, listing) = lower_for_c(tree, &survey);
    let flow = Flow::of(&listing, &alphabet.possible());
    let mut program = String::new();
    if flow.is_ever_interpreted() {
        program += &interpreter::tokens(tree);
    }
    // Input cannot be put back, so a lifetime that reads cannot start again in the interpreter.
    if flow.is_ever_interpreted() && survey.reads {
        program += &format!("static cell *lifetime(void) {{\n    return {INTERPRETING};\n}}\n");
    } else {
        program += &code::write(flow, &listing, &alphabet);
    }
    let facts = tables::Facts {
        survey: &survey,
        alphabet: &alphabet,
        unchecked_cells: unchecked_cells(&listing, &alphabet),
        failures,
    };
    Ok(library::surround(&program, &facts))
}

/// Lowers `tree` for the narrowest cells that will do.
///
/// The library takes a cell for a character's own code. So bytes can stand for characters beyond
/// ASCII only in a program that does nothing but move, compare and copy them.
fn lower_for_c(tree: &Sequence, survey: &Survey) -> (Alphabet, Listing) {
    let mut repertoire = Repertoire::default();
    repertoire.add_program(tree);
    if survey.reads {
        repertoire.add_everything();
    }
    let mut alphabet = Alphabet::new(&repertoire);
    let mut listing = lower(tree, &alphabet);
    let is_replayed = |instruction: &_| matches!(instruction, Instruction::Replay);
    let is_plain = |effect: &_| matches!(effect, Effect::Text(_) | Effect::Repeat(..));
    let only_copies = !listing.instructions.iter().any(is_replayed)
        && listing.effects.iter().all(|(effect, _)| is_plain(effect));
    if alphabet.width == Width::Narrow && !only_copies && !survey.is_ascii() {
        repertoire.add_everything();
        alphabet = Alphabet::new(&repertoire);
        listing = lower(tree, &alphabet);
    }
    let listing = Optimizer::new(listing, alphabet.possible(), Passes::ALL).listing;
    (alphabet, listing)
}

/// The most cells that can be printed between two checks for room. Every loop that prints has a
/// check, so no instruction runs twice in between.
fn unchecked_cells(listing: &Listing, alphabet: &Alphabet) -> usize {
    let printed = |instruction: &Instruction| match *instruction {
        Instruction::Write(ref text) => text.len(),
        Instruction::Echo => 1,
        Instruction::Effect(index) => match &listing.effects[index].0 {
            Effect::Text(cells) => alphabet.width.cells(cells.len()),
            _ => 0,
        },
        _ => 0,
    };
    listing.instructions.iter().map(printed).sum()
}
