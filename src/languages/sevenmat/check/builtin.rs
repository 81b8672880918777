//! The functions that every program has, and their calls.

use super::call::{Arguments, argument_count};
use super::expression::Typed;
use super::types::{Destination, TEXT, is_integer, is_text};
use super::variables::Usage;
use super::{Checker, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Name};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, StatementKind, Type};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Length,
    Push,
    Pop,
    Ord,
    Chr,
    ReadLine,
    ReadCharacter,
    ReadAll,
    Has,
    Remove,
    Fail,
    Assert,
}

impl Builtin {
    pub(crate) const ALL: [Builtin; 12] = [
        Builtin::Length,
        Builtin::Push,
        Builtin::Pop,
        Builtin::Ord,
        Builtin::Chr,
        Builtin::ReadLine,
        Builtin::ReadCharacter,
        Builtin::ReadAll,
        Builtin::Has,
        Builtin::Remove,
        Builtin::Fail,
        Builtin::Assert,
    ];

    pub(crate) fn named(name: &str) -> Option<Builtin> {
        Self::ALL.into_iter().find(|builtin| builtin.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        self.usage().split('(').next().unwrap_or_default()
    }

    /// A call of it, with a word for each argument.
    pub(crate) fn usage(self) -> &'static str {
        match self {
            Builtin::Length => "len(value)",
            Builtin::Push => "push(list, value)",
            Builtin::Pop => "pop(list)",
            Builtin::Ord => "ord(character)",
            Builtin::Chr => "chr(code)",
            Builtin::ReadLine => "read_line()",
            Builtin::ReadCharacter => "read_char()",
            Builtin::ReadAll => "read_all()",
            Builtin::Has => "has(map, key)",
            Builtin::Remove => "remove(map, key)",
            Builtin::Fail => "fail(text)",
            Builtin::Assert => "assert(test)",
        }
    }

    /// Whether no function may take its name. A program's own function wins over any other.
    pub(crate) fn is_reserved(self) -> bool {
        use Builtin::*;
        !matches!(self, ReadAll | Has | Remove | Fail | Assert)
    }

    pub(super) fn has_result(self) -> bool {
        use Builtin::*;
        !matches!(self, Push | Remove | Fail | Assert)
    }

    fn parameter_count(self) -> usize {
        use Builtin::*;
        match self {
            ReadLine | ReadCharacter | ReadAll => 0,
            Length | Pop | Ord | Chr | Fail | Assert => 1,
            Push | Has | Remove => 2,
        }
    }
}

impl<'a> Checker<'a, '_> {
    fn count_arguments(
        &mut self,
        builtin: Builtin,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<()> {
        self.note_use(name, Symbol::Builtin(builtin));
        let (wanted, given) = (builtin.parameter_count(), arguments.len());
        let mut diagnostic = argument_count(name, wanted, given, span)
            .hint(format!("it is called as `{}`", builtin.usage()));
        match builtin {
            _ if given == wanted => return Some(()),
            Builtin::ReadLine if given == 1 => return Some(()),
            Builtin::ReadLine => {
                diagnostic.title = "`read_line` takes at most 1 argument".to_owned();
                diagnostic =
                    diagnostic.hint("it is called as `read_line()` or `read_line(ref line)`");
            }
            Builtin::Assert if given == 2 => {
                diagnostic = diagnostic
                    .hint(r#"for a message of your own, write `if (...) { fail("why"); }`"#)
            }
            _ => {}
        }
        self.report(diagnostic);
        self.arguments_in_error(arguments)
    }

    pub(super) fn builtin_value(
        &mut self,
        builtin: Builtin,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        self.count_arguments(builtin, name, arguments, span)?;
        let mut only = |fits, rule| {
            let value = self.value(&arguments[0])?;
            self.require(value, fits, rule).map(Box::new)
        };
        Some(match builtin {
            Builtin::Length => {
                let has_length = |kind: &Type| {
                    is_text(kind) || matches!(kind, Type::Array { .. } | Type::Map { .. })
                };
                let value = only(has_length, "`len` takes a string, an array or a map")?;
                (ExpressionKind::Length(value), Type::Flexible)
            }
            Builtin::Ord => (
                ExpressionKind::Ord(only(is_text, "`ord` takes a string")?),
                Type::Flexible,
            ),
            Builtin::Chr => (
                ExpressionKind::Chr(only(is_integer, "`chr` takes an integer")?),
                TEXT,
            ),
            Builtin::ReadLine => self.read_line(arguments.first(), span)?,
            Builtin::ReadCharacter => (ExpressionKind::ReadCharacter, TEXT),
            Builtin::ReadAll => (ExpressionKind::ReadAll, TEXT),
            Builtin::Pop => {
                let (list, element) = self.list(builtin, &arguments[0], Usage::Read)?;
                (ExpressionKind::Pop(Box::new(list)), element)
            }
            Builtin::Has => {
                let map = self.value(&arguments[0]);
                let (map, key) = self.keyed(builtin, map, &arguments[1])?;
                (
                    ExpressionKind::Has(Box::new(map), Box::new(key)),
                    Type::Flexible,
                )
            }
            Builtin::Push | Builtin::Remove | Builtin::Fail | Builtin::Assert => {
                self.report(
                    Diagnostic::new(
                        codes::WRONG_KIND,
                        format!("`{}` returns nothing", name.text),
                    )
                    .at(span, "a value is needed here")
                    .hint("write it as a statement of its own"),
                );
                return self.arguments_in_error(arguments);
            }
        })
    }

    /// A call of a built-in that has no result.
    pub(super) fn builtin_statement(
        &mut self,
        builtin: Builtin,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<StatementKind> {
        if builtin == Builtin::Fail {
            self.facts.failures.insert(span);
        }
        self.count_arguments(builtin, name, arguments, span)?;
        match builtin {
            Builtin::Assert => self.test(&arguments[0]).map(StatementKind::Assert),
            Builtin::Fail => {
                let text = self.value_for(
                    &arguments[0],
                    Destination {
                        kind: &TEXT,
                        cause: None,
                    },
                );
                text.map(StatementKind::Fail)
            }
            Builtin::Remove => {
                let map = self.place(&arguments[0], Usage::Changed);
                let (map, key) = self.keyed(builtin, map, &arguments[1])?;
                Some(StatementKind::Remove(map, key))
            }
            _ => self.push(arguments),
        }
    }

    fn read_line(&mut self, line: Option<&syntax::Expression<'a>>, span: Span) -> Option<Typed> {
        let Some(line) = line else {
            self.facts.line_reads.push(span);
            return Some((ExpressionKind::ReadLine, TEXT));
        };
        let line = self.reference(line, None)?;
        match self
            .exactly(
                line,
                Destination {
                    kind: &TEXT,
                    cause: None,
                },
            )?
            .kind
        {
            ExpressionKind::Reference(place) => {
                Some((ExpressionKind::ReadLineInto(place), Type::Flexible))
            }
            _ => None,
        }
    }

    /// The map and the key of `has` or `remove`.
    fn keyed(
        &mut self,
        builtin: Builtin,
        map: Option<Expression>,
        key: &syntax::Expression<'a>,
    ) -> Option<(Expression, Expression)> {
        if let Some(Expression {
            result: Type::Map { key: kind, .. },
            span,
            ..
        }) = &map
        {
            let key = self.value_for(key, Destination::declared(kind, *span));
            return map.zip(key);
        }
        self.value_for(key, Destination::UNKNOWN);
        let map = map?;
        let diagnostic = self.wrong_kind(&map, &format!("`{}` takes a map", builtin.name()));
        self.refuse(match (&map.result, builtin) {
            (Type::Array { .. }, Builtin::Has) => {
                diagnostic.hint("`contains(list, value)` of `std/list` searches a list")
            }
            (Type::Array { .. }, _) => {
                diagnostic.hint("`remove_at(ref list, index)` of `std/list` shortens a list")
            }
            (Type::Text { .. }, Builtin::Has) => {
                diagnostic.hint("`find(text, part)` of `std/text` searches a string")
            }
            _ => diagnostic,
        })
    }

    fn push(&mut self, arguments: &Arguments<'a>) -> Option<StatementKind> {
        let Some((list, element)) = self.list(Builtin::Push, &arguments[0], Usage::Changed) else {
            return self.arguments_in_error(&arguments[1..]);
        };
        let value = self.value_for(&arguments[1], Destination::declared(&element, list.span))?;
        Some(StatementKind::Push(list, value))
    }

    /// The place that `push` or `pop` changes, and the type of its elements.
    fn list(
        &mut self,
        builtin: Builtin,
        written: &syntax::Expression<'a>,
        usage: Usage,
    ) -> Option<(Expression, Type)> {
        let list = self.place(written, usage)?;
        if let Type::Array {
            element,
            length: None,
        } = &list.result
        {
            let element = Type::clone(element);
            return Some((list, element));
        }
        let diagnostic = self.wrong_kind(&list, &format!("`{}` takes a list", builtin.name()));
        self.refuse(match list.result {
            Type::Array { .. } => diagnostic.hint("a list has empty brackets, as in `Int[]`"),
            Type::Text { .. } if builtin == Builtin::Push => {
                diagnostic.hint("add to a string with `+=`")
            }
            Type::Map { .. } => {
                diagnostic.hint("a map is changed by `map[key] = value;` and `remove(map, key);`")
            }
            _ => diagnostic,
        })
    }
}
