//! Random strings and characters.

use super::expression::is_text;
use super::{Generator, HIDDEN, TEXT};

const STRINGS: &[&str] = &[
    "",
    "",
    "a",
    "b",
    "ab",
    "abc",
    "abd",
    "Z",
    " ",
    "0",
    "12",
    "-7",
    "~",
    "~a~}",
    "~^~%",
    "`|'",
    ";,#",
    "é",
    "ß",
    "日本",
    "🦀",
    "↡",
    "\u{FFFD}",
    "\u{85}",
    r"\n",
    r"\t",
    r"\r",
    r"\e",
    r"\\f",
    r#"\""#,
    "a longer piece of text",
];

impl Generator {
    pub(super) fn ascii_character(&mut self, depth: usize) -> String {
        let kind = self.integer_kind();
        match self.random.below(4) {
            _ if self.takes_risks && self.random.one_in(5) => {
                format!("chr({})", self.value_for(&kind, depth))
            }
            0 => format!("chr({})", self.random.pick(&[9, 10, 13, 27, 32, 92, 126])),
            1 => format!("Str({})[0]", self.value_for(&kind, depth)),
            _ => format!("chr(32 + Int({}) % 95)", self.value_for(&kind, depth)),
        }
    }

    pub(super) fn text(&mut self, depth: usize) -> String {
        let choice = self.random.below(if depth == 0 { 6 } else { 20 });
        let (kind, inner) = (self.integer_kind(), depth.saturating_sub(1));
        let text = match choice {
            0..=3 => self.stored(&TEXT, depth),
            4 | 5 => None,
            6..=8 => Some(format!("({} + {})", self.text(inner), self.text(inner))),
            9 => Some(format!("Str({})", self.value_for(&kind, inner))),
            10 => {
                let source = self.random.pick(&[kind, TEXT]);
                let target = self.random.pick(&["Str", "Str_1", "Str_2", "Str_5"]);
                Some(format!("{target}({})", self.value_for(&source, inner)))
            }
            11 => self
                .place(&is_text, false, inner)
                .map(|(text, _)| format!("{text}[{}]", self.index(&text, None, inner))),
            12 => {
                let text = format!("({} + \"xé~\")", self.text(inner));
                Some(format!("{text}[{}]", self.index(&text, Some(3), inner)))
            }
            13 => Some(self.ascii_character(inner)),
            16 | 17 => self
                .place(&is_text, false, inner)
                .map(|(text, _)| self.slice(&text, inner)),
            18 => Some(format!("Str({})", self.convertible(inner))),
            19 if self.random.one_in(4) => Some("read_all()".to_owned()),
            19 => Some("NAME".to_owned()),
            14 => Some("read_line()".to_owned()),
            _ => Some("read_char()".to_owned()),
        };
        text.unwrap_or_else(|| {
            let literal = format!("\"{}\"", self.random.pick(STRINGS));
            match self.hides_constants && self.random.one_in(3) {
                true => format!("({literal} + {HIDDEN})"),
                false => literal,
            }
        })
    }
}
