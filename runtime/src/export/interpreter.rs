//! The program as the tables that the library's interpreter walks.

use super::effects::{modifiers, reading, spelling, value};
use super::literal::{self, initializer};
use super::survey::reader_of;
use crate::ir::effect::Operand;
use crate::semantics::value::Value;
use crate::stack::with_stack;
use crate::syntax::{Directive, Node, Parameter, Sequence, Symbol};

/// The call that runs a whole lifetime, and gives the end of what it printed.
pub(super) const INTERPRETING: &str = "interpret(all_tokens, all_operands)";

/// The definitions of `all_tokens` and `all_operands`.
pub(super) fn tokens(tree: &Sequence) -> String {
    let mut tables = Tables::default();
    tables.operands.push(operand(Parameter::Omitted));
    tables.add(None, &[]);
    tables.add_sequence(tree);
    tables.tokens[0].link = tables.add(None, &[]);
    let row = |token: &Token<'_>| {
        let (symbol, colon, at) = token
            .directive
            .map_or(('\0', false, false), |it| (symbol_of(it), it.colon, it.at));
        let printer = token.directive.filter(|it| it.symbol.prints_argument());
        format!(
            "{{{}, {}, {}, {}, {}, {}, {}}}",
            literal::cell(symbol),
            modifiers(colon, at),
            token.first,
            token.count,
            token.link,
            printer.map_or("NULL", spelling),
            token.directive.and_then(reader_of).map_or("NULL", reading)
        )
    };
    format!(
        "static const struct token all_tokens[] = {};\n\nstatic const struct operand all_operands[] = {};\n\n",
        initializer(tables.tokens.iter().map(row), 4),
        initializer(tables.operands, 4)
    )
}

struct Token<'a> {
    /// `None` for text.
    directive: Option<&'a Directive>,
    first: usize,
    count: usize,
    link: usize,
}

#[derive(Default)]
struct Tables<'a> {
    tokens: Vec<Token<'a>>,
    operands: Vec<String>,
}

impl<'a> Tables<'a> {
    fn add_sequence(&mut self, sequence: &'a Sequence) {
        for node in sequence.iter() {
            match node {
                Node::Text(text) => {
                    self.add(
                        None,
                        &Vec::from_iter(text.text.chars().map(Parameter::Character)),
                    );
                }
                Node::Directive(directive) => {
                    self.add(Some(directive), &directive.parameters);
                }
                Node::Block(block) => {
                    let mut bracket = self.add(Some(&block.open), &block.open.parameters);
                    for clause in &block.clauses {
                        with_stack(|| self.add_sequence(&clause.body));
                        let end = self.add(Some(&clause.end), &clause.end.parameters);
                        self.tokens[std::mem::replace(&mut bracket, end)].link = end;
                    }
                }
            }
        }
    }

    fn add(&mut self, directive: Option<&'a Directive>, operands: &[Parameter]) -> usize {
        self.tokens.push(Token {
            directive,
            first: self.operands.len(),
            count: operands.len(),
            link: 0,
        });
        self.operands.extend(operands.iter().copied().map(operand));
        self.tokens.len() - 1
    }
}

fn operand(parameter: Parameter) -> String {
    let (source, known) = match parameter {
        Parameter::Omitted => ("0", Value::Nil),
        Parameter::Integer(integer) => ("0", Value::Integer(integer)),
        Parameter::Character(character) => ("0", Value::Character(character)),
        Parameter::NextArgument => ("'v'", Value::Nil),
        Parameter::Remaining => ("'#'", Value::Nil),
    };
    format!("{{{source}, {}}}", value(Operand::Known(known), 0))
}

/// The directive's symbol, or `?` if it crashes whenever it is reached.
fn symbol_of(directive: &Directive) -> char {
    let most_parameters = match directive.symbol {
        Symbol::Log => return '?',
        Symbol::Call if reader_of(directive).is_none() => return '?',
        Symbol::Call | Symbol::Continuation | Symbol::Separator => usize::MAX,
        Symbol::Justify => 4,
        Symbol::Break => 3,
        Symbol::Tabulate => 2,
        Symbol::Case | Symbol::OptionalNewline => 0,
        symbol => symbol.printing_parameters().unwrap_or(1),
    };
    match directive.parameters.len() <= most_parameters {
        true => directive.symbol.character(),
        false => '?',
    }
}
