//! Values and places.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::Checker;
use super::names::Usage;
use super::types::{Destination, TEXT, is_integer, is_text};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, ExpressionKind as Written, Name};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type};
use crate::source::Span;

/// An expression without its span.
pub(super) type Typed = (ExpressionKind, Type);

impl<'a> Checker<'a, '_> {
    /// Checks an expression that must give a value.
    pub(super) fn value(&mut self, written: &syntax::Expression<'a>) -> Option<Expression> {
        self.used_as(written, Usage::Read)
    }

    /// Checks an expression that may be a call of a function without a result.
    pub(super) fn expression(&mut self, written: &syntax::Expression<'a>) -> Option<Expression> {
        self.any_used_as(written, Usage::Read)
    }

    fn used_as(&mut self, written: &syntax::Expression<'a>, usage: Usage) -> Option<Expression> {
        let value = self.any_used_as(written, usage)?;
        match value.kind {
            ExpressionKind::Call(function, _) if value.result == Type::Nothing => {
                self.no_result(self.function_syntax(function).name, value.span)
            }
            _ => Some(value),
        }
    }

    fn no_result<T>(&mut self, function: Name<'a>, call: Span) -> Option<T> {
        let title = format!("`{}` returns nothing", function.text);
        self.refuse(
            Diagnostic::new(codes::WRONG_KIND, title)
                .at(call, "a value is needed here")
                .related(function.span, "this has no `->` and result type"),
        )
    }

    fn any_used_as(
        &mut self,
        written: &syntax::Expression<'a>,
        usage: Usage,
    ) -> Option<Expression> {
        let span = written.span;
        let (kind, result) = with_stack(|| self.typed(&written.kind, span, usage))?;
        Some(Expression { kind, result, span })
    }

    fn typed(&mut self, written: &Written<'a>, span: Span, usage: Usage) -> Option<Typed> {
        let integer = |value| Some((ExpressionKind::Integer(value), Type::Flexible));
        match written {
            Written::Integer(value) => integer(value.clone()),
            Written::Truth(truth) => integer(IBig::from(u8::from(*truth))),
            Written::Text(text) => Some((ExpressionKind::Text(text.clone()), TEXT)),
            Written::Array(elements) => self.untyped_array(elements, span),
            Written::Variable(name) => {
                let (variable, kind) = self.variable(*name, usage)?;
                Some((ExpressionKind::Variable(variable), kind))
            }
            Written::Index(base, index) => self.index(base, index, usage),
            Written::Field(base, name) => self.member(base, *name, usage),
            Written::Call(name, arguments) => self.call(*name, arguments, span),
            Written::Convert(name, target, arguments) => {
                self.conversion(*name, target, arguments, span)
            }
            Written::Not(operand) => {
                let operand = Box::new(self.test(operand)?);
                Some((ExpressionKind::Not(operand), Type::Flexible))
            }
            Written::Negate(operand) => {
                let operand = self.integer(operand, "`-` takes an integer")?;
                let result = operand.result.clone();
                Some((ExpressionKind::Negate(Box::new(operand)), result))
            }
            Written::Chain(first, links) => self.chain(first, links),
            Written::Fault => None,
        }
    }

    pub(super) fn integer(
        &mut self,
        written: &syntax::Expression<'a>,
        rule: &str,
    ) -> Option<Expression> {
        let value = self.value(written)?;
        self.require(value, is_integer, rule)
    }

    /// Checks a value that is taken as true or false.
    pub(super) fn test(&mut self, written: &syntax::Expression<'a>) -> Option<Expression> {
        let value = self.value(written)?;
        self.as_test(value)
    }

    pub(super) fn as_test(&mut self, value: Expression) -> Option<Expression> {
        let hint = match value.result {
            Type::Flexible | Type::Integer { .. } => return Some(value),
            Type::Text { .. } => r#"compare it, as in `text != ""`"#,
            Type::Array { .. } => "test its length, as in `len(list) > 0`",
            _ => "test one of its fields",
        };
        self.refuse(
            self.wrong_kind(&value, "a test must be an integer")
                .hint(hint),
        )
    }

    fn index(
        &mut self,
        base: &syntax::Expression<'a>,
        index: &syntax::Expression<'a>,
        usage: Usage,
    ) -> Option<Typed> {
        let base = self.used_as(base, usage);
        let index = self.integer(index, "an index must be an integer");
        let base = base?;
        let result = match &base.result {
            Type::Array { element, .. } => Type::clone(element),
            Type::Text { .. } => TEXT,
            _ => {
                let rule = "only arrays and strings can be indexed";
                return self.refuse(self.wrong_kind(&base, rule));
            }
        };
        Some((
            ExpressionKind::Index(Box::new(base), Box::new(index?)),
            result,
        ))
    }

    fn member(
        &mut self,
        base: &syntax::Expression<'a>,
        name: Name<'a>,
        usage: Usage,
    ) -> Option<Typed> {
        let base = self.used_as(base, usage)?;
        let Type::Structure(structure) = base.result else {
            return self.no_fields(&base, name);
        };
        let position = self.field(structure, name)?;
        let result = self.program.structures[structure.0].fields[position]
            .kind
            .clone();
        (result != Type::Nothing).then(|| (ExpressionKind::Field(Box::new(base), position), result))
    }

    fn no_fields<T>(&mut self, base: &Expression, name: Name<'a>) -> Option<T> {
        let mut diagnostic = self.wrong_kind(base, "only structures have fields");
        if matches!(name.text, "len" | "length" | "size") && !is_integer(&base.result) {
            let call = format!("len({})", &self.tree.text[base.span.range()]);
            diagnostic = diagnostic.fix("write `len(...)`", base.span.to(name.span), call);
        }
        self.refuse(diagnostic)
    }

    /// Checks what an assignment, `push` or `pop` changes.
    pub(super) fn place(
        &mut self,
        written: &syntax::Expression<'a>,
        usage: Usage,
    ) -> Option<Expression> {
        let place = self.used_as(written, usage)?;
        let mut part = &place;
        let refusal = loop {
            part = match &part.kind {
                ExpressionKind::Variable(_) => return Some(place),
                ExpressionKind::Index(base, _) if is_text(&base.result) => {
                    let title = "a character of a string cannot be changed";
                    break Diagnostic::new(codes::NOT_A_PLACE, title)
                        .hint("build a new string with `+`, or keep the characters in a `Str[]`");
                }
                ExpressionKind::Index(base, _) | ExpressionKind::Field(base, _) => base,
                _ => {
                    break Diagnostic::new(codes::NOT_A_PLACE, "only a variable can be changed")
                        .hint("keep the value in a variable first");
                }
            };
        };
        self.refuse(refusal.at(place.span, "not a place"))
    }

    fn untyped_array(&mut self, elements: &[syntax::Expression<'a>], span: Span) -> Option<Typed> {
        self.values_in_error(elements);
        self.refuse(
            Diagnostic::new(codes::BAD_ARRAY, "the type of this array is not known")
                .at(span, "nothing here gives it a type")
                .hint("put it in a variable first, as in `Int[] values = [1, 2];`"),
        )
    }

    /// Checks values whose destination is wrong, for the errors inside them.
    pub(super) fn values_in_error(&mut self, values: &[syntax::Expression<'a>]) {
        for value in values {
            self.value_for(value, Destination::UNKNOWN);
        }
    }

    pub(super) fn array(
        &mut self,
        elements: &[syntax::Expression<'a>],
        span: Span,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        let Type::Array { element, length } = destination.kind else {
            with_stack(|| self.values_in_error(elements));
            return self.misplaced_array(span, "an array", destination);
        };
        let has_wrong_length = length.is_some_and(|length| length as usize != elements.len());
        // Rows and columns that are swapped are one mistake, not one for each row.
        let inner = match **element {
            Type::Array { .. } if has_wrong_length => Destination::UNKNOWN,
            _ => Destination {
                kind: element,
                ..destination
            },
        };
        let check = |value| with_stack(|| self.value_for(value, inner));
        let values: Vec<_> = elements.iter().map(check).collect();
        if has_wrong_length {
            let plural = if values.len() == 1 { "" } else { "s" };
            let found = format!("{} element{plural}", values.len());
            return self.misplaced_array(span, &found, destination);
        }
        Some(Expression {
            kind: ExpressionKind::Array(values.into_iter().collect::<Option<_>>()?),
            result: destination.kind.clone(),
            span,
        })
    }

    fn misplaced_array<T>(
        &mut self,
        span: Span,
        found: &str,
        destination: Destination<'_>,
    ) -> Option<T> {
        let wanted = Some(destination.kind).filter(|wanted| **wanted != Type::Nothing)?;
        let title = format!("expected {}, found {found}", self.describe(wanted));
        let diagnostic = Diagnostic::new(codes::BAD_ARRAY, title).at(span, found);
        let diagnostic = self.with_cause(diagnostic, destination);
        self.refuse(match wanted {
            Type::Structure(_) => diagnostic.hint("a structure's fields are set one by one"),
            Type::Array { element, .. } if matches!(**element, Type::Array { .. }) => {
                diagnostic.note("the last brackets are the outermost: `Int[3][2]` is two `Int[3]`")
            }
            _ => diagnostic,
        })
    }
}
