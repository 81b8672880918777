//! The characters that can ever be on the tape of a program that starts from the empty one.

use std::collections::BTreeSet;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self, Directive, Node, Parameter, Symbol};

use super::evaluate::evaluate;
use super::interval::Interval;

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
    pub(crate) fn of(program: &[Node]) -> Alphabet {
        let mut survey = Survey::default();
        survey.nodes(program, false);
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
    fn nodes(&mut self, nodes: &[Node], is_on_tape: bool) {
        for node in nodes {
            match node {
                Node::Text(text) => self.characters.extend(text.text.chars()),
                Node::Directive(directive) => self.directive(directive, is_on_tape),
                Node::Block(block) => {
                    let open = &block.open;
                    self.directive(open, is_on_tape);
                    let enters_list = open.symbol == Symbol::Loop && (open.colon || !open.at);
                    for clause in &block.clauses {
                        with_stack(|| self.nodes(&clause.body, is_on_tape || enters_list));
                    }
                }
            }
        }
    }

    fn directive(&mut self, directive: &Directive, is_on_tape: bool) {
        match directive.symbol {
            Symbol::Newline | Symbol::FreshLine | Symbol::Continuation => {
                self.characters.extend(['\n'])
            }
            Symbol::Page => self.characters.extend(['\x0c']),
            Symbol::Tilde => self.characters.extend(['~']),
            Symbol::Tabulate => self.characters.extend([' ']),
            Symbol::Call => self.reads_input = true,
            Symbol::Case => self.converts_case = true,
            Symbol::Justify => self.padding(directive),
            symbol if symbol.prints_argument() => {
                self.padding(directive);
                let copies = symbol == Symbol::Aesthetic
                    || (symbol == Symbol::Character && !directive.colon && !directive.at);
                if !(is_on_tape && copies) {
                    // Names, plurals and lists.
                    self.characters.extend(' '..='~');
                }
            }
            _ => {}
        }
    }

    fn padding(&mut self, directive: &Directive) {
        for parameter in directive.parameters.iter() {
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
