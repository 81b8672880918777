//! The codes that stand for characters on the native engine's tapes.
//!
//! ASCII stands for itself. Up to 128 other characters take the remaining bytes, in their own
//! order, so that codes compare as characters do. With more than that, cells are wide.

use std::collections::BTreeSet;
use std::ops::Range;

use super::set::Set;
use crate::stack::with_stack;
use crate::syntax::{Directive, Node, Sequence, Symbol, closing_symbols, printing_symbols};

/// What a cell holds.
pub(crate) type Code = u32;

pub(crate) const FORM_FEED: Code = 0x0c;
const ASCII: Code = 128;

/// The size of a cell. A variant's number is the logarithm of its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    /// A byte.
    Narrow = 0,
    /// Four bytes, with the character's own code.
    Wide = 2,
}

impl Width {
    #[inline]
    pub fn bytes(self) -> usize {
        1 << self as u8
    }

    /// How many cells so many bytes hold.
    #[inline]
    pub fn cells(self, bytes: usize) -> usize {
        bytes >> self as u8
    }

    /// Where the bytes of some cells lie.
    #[inline]
    pub fn span(self, cells: Range<usize>) -> Range<usize> {
        cells.start << self as u8..cells.end << self as u8
    }

    #[inline]
    pub fn get(self, cells: &[u8], index: usize) -> Code {
        match self {
            Width::Narrow => cells[index].into(),
            Width::Wide => Code::from_ne_bytes(cells.as_chunks().0[index]),
        }
    }

    #[inline]
    pub fn put(self, cells: &mut [u8], index: usize, code: Code) {
        match self {
            Width::Narrow => cells[index] = code as u8,
            Width::Wide => cells.as_chunks_mut().0[index] = code.to_ne_bytes(),
        }
    }

    /// Appends a cell that holds `code`.
    pub fn push(self, cells: &mut Vec<u8>, code: Code) {
        match self {
            Width::Narrow => cells.push(code as u8),
            Width::Wide => cells.extend(code.to_ne_bytes()),
        }
    }

    /// The bytes of cells that hold `codes`.
    #[cfg(feature = "native")]
    pub fn pack(self, codes: &[Code]) -> Box<[u8]> {
        let mut cells = Vec::with_capacity(codes.len() * self.bytes());
        codes.iter().for_each(|&code| self.push(&mut cells, code));
        cells.into()
    }

    pub fn codes(self, cells: &[u8]) -> impl DoubleEndedIterator<Item = Code> + ExactSizeIterator {
        (0..cells.len() / self.bytes()).map(move |index| self.get(cells, index))
    }
}

/// The characters that a run is expected to meet. Fewer make for simpler code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Repertoire {
    /// A bit for each ASCII character.
    ascii: u128,
    others: BTreeSet<char>,
    /// Whether it holds every character there is.
    is_universal: bool,
}

impl Repertoire {
    pub fn add(&mut self, character: char) {
        if character.is_ascii() {
            self.ascii |= 1 << character as u32;
        } else if !self.is_universal {
            self.others.insert(character);
            self.is_universal = self.others.len() > ASCII as usize;
        }
    }

    pub fn add_everything(&mut self) {
        self.is_universal = true;
    }

    /// Adds what `program` prints: exactly for its own text, and all of ASCII if it may print more.
    pub fn add_program(&mut self, program: &Sequence) {
        for node in program.iter() {
            match node {
                Node::Text(text) => text.text.chars().for_each(|character| self.add(character)),
                Node::Directive(directive) => self.add_directive(directive),
                Node::Block(block) => {
                    self.add_directive(&block.open);
                    block
                        .clauses
                        .iter()
                        .for_each(|clause| with_stack(|| self.add_program(&clause.body)));
                }
            }
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn add_directive(&mut self, directive: &Directive) {
        match directive.symbol {
            Symbol::Break | Symbol::Move | Symbol::Crash | Symbol::Conditional | Symbol::Loop => {}
            Symbol::Continuation if !directive.at => {}
            Symbol::Newline | Symbol::FreshLine | Symbol::Continuation => self.add('\n'),
            Symbol::Page => self.add('\x0c'),
            Symbol::Tilde => self.add('~'),
            Symbol::Justify if directive.parameters.is_empty() => {}
            _ if echoes(directive) => {}
            Symbol::Call
            | Symbol::Log
            | Symbol::Justify
            | Symbol::Case
            | Symbol::ElasticNewline
            | Symbol::Tabulate
            | Symbol::Indent
            | Symbol::OptionalNewline
            | printing_symbols!()
            | closing_symbols!() => self.ascii = u128::MAX,
        }
    }
}

/// Whether `directive` prints a character just as it is.
pub(super) fn echoes(directive: &Directive) -> bool {
    directive.parameters.is_empty()
        && match directive.symbol {
            Symbol::Character => !directive.colon && !directive.at,
            symbol => matches!(
                symbol,
                Symbol::Aesthetic
                    | Symbol::Decimal
                    | Symbol::Binary
                    | Symbol::Octal
                    | Symbol::Hexadecimal
            ),
        }
}

/// A repertoire with a code for each character.
#[derive(Debug)]
pub(crate) struct Alphabet {
    pub width: Width,
    ascii: u128,
    /// With narrow cells, the characters for the codes from 128 on.
    others: Vec<char>,
    /// With narrow cells, the UTF-8 for each code.
    encodings: [Encoding; 256],
}

/// Bytes, and how many of them count.
type Encoding = ([u8; 4], u8);

fn encode(character: char) -> Encoding {
    let mut bytes = [0; 4];
    let count = character.encode_utf8(&mut bytes).len();
    (bytes, count as u8)
}

impl Alphabet {
    pub fn new(repertoire: &Repertoire) -> Alphabet {
        let (width, others) = match repertoire.is_universal {
            true => (Width::Wide, Vec::new()),
            false => (Width::Narrow, repertoire.others.iter().copied().collect()),
        };
        let mut alphabet = Alphabet {
            width,
            ascii: repertoire.ascii,
            others,
            encodings: [encode('\0'); 256],
        };
        alphabet.encodings = std::array::from_fn(|code| encode(alphabet.character(code as Code)));
        alphabet
    }

    #[inline]
    pub fn code(&self, character: char) -> Option<Code> {
        match self.width {
            Width::Wide => Some(character.into()),
            _ if character.is_ascii() => {
                (self.ascii >> character as u32 & 1 == 1).then_some(character.into())
            }
            Width::Narrow => self
                .others
                .binary_search(&character)
                .ok()
                .map(|place| ASCII + place as Code),
        }
    }

    #[inline]
    pub fn character(&self, code: Code) -> char {
        let other = code
            .checked_sub(ASCII)
            .and_then(|place| self.others.get(place as usize));
        other
            .copied()
            .or(char::from_u32(code))
            .unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The characters that `cells` stand for.
    pub fn decode(&self, cells: &[u8]) -> impl DoubleEndedIterator<Item = char> {
        self.width.codes(cells).map(|code| self.character(code))
    }

    /// The text that `cells` stand for, in `scratch` unless it is the same bytes.
    pub fn to_utf8<'a>(&self, cells: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
        if self.width == Width::Narrow && (self.others.is_empty() || cells.is_ascii()) {
            return cells;
        }
        // Each character is stored as four bytes, and the next overwrites those that it does not need.
        scratch.resize(scratch.len().max(cells.len() * 4), 0);
        let append = |length: usize, (bytes, count): Encoding| {
            scratch[length..length + 4].copy_from_slice(&bytes);
            length + usize::from(count)
        };
        let length = match self.width {
            Width::Narrow => cells
                .iter()
                .map(|&code| self.encodings[usize::from(code)])
                .fold(0, append),
            Width::Wide => self.decode(cells).map(encode).fold(0, append),
        };
        &scratch[..length]
    }

    /// Every code in use. It includes a form feed, so that it is never empty.
    pub fn possible(&self) -> Set {
        if self.width == Width::Wide {
            return Set::range(0, char::MAX.into());
        }
        let ascii = (0..ASCII).filter(|code| (self.ascii | 1 << FORM_FEED) >> code & 1 == 1);
        let codes = ascii.chain(ASCII..ASCII + self.others.len() as Code);
        Set::from_ranges(codes.map(|code| (code.into(), code.into())))
    }

    /// The codes of the characters from `low` to `high`, which need not be in the alphabet.
    pub fn between(&self, low: char, high: char) -> Set {
        let (low, end) = (u32::from(low), u32::from(high) + 1);
        let [low, end] = [low, end].map(|bound| match self.width {
            Width::Narrow if bound > ASCII => {
                ASCII
                    + self
                        .others
                        .partition_point(|&other| u32::from(other) < bound)
                        as Code
            }
            _ => bound,
        });
        Set::range(low.into(), u64::from(end) - 1)
    }
}
