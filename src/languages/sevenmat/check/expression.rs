//! Values and places.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::Checker;
use super::types::{Destination, TEXT, is_integer, is_text};
use super::variables::Usage;
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, ExpressionKind as Written, Name};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type};
use crate::source::Span;

/// An expression without its span.
pub(super) type Typed = (ExpressionKind, Type);

/// What a message says of an expression that can be no part of a constant one.
fn run_time_work(written: &Written<'_>) -> Option<&'static str> {
    match written {
        Written::Call(..) => Some("this is a call"),
        Written::Convert(..) => Some("this is a conversion"),
        Written::Array(_) | Written::Record(_) => Some("this is neither an integer nor a string"),
        Written::Index(..) | Written::Slice(..) | Written::Field(..) => {
            Some("this is a part of a value")
        }
        _ => None,
    }
}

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
        let (kind, result) = with_stack(|| self.typed(written, usage))?;
        Some(Expression { kind, result, span })
    }

    fn typed(&mut self, written: &syntax::Expression<'a>, usage: Usage) -> Option<Typed> {
        let span = written.span;
        if let Some(label) = run_time_work(&written.kind) {
            self.require_run_time(span, label)?;
        }
        let integer = |value| Some((ExpressionKind::Integer(value), Type::Flexible));
        match &written.kind {
            Written::Integer(value) => integer(value.clone()),
            Written::Truth(truth) => integer(IBig::from(u8::from(*truth))),
            Written::Text(text) => Some((ExpressionKind::Text(text.clone()), TEXT)),
            Written::Array(_) | Written::Record(_) => self.untyped(written),
            Written::Variable(name) => self.named_value(*name, usage),
            Written::Index(base, index) => self.index(base, index, usage),
            Written::Slice(base, from, to) => self.slice(base, [from.as_deref(), to.as_deref()]),
            Written::Field(base, name) => self.member(base, *name, usage),
            Written::Call(name, arguments) => self.call(*name, arguments, span),
            Written::Reference(place) => self.unwanted_reference(place, span, None),
            Written::Convert(name, target, arguments) => {
                self.conversion(*name, target, arguments, span)
            }
            Written::Not(operand) => {
                let operand = Box::new(self.test(operand)?);
                Some((ExpressionKind::Not(operand), Type::Flexible))
            }
            Written::Negate(operand) => {
                self.prefixed(operand, "`-` takes an integer", ExpressionKind::Negate)
            }
            Written::Complement(operand) => {
                self.prefixed(operand, "`~` takes an integer", ExpressionKind::Complement)
            }
            Written::Conditional(test, yes, no) => self.choice(test, [yes, no], None),
            Written::Chain(first, links) => self.chain(first, links),
            Written::Fault => None,
        }
    }

    fn prefixed(
        &mut self,
        operand: &syntax::Expression<'a>,
        rule: &str,
        operation: fn(Box<Expression>) -> ExpressionKind,
    ) -> Option<Typed> {
        let operand = self.integer(operand, rule)?;
        let result = operand.result.clone();
        Some((operation(Box::new(operand)), result))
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
            Type::Enumeration(_) => "compare it with one of its values, or use `match`",
            Type::Array { .. } | Type::Map { .. } => "test its length, as in `len(list) > 0`",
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
        let Some(base) = self.used_as(base, usage) else {
            self.value_for(index, Destination::UNKNOWN);
            return None;
        };
        let (index, result) = match &base.result {
            Type::Map { key, value } => (
                self.value_for(index, Destination::declared(key, base.span)),
                Type::clone(value),
            ),
            Type::Array { element, .. } => (self.position(index), Type::clone(element)),
            Type::Text { .. } => (self.position(index), TEXT),
            _ => {
                self.value_for(index, Destination::UNKNOWN);
                let rule = "only arrays, strings and maps can be indexed";
                return self.refuse(self.wrong_kind(&base, rule));
            }
        };
        Some((
            ExpressionKind::Index(Box::new(base), Box::new(index?)),
            result,
        ))
    }

    fn position(&mut self, written: &syntax::Expression<'a>) -> Option<Expression> {
        let index = self.value(written)?;
        if is_integer(&index.result) {
            return Some(index);
        }
        let diagnostic = self.wrong_kind(&index, "an index must be an integer");
        self.refuse(match index.result {
            Type::Enumeration(_) => self.with_conversion(diagnostic, &index, &Type::Flexible),
            Type::Text { .. } => {
                diagnostic.hint("a map, such as `Map<Str, Int>`, has strings as keys")
            }
            _ => diagnostic,
        })
    }

    fn slice(
        &mut self,
        base: &syntax::Expression<'a>,
        bounds: [Option<&syntax::Expression<'a>>; 2],
    ) -> Option<Typed> {
        let base = self.value(base);
        let [from, to] = bounds.map(|bound| match bound {
            Some(bound) => self.position(bound).map(Box::new).map(Some),
            None => Some(None),
        });
        let base = base?;
        let result = match &base.result {
            Type::Text { .. } => TEXT,
            Type::Array { element, .. } => Type::Array {
                element: element.clone(),
                length: None,
            },
            _ => {
                return self
                    .refuse(self.wrong_kind(&base, "only arrays and strings can be sliced"));
            }
        };
        Some((ExpressionKind::Slice(Box::new(base), from?, to?), result))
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
        let (position, result) = self.field(structure, name)?;
        (result != Type::Nothing).then(|| (ExpressionKind::Field(Box::new(base), position), result))
    }

    fn no_fields<T>(&mut self, base: &Expression, name: Name<'a>) -> Option<T> {
        let mut diagnostic = self.wrong_kind(base, "only structures have fields");
        if matches!(name.text, "len" | "length" | "size") && !is_integer(&base.result) {
            let call = format!("len({})", self.text(base.span));
            diagnostic = diagnostic.fix("write `len(...)`", base.span.to(name.span), call);
        } else if matches!(base.result, Type::Map { .. }) {
            diagnostic = diagnostic
                .hint("the value of a key is `map[key]`, and `for (K key in map)` visits the keys");
        }
        self.refuse(diagnostic)
    }

    /// Checks what an assignment, `push`, `pop`, `remove` or `ref` changes.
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
                        .hint("build a new string, as in `s[:i] + c + s[i + 1:]`, or keep the characters in a `Str[]`");
                }
                ExpressionKind::Index(base, _) | ExpressionKind::Field(base, _) => base,
                ExpressionKind::Slice(..) => {
                    break Diagnostic::new(codes::NOT_A_PLACE, "a slice cannot be changed").hint(
                        "it is a copy; to replace a part, write `x = x[:i] + part + x[j:];`",
                    );
                }
                ExpressionKind::Integer(_)
                | ExpressionKind::Text(_)
                | ExpressionKind::Enumerator(_) => {
                    break Diagnostic::new(codes::NOT_A_PLACE, "a constant cannot be changed")
                        .hint("keep the value in a variable");
                }
                _ => {
                    break Diagnostic::new(codes::NOT_A_PLACE, "only a variable can be changed")
                        .hint("keep the value in a variable first");
                }
            };
        };
        self.refuse(refusal.at(place.span, "not a place"))
    }
}
