//! Which types fit where, and how messages speak of them.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Program, Type};
use crate::languages::sevenmat::{codes, syntax};
use crate::source::Span;

pub(super) const TEXT: Type = Type::Text { limit: None };

pub(super) fn is_integer(kind: &Type) -> bool {
    matches!(kind, Type::Flexible | Type::Integer { .. })
}

pub(super) fn is_text(kind: &Type) -> bool {
    matches!(kind, Type::Text { .. })
}

/// Whether a type is an integer, a string or an enumeration.
pub(super) fn is_scalar(kind: &Type) -> bool {
    is_integer(kind) || is_text(kind) || matches!(kind, Type::Enumeration(_))
}

pub(super) fn is_list(kind: &Type) -> bool {
    matches!(kind, Type::Array { length: None, .. })
}

/// Whether a value of the type `found` may be stored in a `wanted`.
pub(super) fn is_assignable(found: &Type, wanted: &Type) -> bool {
    found == wanted
        || *found == Type::Flexible && is_integer(wanted)
        || is_text(found) && is_text(wanted)
}

/// `value` with exactly the type `wanted`, to which it is assignable.
pub(super) fn converted(value: Expression, wanted: &Type) -> Expression {
    if value.result == *wanted {
        return value;
    }
    Expression {
        span: value.span,
        result: wanted.clone(),
        kind: ExpressionKind::Convert(Box::new(value)),
    }
}

/// A type as a program writes it. A flexible integer, which has no name, is given as `Int`.
pub(crate) fn type_name(program: &Program, kind: &Type) -> String {
    let (mut suffixes, mut base) = (Vec::new(), kind);
    while let Type::Array { element, length } = base {
        suffixes.push(length.map_or("[]".to_owned(), |length| format!("[{length}]")));
        base = element;
    }
    let mut name = match *base {
        Type::Flexible => "Int".to_owned(),
        Type::Integer { radix, digits } => match digits {
            None if radix == 10 => "Int".to_owned(),
            None => format!("Int{radix}"),
            Some(digits) => format!("Int{radix}_{digits}"),
        },
        Type::Text { limit } => limit.map_or("Str".to_owned(), |limit| format!("Str_{limit}")),
        Type::Structure(structure) => format!("struct {}", program.structures[structure.0].name),
        Type::Enumeration(id) => format!("enum {}", program.enumerations[id.0].name),
        Type::Map { ref key, ref value } => format!(
            "Map<{}, {}>",
            type_name(program, key),
            type_name(program, value)
        ),
        Type::Array { .. } | Type::Nothing => "?".to_owned(),
    };
    name.extend(suffixes.into_iter().rev());
    name
}

/// Where a value goes.
#[derive(Clone, Copy)]
pub(super) struct Destination<'a> {
    /// [`Type::Nothing`] if an error hides it.
    pub(super) kind: &'a Type,
    /// The text that asks for that type.
    pub(super) cause: Option<Span>,
}

impl<'a> Destination<'a> {
    pub(super) const UNKNOWN: Destination<'static> = Destination {
        kind: &Type::Nothing,
        cause: None,
    };

    pub(super) fn declared(kind: &'a Type, cause: Span) -> Self {
        let cause = Some(cause);
        Destination { kind, cause }
    }
}

impl<'a> Checker<'a, '_> {
    /// A type in a sentence.
    pub(super) fn describe(&self, kind: &Type) -> String {
        match kind {
            Type::Flexible => "an integer".to_owned(),
            _ => format!("`{}`", type_name(&self.program, kind)),
        }
    }

    pub(super) fn this_is(&self, value: &Expression) -> String {
        format!("this is {}", self.describe(&value.result))
    }

    /// Checks a value, and gives it exactly the type of its destination.
    pub(super) fn value_for(
        &mut self,
        value: &syntax::Expression<'a>,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        let value = self.value_near(value, destination)?;
        self.assigned(value, destination)
    }

    /// Gives a checked value exactly the type of its destination.
    pub(super) fn assigned(
        &mut self,
        value: Expression,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        match is_assignable(&value.result, destination.kind) {
            true => Some(converted(value, destination.kind)),
            false => self.misfit(&value, destination),
        }
    }

    pub(super) fn misfit<T>(
        &mut self,
        value: &Expression,
        destination: Destination<'_>,
    ) -> Option<T> {
        let wanted = Some(destination.kind).filter(|wanted| **wanted != Type::Nothing)?;
        let found = self.describe(&value.result);
        let title = format!("expected {}, found {found}", self.describe(wanted));
        let diagnostic =
            Diagnostic::new(codes::MISMATCH, title).at(value.span, self.this_is(value));
        let diagnostic = self.with_cause(diagnostic, destination);
        self.refuse(self.with_conversion(diagnostic, value, wanted))
    }

    pub(super) fn with_cause(
        &self,
        diagnostic: Diagnostic,
        destination: Destination<'_>,
    ) -> Diagnostic {
        let label = format!("this asks for {}", self.describe(destination.kind));
        match destination.cause {
            Some(cause) => diagnostic.related(cause, label),
            None => diagnostic,
        }
    }

    /// Adds the fix that converts `value` to `wanted`, if there is such a conversion.
    pub(super) fn with_conversion(
        &self,
        diagnostic: Diagnostic,
        value: &Expression,
        wanted: &Type,
    ) -> Diagnostic {
        match (&value.result, wanted) {
            (
                Type::Array { element, .. },
                Type::Array {
                    element: other,
                    length: None,
                },
            ) if element == other => {
                let end = Span {
                    start: value.span.end,
                    ..value.span
                };
                return diagnostic.fix("a slice of an array is a list", end, "[:]");
            }
            (Type::Array { .. }, Type::Array { .. }) => {
                return diagnostic.hint("arrays must match exactly; copy the elements in a loop");
            }
            (found, Type::Enumeration(id)) if !matches!(found, Type::Enumeration(_)) => {
                let first = self.program.enumerations[id.0].values.first();
                return first.into_iter().fold(diagnostic, |diagnostic, first| {
                    diagnostic.hint(format!("write one of its values, such as `{first}`"))
                });
            }
            (found, _) if is_scalar(found) && (is_integer(wanted) || is_text(wanted)) => {}
            _ => return diagnostic,
        }
        let name = type_name(&self.program, if is_text(wanted) { &TEXT } else { wanted });
        let source = self.text(value.span);
        let hint = format!("convert it with `{name}(...)`");
        diagnostic.fix(hint, value.span, format!("{name}({source})"))
    }

    /// Lets `value` through if its type `fits`. The `rule` says what would.
    pub(super) fn require(
        &mut self,
        value: Expression,
        fits: fn(&Type) -> bool,
        rule: &str,
    ) -> Option<Expression> {
        if fits(&value.result) {
            return Some(value);
        }
        self.refuse(self.wrong_kind(&value, rule))
    }

    pub(super) fn wrong_kind(&self, value: &Expression, rule: &str) -> Diagnostic {
        Diagnostic::new(codes::WRONG_KIND, rule).at(value.span, self.this_is(value))
    }
}
