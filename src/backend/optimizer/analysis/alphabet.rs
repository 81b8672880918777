//! The characters that can ever be on the tape of a program that starts from the empty one.

use std::collections::BTreeSet;

use sixmat_runtime::syntax::{self, Parameter, Symbol};

use super::evaluate::evaluate;
use super::interval::Interval;
use crate::backend::code::{Atom, Kind, Token};

/// A set of character codes that holds all those on any tape.
#[derive(Debug)]
pub(crate) struct Alphabet {
    /// In ascending order, or `None` if any character can occur.
    codes: Option<Vec<u32>>,
}

#[derive(Default)]
struct Survey {
    characters: BTreeSet<char>,
    reads_input: bool,
    converts_case: bool,
}

impl Alphabet {
    pub(crate) const ANY: Alphabet = Alphabet { codes: None };

    /// Everything that `program` can print, given that its tape holds only what it printed.
    pub(crate) fn of(program: &[Token<'_>]) -> Alphabet {
        let mut survey = Survey::default();
        survey.program(program);
        Alphabet {
            codes: survey.finish(),
        }
    }

    /// The least interval that holds the same letters as `codes`.
    pub(crate) fn narrow(&self, codes: Interval) -> Option<Interval> {
        let Some(letters) = &self.codes else {
            return Interval::new(codes.low, codes.high.min(char::MAX.into()));
        };
        let first = letters.partition_point(|code| *code < codes.low);
        let inside = &letters[first..letters.partition_point(|code| *code <= codes.high)];
        Interval::new(*inside.first()?, *inside.last()?)
    }
}

impl Survey {
    fn program(&mut self, tokens: &[Token<'_>]) {
        // For each open block, whether the arguments outside it are the tape's characters.
        let (mut outside, mut is_on_tape) = (Vec::new(), false);
        for token in tokens {
            match token.kind {
                Kind::Text => self.characters.extend(token.text.chars()),
                Kind::Directive => self.directive(token, is_on_tape),
                Kind::Opener => {
                    self.directive(token, is_on_tape);
                    outside.push(is_on_tape);
                    is_on_tape |= token.is(Symbol::Loop) && (token.colon || !token.at);
                }
                Kind::Closer => is_on_tape = outside.pop() == Some(true),
                Kind::Separator | Kind::Gap => {}
            }
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn directive(&mut self, directive: &Atom<'_>, is_on_tape: bool) {
        let Some(symbol) = directive.symbol else {
            return;
        };
        match symbol {
            Symbol::Newline | Symbol::FreshLine | Symbol::Continuation => {
                self.characters.extend(['\n'])
            }
            Symbol::Page => self.characters.extend(['\x0c']),
            Symbol::Tilde => self.characters.extend(['~']),
            Symbol::Tabulate => self.characters.extend([' ']),
            Symbol::Call => self.reads_input = true,
            Symbol::Case => self.converts_case = true,
            Symbol::Justify => self.padding(directive),
            syntax::printing_symbols!() => {
                self.padding(directive);
                let copies = symbol == Symbol::Aesthetic
                    || (symbol == Symbol::Character && !directive.colon && !directive.at);
                if !(is_on_tape && copies) {
                    // Names, plurals and lists.
                    self.characters.extend(' '..='~');
                }
            }
            // A program with `~.` is not optimised, and the rest print nothing of their own.
            Symbol::ElasticNewline
            | Symbol::Indent
            | Symbol::OptionalNewline
            | Symbol::Break
            | Symbol::Move
            | Symbol::Crash
            | Symbol::Log
            | Symbol::Loop
            | Symbol::Conditional
            | syntax::closing_symbols!() => {}
        }
    }

    fn padding(&mut self, directive: &Atom<'_>) {
        for parameter in directive.parameters {
            self.characters.insert(' ');
            if let Parameter::Character(fill) = parameter {
                self.characters.insert(*fill);
            }
        }
    }

    fn finish(mut self) -> Option<Vec<u32>> {
        if self.reads_input {
            return None;
        }
        if self.converts_case {
            let both_cases = syntax::parse("~{~(~c~)~:*~:@(~c~)~}").ok()?;
            let converted = evaluate(
                &both_cases,
                &Vec::from_iter(self.characters.iter().copied()),
                u64::MAX,
            )?;
            self.characters.extend(converted.chars());
        }
        Some(self.characters.into_iter().map(u32::from).collect())
    }
}
