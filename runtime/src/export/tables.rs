//! The definitions that the library takes from the program: its cells, sizes and tables.

use super::Failure;
use super::literal::{initializer, string};
use super::survey::Survey;
use crate::ir::alphabet::{Alphabet, Width};
use crate::semantics::characters::{is_alphanumeric, is_graphic, name, to_lower, to_upper, width};

pub(super) struct Facts<'a> {
    pub survey: &'a Survey,
    pub alphabet: &'a Alphabet,
    pub unchecked_cells: usize,
    pub failures: &'a [Failure],
}

type Property = fn(char) -> i64;

/// Each table of runs, with its comment.
#[rustfmt::skip]
const PROPERTIES: [(&str, &str, Property); 5] = [
    ("widths", "How many columns a character takes.", |it| width(it) as i64),
    ("graphics", "Whether ~:c prints a character as it is.", |it| is_graphic(it).into()),
    ("alphanumerics", "Whether a character is part of a word.", |it| is_alphanumeric(it).into()),
    ("upper_distances", "How far it is to the upper case.", |it| to_upper(it) as i64 - it as i64),
    ("lower_distances", "How far it is to the lower case.", |it| to_lower(it) as i64 - it as i64),
];

impl Facts<'_> {
    /// The definitions that every program has, and the others whose names `is_used`.
    pub fn definitions(&self, is_used: impl Fn(&str) -> bool) -> Vec<String> {
        let mut definitions = vec![self.cells()];
        definitions.push(format!(
            "/* The most that the program prints without passing a loop. */\n\
             #define UNCHECKED_CELLS {}",
            self.unchecked_cells
        ));
        if is_used("CLAUSE_COUNT") {
            definitions.push(format!(
                "#define CLAUSE_COUNT {}",
                self.survey.clauses.max(1)
            ));
        }
        for (table, comment, property) in PROPERTIES {
            if is_used(table) {
                let runs = self.runs(property);
                definitions.push(format!(
                    "/* {comment} */\nstatic const struct run {table}[] = {runs};"
                ));
            }
        }
        definitions.extend(is_used("failures").then(|| self.failures()));
        definitions.extend(is_used("names").then(|| self.names()));
        definitions
    }

    fn cells(&self) -> String {
        let last = self
            .alphabet
            .possible()
            .ranges()
            .last()
            .map_or(0, |range| range.1 as u32);
        let (kind, lookup) = match self.alphabet.width {
            Width::Wide => ("uint32_t", None),
            Width::Narrow => ("unsigned char", (last >= 128).then_some(0..=last)),
        };
        let typedef = format!("/* One character of a tape. */\ntypedef {kind} cell;");
        let Some(codes) = lookup else {
            return typedef + "\n#define CHARACTER_IN(cell) ((uint32_t)(cell))";
        };
        let characters = codes
            .skip(128)
            .map(|code| u32::from(self.alphabet.character(code)).to_string());
        format!(
            "{typedef}\nstatic const uint32_t beyond_ascii[] = {};\n\
             #define CHARACTER_IN(cell) ((cell) < 128 ? (uint32_t)(cell) : beyond_ascii[(cell) - 128])",
            initializer(characters, 4)
        )
    }

    fn failures(&self) -> String {
        let row = |failure: &Failure| {
            format!(
                "{{{}, {}, {}, {}, {}}}",
                string(failure.opening.bytes()),
                string(failure.line.bytes()),
                failure.opening.len(),
                u8::from(failure.text_end.is_some()),
                failure.text_end.map_or(0, u32::from)
            )
        };
        let rows = self.failures.iter().map(row);
        let rows = initializer(rows.chain(["{NULL, NULL, 0, 0, 0}".to_owned()]), 4);
        format!("static const struct failure failures[] = {rows};")
    }

    fn runs(&self, property: Property) -> String {
        let mut last = None;
        let run = |character| {
            let value = property(character);
            let is_new = last.replace(value) != Some(value);
            is_new.then(|| format!("{{{}, {value}}}", u32::from(character)))
        };
        initializer(self.survey.characters().filter_map(run), 4)
    }

    /// The names that can be printed, but for those that the library makes from a character's code.
    fn names(&self) -> String {
        let is_wanted = |character: &char| {
            !character.is_ascii_graphic()
                && (self.survey.lisp_syntax.is_some()
                    || *character == ' '
                    || !is_graphic(*character))
        };
        let row = |character: char| {
            let (code, name) = (u32::from(character), name(character));
            let number = name
                .strip_prefix('U')
                .map(|digits| u32::from_str_radix(digits, 16));
            (number != Some(Ok(code))).then(|| format!("{{{code}, {}}}", string(name.bytes())))
        };
        let rows = self.survey.characters().filter(is_wanted).filter_map(row);
        format!(
            "static const struct name names[] = {};",
            initializer(rows, 4)
        )
    }
}
