//! Calls of functions, built-ins and types.

use super::expression::Typed;
use super::names::Usage;
use super::types::{Destination, TEXT, is_integer, is_scalar, is_text};
use super::{Builtin, Checker, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Name};
use crate::languages::sevenmat::typed::{
    Expression, ExpressionKind, FunctionId, StatementKind, Type,
};
use crate::source::Span;

type Arguments<'a> = [syntax::Expression<'a>];

fn argument_count(name: Name<'_>, wanted: usize, given: usize, call: Span) -> Diagnostic {
    let takes = match wanted {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{wanted} arguments"),
    };
    Diagnostic::new(
        codes::ARGUMENT_COUNT,
        format!("`{}` takes {takes}", name.text),
    )
    .at(call, format!("this gives {given}"))
}

impl<'a> Checker<'a, '_> {
    pub(super) fn call(
        &mut self,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        if let Some(&function) = self.names.functions.get(name.text) {
            self.function_call(function, name, arguments, span)
        } else if let Some(builtin) = Builtin::named(name.text) {
            self.count_arguments(builtin, name, arguments, span)?;
            self.builtin_call(builtin, arguments, span)
        } else {
            self.values_in_error(arguments);
            self.unknown_function(name)
        }
    }

    /// A call that stands as a statement, which is the only way to use `push`.
    pub(super) fn call_statement(
        &mut self,
        call: &syntax::Expression<'a>,
    ) -> Option<StatementKind> {
        match &call.kind {
            syntax::ExpressionKind::Call(name, arguments)
                if name.text == Builtin::Push.name()
                    && !self.names.functions.contains_key(name.text) =>
            {
                self.count_arguments(Builtin::Push, *name, arguments, call.span)?;
                self.push(arguments)
            }
            _ => self.expression(call).map(StatementKind::Evaluate),
        }
    }

    fn function_call(
        &mut self,
        function: FunctionId,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        self.note_use(name, Symbol::Function(function));
        let definition = self.function_syntax(function);
        let parameters = &definition.parameters;
        if arguments.len() != parameters.len() {
            self.values_in_error(arguments);
            let head = parameters.last().map_or(definition.name.span, |last| {
                parameters[0].span.to(last.span)
            });
            let diagnostic = argument_count(name, parameters.len(), arguments.len(), span);
            return self.refuse(diagnostic.related(head, "declared here"));
        }
        let mut values = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = self.program.functions[function.0].parameters[index];
            let kind = self.program.variables[parameter.0].kind.clone();
            let destination = Destination::declared(&kind, parameters[index].span);
            values.push(self.value_for(argument, destination));
        }
        let values = values.into_iter().collect::<Option<_>>()?;
        let result = self.results[function.0].clone()?;
        Some((ExpressionKind::Call(function, values), result))
    }

    fn count_arguments(
        &mut self,
        builtin: Builtin,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<()> {
        self.note_use(name, Symbol::Builtin(builtin));
        if arguments.len() == builtin.parameter_count() {
            return Some(());
        }
        self.values_in_error(arguments);
        let diagnostic = argument_count(name, builtin.parameter_count(), arguments.len(), span);
        self.refuse(diagnostic.hint(format!("it is called as `{}`", builtin.usage())))
    }

    fn builtin_call(
        &mut self,
        builtin: Builtin,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        let mut only = |fits, rule| {
            let value = self.value(&arguments[0])?;
            self.require(value, fits, rule).map(Box::new)
        };
        Some(match builtin {
            Builtin::Length => {
                let has_length = |kind: &Type| is_text(kind) || matches!(kind, Type::Array { .. });
                let value = only(has_length, "`len` takes a string or an array")?;
                (ExpressionKind::Length(value), Type::Flexible)
            }
            Builtin::Ord => {
                let value = only(is_text, "`ord` takes a string")?;
                (ExpressionKind::Ord(value), Type::Flexible)
            }
            Builtin::Chr => (
                ExpressionKind::Chr(only(is_integer, "`chr` takes an integer")?),
                TEXT,
            ),
            Builtin::ReadLine => (ExpressionKind::ReadLine, TEXT),
            Builtin::ReadCharacter => (ExpressionKind::ReadCharacter, TEXT),
            Builtin::Pop => {
                let (list, element) = self.list(builtin, &arguments[0], Usage::Read)?;
                (ExpressionKind::Pop(Box::new(list)), element)
            }
            Builtin::Push => {
                self.push(arguments);
                return self.refuse(
                    Diagnostic::new(codes::WRONG_KIND, "`push` returns nothing")
                        .at(span, "a value is needed here")
                        .hint("it changes the list itself, so write it as a statement"),
                );
            }
        })
    }

    fn push(&mut self, arguments: &Arguments<'a>) -> Option<StatementKind> {
        let Some((list, element)) = self.list(Builtin::Push, &arguments[0], Usage::Changed) else {
            self.values_in_error(&arguments[1..]);
            return None;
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
            _ => diagnostic,
        })
    }

    pub(super) fn conversion(
        &mut self,
        name: Name<'a>,
        target: &Type,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        let target = self.scalar(target, name.span);
        let [argument] = arguments else {
            self.values_in_error(arguments);
            return self.refuse(argument_count(name, 1, arguments.len(), span));
        };
        let value = self.value(argument)?;
        let value = self.require(
            value,
            is_scalar,
            "only integers and strings can be converted",
        )?;
        Some((ExpressionKind::Convert(Box::new(value)), target?))
    }
}
