//! What a program needs of the C around it.

use std::collections::BTreeSet;

use super::Refusal;
use crate::io::Reader;
use crate::semantics::characters::{to_lower, to_upper};
use crate::stack::with_stack;
use crate::syntax::{Directive, Node, Parameter, Sequence, Span, Symbol};

#[derive(Default)]
pub(super) struct Survey {
    pub reads: bool,
    /// The first directive that prints characters in Lisp syntax.
    pub lisp_syntax: Option<Span>,
    /// How many clauses its `~<` have in all.
    pub clauses: usize,
    /// The characters beyond ASCII that it names, in both their cases.
    others: BTreeSet<char>,
}

impl Survey {
    pub fn of(tree: &Sequence) -> Result<Survey, Refusal> {
        let mut survey = Survey::default();
        survey.add_sequence(tree)?;
        match survey.lisp_syntax.filter(|_| survey.reads) {
            Some(span) => Err(Refusal {
                reason: "reads input and prints characters in Lisp syntax",
                span,
            }),
            None => Ok(survey),
        }
    }

    pub fn is_ascii(&self) -> bool {
        !self.reads && self.others.is_empty()
    }

    /// Every character that a tape could hold, in order.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let last = if self.reads { char::MAX } else { '\x7f' };
        ('\0'..=last).chain(
            self.others
                .iter()
                .copied()
                .filter(move |&other| other > last),
        )
    }

    fn add_sequence(&mut self, sequence: &Sequence) -> Result<(), Refusal> {
        for node in sequence.iter() {
            match node {
                Node::Text(text) => text.text.chars().for_each(|character| self.add(character)),
                Node::Directive(directive) => self.add_directive(directive)?,
                Node::Block(block) => {
                    self.add_directive(&block.open)?;
                    if block.open.symbol == Symbol::Justify {
                        self.clauses += block.clauses.len();
                    }
                    for clause in &block.clauses {
                        with_stack(|| self.add_sequence(&clause.body))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn add_directive(&mut self, directive: &Directive) -> Result<(), Refusal> {
        for parameter in directive.parameters.iter() {
            if let Parameter::Character(character) = *parameter {
                self.add(character);
            }
        }
        if is_in_lisp_syntax(directive) {
            self.lisp_syntax.get_or_insert(directive.span);
        }
        match reader_of(directive) {
            Some(Reader::Object | Reader::ObjectPreservingWhitespace) => Err(Refusal {
                reason: "reads Lisp objects",
                span: directive.span,
            }),
            reader => {
                self.reads |= reader.is_some();
                Ok(())
            }
        }
    }

    fn add(&mut self, character: char) {
        if !character.is_ascii() {
            self.others
                .extend([character, to_lower(character), to_upper(character)]);
        }
    }
}

pub(super) fn reader_of(directive: &Directive) -> Option<Reader> {
    let name = directive.suffix();
    Reader::named(name.filter(|_| directive.symbol == Symbol::Call)?)
}

pub(super) fn is_in_lisp_syntax(directive: &Directive) -> bool {
    match directive.symbol {
        Symbol::Character => directive.at && !directive.colon,
        symbol => matches!(symbol, Symbol::Standard | Symbol::Write),
    }
}
