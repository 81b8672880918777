//! The values that take their type from where they stand: `[...]` and `{...}`.

use rustc_hash::FxHashMap;
use sixmat_runtime::stack::with_stack;

use super::Checker;
use super::types::Destination;
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, ExpressionKind as Written, Name};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, StructureId, Type};
use crate::source::Span;

type Entries<'a> = [(Name<'a>, syntax::Expression<'a>)];

/// Whether a value has no type of its own.
pub(super) fn needs_type(mut written: &syntax::Expression<'_>) -> bool {
    while let Written::Conditional(_, first, _) = &written.kind {
        written = first;
    }
    matches!(written.kind, Written::Array(_) | Written::Record(_))
}

impl<'a> Checker<'a, '_> {
    /// Checks a value, which takes the type of `destination` only if it has none of its own.
    pub(super) fn value_near(
        &mut self,
        written: &syntax::Expression<'a>,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        let span = written.span;
        with_stack(|| match &written.kind {
            Written::Array(elements) => self.array(elements, span, destination),
            Written::Record(entries) => self.record(entries, span, destination),
            Written::Conditional(test, yes, no) => {
                let (kind, result) = self.choice(test, [yes, no], Some(destination))?;
                Some(Expression { kind, result, span })
            }
            _ => self.value(written),
        })
    }

    /// Refuses a `[...]` or `{...}` that nothing gives a type.
    pub(super) fn untyped<T>(&mut self, written: &syntax::Expression<'a>) -> Option<T> {
        self.value_near(written, Destination::UNKNOWN);
        let (what, example) = match written.kind {
            Written::Array(_) => ("array", "Int[] values = [1, 2];"),
            _ => ("structure", "struct point p = { x: 1 };"),
        };
        self.refuse(
            Diagnostic::new(
                codes::BAD_ARRAY,
                format!("the type of this {what} is not known"),
            )
            .at(written.span, "nothing here gives it a type")
            .hint(format!("put it in a variable first, as in `{example}`")),
        )
    }

    fn record(
        &mut self,
        entries: &Entries<'a>,
        span: Span,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        let kind = match destination.kind {
            Type::Structure(structure) => self.fields(*structure, entries)?,
            Type::Map { .. } if entries.is_empty() => ExpressionKind::EmptyMap,
            _ => {
                for (_, value) in entries {
                    self.value_for(value, Destination::UNKNOWN);
                }
                let found = if entries.is_empty() {
                    "`{}`"
                } else {
                    "a structure"
                };
                return self.misplaced(span, found, destination);
            }
        };
        let result = destination.kind.clone();
        Some(Expression { kind, result, span })
    }

    fn fields(&mut self, structure: StructureId, entries: &Entries<'a>) -> Option<ExpressionKind> {
        let (mut values, mut given) = (Vec::new(), FxHashMap::default());
        for (name, value) in entries {
            if let Some(first) = given.insert(name.text, name.span) {
                self.report(
                    Diagnostic::new(
                        codes::NAME_TAKEN,
                        format!("the field `{}` is given twice", name.text),
                    )
                    .at(name.span, "given again here")
                    .related(first, "first given here"),
                );
            }
            let field = self.field(structure, *name);
            let destination = field.as_ref().map_or(Destination::UNKNOWN, |field| {
                Destination::declared(&field.1, name.span)
            });
            let value = self.value_for(value, destination);
            values.push(field.map(|field| field.0).zip(value));
        }
        values
            .into_iter()
            .collect::<Option<_>>()
            .map(ExpressionKind::Structure)
    }

    /// Checks values whose destination is wrong, for the errors inside them.
    pub(super) fn values_in_error(&mut self, values: &[syntax::Expression<'a>]) {
        for value in values {
            self.value_for(value, Destination::UNKNOWN);
        }
    }

    fn array(
        &mut self,
        elements: &[syntax::Expression<'a>],
        span: Span,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        let Type::Array { element, length } = destination.kind else {
            self.values_in_error(elements);
            return self.misplaced(span, "an array", destination);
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
        let check = |value| self.value_for(value, inner);
        let values: Vec<_> = elements.iter().map(check).collect();
        if has_wrong_length {
            let plural = if values.len() == 1 { "" } else { "s" };
            let found = format!("{} element{plural}", values.len());
            return self.misplaced(span, &found, destination);
        }
        Some(Expression {
            kind: ExpressionKind::Array(values.into_iter().collect::<Option<_>>()?),
            result: destination.kind.clone(),
            span,
        })
    }

    fn misplaced<T>(&mut self, span: Span, found: &str, destination: Destination<'_>) -> Option<T> {
        let wanted = Some(destination.kind).filter(|wanted| **wanted != Type::Nothing)?;
        let title = format!("expected {}, found {found}", self.describe(wanted));
        let diagnostic = Diagnostic::new(codes::BAD_ARRAY, title).at(span, found);
        let diagnostic = self.with_cause(diagnostic, destination);
        self.refuse(match wanted {
            Type::Structure(_) => diagnostic.hint("a structure is written `{ field: value, ... }`"),
            Type::Map { .. } => {
                diagnostic.hint("a map starts as `{}`, and gets its keys from `map[key] = value;`")
            }
            Type::Array { .. } if found == "`{}`" => {
                diagnostic.fix("an empty list is `[]`", span, "[]")
            }
            Type::Array { element, .. } if matches!(**element, Type::Array { .. }) => {
                diagnostic.note("the last brackets are the outermost: `Int[3][2]` is two `Int[3]`")
            }
            _ => diagnostic,
        })
    }
}
