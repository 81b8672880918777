//! Characters as CLISP sees them.
//!
//! Its case mappings and classes come from Unicode 3.2, and its widths and names from a later
//! version, so no crate agrees with it. `characters.txt` is its own answer for every code.

use std::sync::LazyLock;

const CONTROL_NAMES: [&str; 33] = [
    "Null",
    "Soh",
    "Stx",
    "Etx",
    "Eot",
    "Enq",
    "Ack",
    "Bell",
    "Backspace",
    "Tab",
    "Newline",
    "Vt",
    "Page",
    "Return",
    "So",
    "Si",
    "Dle",
    "Dc1",
    "Dc2",
    "Dc3",
    "Dc4",
    "Nak",
    "Syn",
    "Etb",
    "Can",
    "Em",
    "Sub",
    "Escape",
    "Fs",
    "Gs",
    "Rs",
    "Us",
    "Space",
];

/// Names that are read, besides those in [`CONTROL_NAMES`].
const OTHER_NAMES: [(&str, char); 15] = [
    ("Nul", '\0'),
    ("Bel", '\x07'),
    ("Bs", '\x08'),
    ("Ht", '\t'),
    ("Linefeed", '\n'),
    ("Lf", '\n'),
    ("Nl", '\n'),
    ("Ff", '\x0c'),
    ("Np", '\x0c'),
    ("Cr", '\r'),
    ("Esc", '\x1b'),
    ("Sp", ' '),
    ("Rubout", '\x7f'),
    ("Delete", '\x7f'),
    ("Del", '\x7f'),
];

/// No name in Unicode is longer.
const LONGEST_NAME: usize = 88;

/// The properties that a run of consecutive codes shares.
struct Run {
    first: u32,
    width: u8,
    /// The distance to the other case, or 0 if there is none.
    other_case: i32,
    is_graphic: bool,
    is_alphanumeric: bool,
    is_named: bool,
    is_upper_case: bool,
}

static RUNS: LazyLock<Vec<Run>> = LazyLock::new(|| {
    let lines = include_str!("characters.txt")
        .lines()
        .filter(|line| !line.starts_with('#'));
    lines
        .map(|line| parse_run(line).expect("the generated table is well formed"))
        .collect()
});

fn parse_run(line: &str) -> Option<Run> {
    let mut fields = line.split(' ');
    let first = u32::from_str_radix(fields.next()?, 16).ok()?;
    let width = fields.next()?.parse().ok()?;
    let other_case = fields.next()?.parse().ok()?;
    let flags = fields.next()?;
    Some(Run {
        first,
        width,
        other_case,
        is_graphic: flags.contains('g'),
        is_alphanumeric: flags.contains('a'),
        is_named: flags.contains('n'),
        is_upper_case: flags.contains('u'),
    })
}

fn run_of(character: char) -> &'static Run {
    &RUNS[RUNS.partition_point(|run| run.first <= u32::from(character)) - 1]
}

/// How many columns `character` takes: 0, 1 or 2.
#[inline]
pub fn width(character: char) -> u64 {
    if character.is_ascii() {
        u64::from(!character.is_ascii_control())
    } else {
        run_of(character).width.into()
    }
}

/// The sum of the characters' widths. A tab counts for nothing here.
pub fn text_width(text: &[char]) -> u64 {
    // Without a branch, this first pass is vectorised.
    let is_plain = text.iter().fold(true, |so_far, character| {
        so_far & matches!(character, ' '..='~')
    });
    if is_plain {
        text.len() as u64
    } else {
        text.iter().copied().map(width).sum()
    }
}

/// Whether `character` can be seen, or is a space.
pub fn is_graphic(character: char) -> bool {
    if character.is_ascii() {
        !character.is_ascii_control()
    } else {
        run_of(character).is_graphic
    }
}

/// Whether `character` is a letter or a digit, and so part of a word to `~:(`.
pub fn is_alphanumeric(character: char) -> bool {
    if character.is_ascii() {
        character.is_ascii_alphanumeric()
    } else {
        run_of(character).is_alphanumeric
    }
}

/// The upper case of `character`, or itself.
pub fn to_upper(character: char) -> char {
    if character.is_ascii() {
        character.to_ascii_uppercase()
    } else {
        to_case(character, true)
    }
}

/// The lower case of `character`, or itself.
pub fn to_lower(character: char) -> char {
    if character.is_ascii() {
        character.to_ascii_lowercase()
    } else {
        to_case(character, false)
    }
}

fn to_case(character: char, upper: bool) -> char {
    let run = run_of(character);
    let distance = if run.is_upper_case == upper {
        0
    } else {
        run.other_case
    };
    char::from_u32(u32::from(character).wrapping_add_signed(distance)).unwrap_or(character)
}

/// The name that `~:c` and `~s` print.
pub fn name(character: char) -> String {
    let code = u32::from(character);
    if let Some(name) = CONTROL_NAMES.get(code as usize) {
        return (*name).to_owned();
    }
    // Unicode never changes a name, so a newer list serves for the characters that CLISP names.
    let listed = unicode_names2::name(character).filter(|_| run_of(character).is_named);
    match listed.map(|name| name.to_string().replace(' ', "_")) {
        // CLISP misspells one of the final consonants of Hangul.
        Some(name) if name.starts_with("HANGUL_SYLLABLE") => name.replace("NJ", "NI"),
        Some(name)
            if CONTROL_NAMES
                .iter()
                .any(|taken| taken.eq_ignore_ascii_case(&name)) =>
        {
            format!("UNICODE_{name}")
        }
        Some(name) => name,
        None if character == '\x7f' => "Rubout".to_owned(),
        None if code <= 0xffff => format!("U{code:04X}"),
        None => format!("U{code:08X}"),
    }
}

/// The character that `#\name` reads as. Case does not matter.
pub(crate) fn named(name: &str) -> Option<char> {
    let name = name.to_ascii_uppercase();
    let code = |digits: &str, radix| {
        let is_plain = digits.chars().all(|digit| digit.is_digit(radix));
        char::from_u32(
            u32::from_str_radix(digits, radix)
                .ok()
                .filter(|_| is_plain)?,
        )
    };
    let controls = CONTROL_NAMES.into_iter().zip('\0'..);
    let control = controls
        .chain(OTHER_NAMES)
        .find(|entry| entry.0.eq_ignore_ascii_case(&name));
    control
        .map(|entry| entry.1)
        .or_else(|| code(name.strip_prefix("U+").or(name.strip_prefix('U'))?, 16))
        .or_else(|| code(name.strip_prefix("CODE")?, 10))
        .or_else(|| match name.as_bytes() {
            [b'^', letter @ b'@'..=b'_'] => Some((letter - b'@').into()),
            _ => None,
        })
        .or_else(|| {
            let name = name.strip_prefix("UNICODE_").unwrap_or(&name);
            let is_plausible = name.len() <= LONGEST_NAME
                && name.starts_with(|first: char| first.is_ascii_alphabetic());
            is_plausible.then(|| unicode_names2::character(&name.replace('_', " ")))?
        })
}
