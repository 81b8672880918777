//! The first line of a cell, which holds all of its values.

use pest::Parser as _;

use super::{Grammar, NESTING_LIMIT, Parsed, Parser, Rule, too_deep};
use crate::diagnostic::Diagnostic;
use crate::languages::matrexp::codes;
use crate::languages::matrexp::syntax::{Atom, Cell, Notation, Value};
use crate::languages::support::counted;
use crate::source::Span;

impl Parser<'_> {
    /// Reads a cell, and the whitespace after it.
    pub(super) fn cell(&mut self) -> Parsed<Cell> {
        self.skip_space();
        match self.peek() {
            Some(b'|' | b']') | None => return Ok(Cell::Empty),
            Some(b'$') => return Ok(Cell::Extension(vec![self.free_text()])),
            Some(_) => {}
        }
        let matrices_before = self.matrices.len();
        let (values, lacks_value) = self.values()?;
        let expected = match values.len() {
            _ if lacks_value => "a value",
            2 => "`:` and the value for a condition that is not positive",
            _ if !matches!(self.peek(), Some(b'|' | b'[' | b']') | None) => "the end of the cell",
            _ => return Ok(cell_of(values)),
        };
        let error = self.cell_error(expected, lacks_value);
        // Without matrices the cell has no later lines, so the rest of the drawing still makes sense.
        match self.rest().find(['|', ']', '[', '(']) {
            Some(length)
                if self.matrices.len() == matrices_before
                    && self.rest()[length..].starts_with(['|', ']']) =>
            {
                self.offset += length;
                self.report(error).map(|()| Cell::Empty)
            }
            _ => Err(error.into()),
        }
    }

    /// Reads as many values as follow the grammar, and says whether another had to follow.
    fn values(&mut self) -> Parsed<(Vec<Value>, bool)> {
        let (mut values, mut prints) = (Vec::new(), Vec::new());
        let Some(cell) = Grammar::parse(Rule::cell, self.rest())
            .into_iter()
            .flatten()
            .next()
        else {
            return Ok((values, true));
        };
        let start = self.offset;
        self.offset += cell.as_str().len();
        for token in cell.into_inner() {
            let span = Span::new(
                self.file,
                start + token.as_span().start()..start + token.as_span().end(),
            );
            let atom = match token.as_rule() {
                Rule::number => Atom::Number,
                Rule::border => Atom::Matrix(self.open(span)?),
                Rule::argument => self.argument(span)?,
                Rule::itself => Atom::Itself,
                Rule::read_character => Atom::Read(Notation::Character),
                Rule::read_number => Atom::Read(Notation::Decimal),
                Rule::print_character | Rule::print_number if prints.len() == NESTING_LIMIT => {
                    return Err(too_deep(span, "`O` and `o`"));
                }
                rule @ (Rule::print_character | Rule::print_number) => {
                    prints.push(if rule == Rule::print_number {
                        Notation::Decimal
                    } else {
                        Notation::Character
                    });
                    continue;
                }
                Rule::missing => {
                    self.offset = span.start as usize;
                    return Ok((values, true));
                }
                _ => continue,
            };
            values.push(Value {
                prints: std::mem::take(&mut prints).into(),
                atom,
                span,
            });
        }
        Ok((values, false))
    }

    /// Finds the matrix that a `V` names, and notes that those in between depend on it.
    fn argument(&mut self, span: Span) -> Parsed<Atom> {
        let level = self.text[span.range()][1..].parse().unwrap_or(usize::MAX);
        if !(1..=self.path.len()).contains(&level) {
            let label = match level {
                0 => "levels count from 1".to_owned(),
                _ => format!(
                    "this is inside only {}",
                    counted(self.path.len() as u64, "matrix", "matrices")
                ),
            };
            let error = Diagnostic::new(codes::NO_SUCH_ARGUMENT, "this `V` names no matrix")
                .at(span, label)
                .note("`V1` is the argument of the matrix that it is written in, and `V2` that of the next one out");
            return self.report(error).map(|()| Atom::Number);
        }
        let (outer, inner) = self.path.split_at(self.path.len() - level + 1);
        let owner = outer[outer.len() - 1];
        self.matrices[owner].argument_use.get_or_insert(span);
        for &matrix in inner {
            let captures = &mut self.matrices[matrix].captures;
            *captures = Some(owner).max(*captures);
        }
        Ok(Atom::Argument(owner))
    }

    fn cell_error(&self, expected: &str, lacks_value: bool) -> Diagnostic {
        if self.peek() == Some(b'?') && !lacks_value {
            return Diagnostic::new(
                codes::NESTED_CONDITIONAL,
                "a conditional cannot be directly inside another",
            )
            .at(
                Span::new(self.file, self.offset..self.offset + 1),
                "this starts a second conditional in the cell",
            )
            .hint("put the inner conditional in a matrix of its own");
        }
        let error = self.unexpected(codes::MALFORMED_CELL, expected);
        match self.peek() {
            Some(b'$') => error.note("`$` has a meaning only at the start of a cell"),
            Some(b'V' | b'v') if lacks_value => error.hint("an argument is `V` and a level, such as `V1`"),
            Some(b'(') if lacks_value => error.hint("a nested matrix starts with a border such as `(=======)`"),
            Some(b'+' | b'-' | b'.' | b',' | b'e' | b'E') => error.hint("a number looks like `5`, `-5`, `0.25` or `.5`"),
            _ if lacks_value => {
                error.note("a value is a number, a matrix, `V1`, `!`, `I`, `i`, or `O` or `o` and another value")
            }
            _ => error.note("a cell holds one value, or a conditional `a ? b : c`"),
        }
    }
}

fn cell_of(values: Vec<Value>) -> Cell {
    match <[Value; 3]>::try_from(values) {
        Ok(parts) => Cell::Conditional(Box::new(parts)),
        Err(mut values) => values.pop().map_or(Cell::Empty, Cell::Value),
    }
}
