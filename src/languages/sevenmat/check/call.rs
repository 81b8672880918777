//! Calls of functions and types, and the arguments of `ref` parameters.

use super::aggregate::needs_type;
use super::expression::Typed;
use super::names::Space;
use super::types::{Destination, is_scalar};
use super::variables::Usage;
use super::{Builtin, Checker, Role, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Declaration, ExpressionKind as Written, Name};
use crate::languages::sevenmat::typed::{
    Expression, ExpressionKind, FunctionId, StatementKind, Type,
};
use crate::source::Span;

pub(super) type Arguments<'a> = [syntax::Expression<'a>];

pub(super) fn argument_count(
    name: Name<'_>,
    wanted: usize,
    given: usize,
    call: Span,
) -> Diagnostic {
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
        if let Some(builtin) = self.builtin(name) {
            return self.builtin_value(builtin, name, arguments, span);
        }
        match self.symbol(Space::Function, name) {
            Some(Symbol::Function(function)) => self.function_call(function, name, arguments, span),
            _ => self.arguments_in_error(arguments),
        }
    }

    /// A call that stands as a statement, which is the only way to use some built-ins.
    pub(super) fn call_statement(
        &mut self,
        call: &syntax::Expression<'a>,
    ) -> Option<StatementKind> {
        if let Written::Call(name, arguments) = &call.kind
            && let Some(builtin) = self.builtin(*name).filter(|builtin| !builtin.has_result())
        {
            return self.builtin_statement(builtin, *name, arguments, call.span);
        }
        self.expression(call).map(StatementKind::Evaluate)
    }

    /// The built-in that a name means, unless the program has a function of that name.
    pub(super) fn builtin(&self, name: Name<'a>) -> Option<Builtin> {
        Builtin::named(name.text).filter(|_| !self.is_visible(Space::Function, name.text))
    }

    /// Checks the arguments of a call that is wrong, for the errors inside them.
    pub(super) fn arguments_in_error<T>(&mut self, arguments: &Arguments<'a>) -> Option<T> {
        for argument in arguments {
            match &argument.kind {
                Written::Reference(place) => self.place(place, Usage::Read),
                _ => self.value_for(argument, Destination::UNKNOWN),
            };
        }
        None
    }

    fn function_call(
        &mut self,
        function: FunctionId,
        name: Name<'a>,
        arguments: &Arguments<'a>,
        span: Span,
    ) -> Option<Typed> {
        let written = self.function_syntax(function);
        let parameters = &written.parameters;
        if arguments.len() != parameters.len() {
            let head = parameters
                .last()
                .map_or(written.name.span, |last| parameters[0].span.to(last.span));
            let diagnostic = argument_count(name, parameters.len(), arguments.len(), span);
            self.report(diagnostic.related(head, "declared here"));
            return self.arguments_in_error(arguments);
        }
        // The arguments that have types of their own come first, since they choose the instance.
        let (mut typed, mut are_sound) = (Vec::new(), true);
        for (argument, parameter) in arguments.iter().zip(parameters) {
            let has_type = parameter.is_reference || !needs_type(argument);
            let value = has_type.then(|| self.argument(argument, parameter));
            are_sound &= !matches!(value, Some(None));
            typed.push(value.flatten());
        }
        let callee = match self.definitions[function.0].role {
            Role::Generic => are_sound
                .then(|| self.instance(function, &typed, span))
                .flatten(),
            _ => Some(function),
        };
        let mut values = Vec::new();
        for (index, value) in typed.into_iter().enumerate() {
            let variable = self.program.functions[callee.unwrap_or(function).0].parameters[index];
            let kind = self.program.variables[variable.0].kind.clone();
            let destination = Destination::declared(&kind, parameters[index].span);
            values.push(match value {
                Some(value) if parameters[index].is_reference => self.exactly(value, destination),
                Some(value) => self.assigned(value, destination),
                None if parameters[index].is_reference || !needs_type(&arguments[index]) => None,
                None => self.value_for(&arguments[index], destination),
            });
        }
        let (callee, values) = (callee?, values.into_iter().collect::<Option<_>>()?);
        Some((
            ExpressionKind::Call(callee, values),
            self.definitions[callee.0].result.clone()?,
        ))
    }

    fn argument(
        &mut self,
        written: &syntax::Expression<'a>,
        parameter: &Declaration<'a>,
    ) -> Option<Expression> {
        match &written.kind {
            _ if parameter.is_reference => self.reference(written, Some(parameter.span)),
            Written::Reference(place) => {
                self.unwanted_reference(place, written.span, Some(parameter))
            }
            _ => self.value(written),
        }
    }

    /// Checks the argument of a `ref` parameter.
    pub(super) fn reference(
        &mut self,
        written: &syntax::Expression<'a>,
        parameter: Option<Span>,
    ) -> Option<Expression> {
        let span = written.span;
        if let Written::Reference(place) = &written.kind {
            let place = self.place(place, Usage::Read)?;
            let result = place.result.clone();
            let kind = ExpressionKind::Reference(Box::new(place));
            return Some(Expression { kind, result, span });
        }
        let mut diagnostic = Diagnostic::new(codes::BAD_REFERENCE, "this argument needs `ref`")
            .at(span, "the function changes this");
        diagnostic = match written.kind {
            Written::Variable(_) | Written::Index(..) | Written::Field(..) => {
                diagnostic.fix("write `ref` before it", span.part(0..0), "ref ")
            }
            _ => diagnostic.hint("keep the value in a variable, and pass `ref` and its name"),
        };
        if let Some(parameter) = parameter {
            diagnostic = diagnostic.related(parameter, "this is a `ref` parameter");
        }
        self.value_for(written, Destination::UNKNOWN);
        self.refuse(diagnostic)
    }

    pub(super) fn unwanted_reference<T>(
        &mut self,
        place: &syntax::Expression<'a>,
        argument: Span,
        parameter: Option<&Declaration<'a>>,
    ) -> Option<T> {
        self.value(place);
        let word = Span {
            end: place.span.start,
            ..argument
        };
        let mut diagnostic = Diagnostic::new(codes::BAD_REFERENCE, "this argument takes no `ref`")
            .at(argument, "not for a `ref` parameter");
        if let Some(parameter) = parameter {
            diagnostic = diagnostic.related(parameter.span, "this is a copy");
        }
        self.refuse(diagnostic.fix("remove `ref`", word, ""))
    }

    /// Lets a `ref` argument through if it has exactly the type of its parameter.
    pub(super) fn exactly(
        &mut self,
        value: Expression,
        destination: Destination<'_>,
    ) -> Option<Expression> {
        if value.result == *destination.kind {
            return Some(value);
        }
        let wanted = Some(destination.kind).filter(|wanted| **wanted != Type::Nothing)?;
        let title = format!(
            "expected a place of type {}, found {}",
            self.describe(wanted),
            self.describe(&value.result)
        );
        let diagnostic = Diagnostic::new(codes::MISMATCH, title)
            .at(value.span, self.this_is(&value))
            .hint("`ref` converts nothing, so pass a variable of exactly that type");
        self.refuse(self.with_cause(diagnostic, destination))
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
            self.report(argument_count(name, 1, arguments.len(), span));
            return self.arguments_in_error(arguments);
        };
        let value = self.value(argument)?;
        let value = self.require(
            value,
            is_scalar,
            "only integers, strings and enumerations can be converted",
        )?;
        Some((ExpressionKind::Convert(Box::new(value)), target?))
    }
}
