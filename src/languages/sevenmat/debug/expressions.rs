//! Works out an expression that the user typed, from the values of a paused program.

use sixmat_runtime::stack::with_stack;

use super::operations::{Fault, Outcome, call, operate};
use super::values::Value;
use crate::backend::code::memory::Allowance;
use crate::languages::sevenmat::check::Builtin;
use crate::languages::sevenmat::syntax::{
    self, Expression, ExpressionKind, Link, Operator, StatementKind,
};
use crate::languages::sevenmat::typed::Arithmetic;
use crate::source::{FileId, Sources};

/// Parses `text`, and hands the expression to `work`.
pub(super) fn with_parsed<T>(
    text: &str,
    sources: &Sources,
    work: impl FnOnce(&Expression<'_>) -> Outcome<T>,
) -> Outcome<T> {
    // As the test of an `if`, it gets the messages that a program would.
    let (source, mut errors) = (format!("func f() {{ if ({text}\n) {{}} }}"), Vec::new());
    let tree = syntax::parse(
        FileId::BUILT_IN,
        &source,
        &mut Allowance::of(sources),
        &mut errors,
    );
    if let Some(error) = errors.into_iter().next() {
        // The user wrote nothing of the line after the text, so no message may speak of it.
        let rest = error
            .primary
            .and_then(|label| source.get(label.span.range().end..));
        let title = error.title.replace("expected `)`, found", "unexpected");
        return Err(match error.hint {
            _ if rest.is_some_and(|rest| !rest.contains('\n')) => {
                format!("`{text}` is not a whole expression")
            }
            Some(hint) => format!("{title}; {hint}"),
            None => title,
        }
        .into());
    }
    if let [function] = &tree.functions[..]
        && let [statement] = &function.body.statements[..]
        && let StatementKind::If(arms, None) = &statement.kind
        && let [(expression, _)] = &arms[..]
    {
        return work(expression);
    }
    Err(format!("`{text}` is not one expression").into())
}

/// Refuses a call that cannot be made, and a name that is not `is_known`, wherever they stand.
pub(super) fn check(expression: &Expression<'_>, is_known: &dyn Fn(&str) -> bool) -> Outcome<()> {
    use ExpressionKind::{Array, Call, Chain, Complement, Conditional, Convert, Field, Index};
    use ExpressionKind::{Negate, Not, Record, Reference, Slice, Variable};
    let mut waiting = vec![expression];
    while let Some(next) = waiting.pop() {
        match &next.kind {
            Variable(name) if !is_known(name.text) => {
                return Err(Fault::Unknown(name.text.to_owned()));
            }
            Call(name, values) => waiting.extend(callee(name.text).map(|_| values)?),
            Array(values) | Convert(_, _, values) => waiting.extend(values),
            Record(fields) => waiting.extend(fields.iter().map(|field| &field.1)),
            Slice(whole, from, to) => {
                waiting.extend(from.iter().chain(to).chain([whole]).map(Box::as_ref))
            }
            Conditional(test, yes, no) => waiting.extend([no, yes, test].map(Box::as_ref)),
            Index(whole, index) => waiting.extend([index, whole].map(Box::as_ref)),
            Chain(first, links) => waiting.extend(
                links
                    .iter()
                    .rev()
                    .map(|link| &link.operand)
                    .chain([&**first]),
            ),
            Field(only, _) | Reference(only) | Not(only) | Negate(only) | Complement(only) => {
                waiting.push(only)
            }
            _ => {}
        }
    }
    Ok(())
}

/// The built-ins that change nothing.
fn callee(name: &str) -> Outcome<Builtin> {
    let builtin = Builtin::named(name);
    let builtin =
        builtin.filter(|builtin| matches!(builtin, Builtin::Length | Builtin::Has | Builtin::Ord));
    Ok(builtin
        .ok_or_else(|| format!("the debugger calls only `len`, `has` and `ord`, not `{name}`"))?)
}

/// Gives values to expressions. They have no declared types, so each operation looks at its operands.
pub(super) struct Evaluator<'a> {
    /// The value of a variable, a constant or a value of an enumeration.
    pub(super) lookup: &'a dyn Fn(&str) -> Option<Value>,
}

impl Evaluator<'_> {
    pub(super) fn holds(&self, test: &Expression<'_>) -> Outcome<bool> {
        Ok(!self.value(test)?.integer()?.is_zero())
    }

    pub(super) fn value(&self, expression: &Expression<'_>) -> Outcome {
        use ExpressionKind as Kind;
        with_stack(|| match &expression.kind {
            Kind::Integer(value) => Ok(Value::decimal(value.clone())),
            Kind::Truth(holds) => Ok(Value::decimal(*holds)),
            Kind::Text(text) => Ok(Value::Text(text.clone())),
            Kind::Array(values) => self.values(values).map(Value::List),
            Kind::Record(fields) => {
                let field = |(name, value): &(syntax::Name<'_>, _)| {
                    Ok((name.text.to_owned(), self.value(value)?))
                };
                fields
                    .iter()
                    .map(field)
                    .collect::<Outcome<_>>()
                    .map(Value::Structure)
            }
            Kind::Variable(name) => {
                (self.lookup)(name.text).ok_or_else(|| Fault::Unknown(name.text.to_owned()))
            }
            Kind::Index(whole, index) => self.value(whole)?.element(&self.value(index)?),
            Kind::Field(whole, name) => self.value(whole)?.field(name.text),
            Kind::Slice(whole, from, to) => {
                let bound = |bound: &Option<Box<_>>| {
                    bound.as_deref().map(|bound| self.value(bound)).transpose()
                };
                self.value(whole)?.slice(bound(from)?, bound(to)?)
            }
            Kind::Conditional(test, yes, no) => {
                self.value(if self.holds(test)? { yes } else { no })
            }
            Kind::Not(operand) => Ok(Value::decimal(!self.holds(operand)?)),
            Kind::Negate(operand) => operate(
                Arithmetic::Subtract,
                Value::decimal(0),
                self.value(operand)?,
            ),
            Kind::Complement(operand) => operate(
                Arithmetic::Subtract,
                Value::decimal(-1),
                self.value(operand)?,
            ),
            Kind::Chain(first, links) => {
                (links.iter()).try_fold(self.value(first)?, |left, link| self.link(left, link))
            }
            Kind::Call(name, arguments) => call(callee(name.text)?, &self.values(arguments)?),
            Kind::Convert(name, target, arguments) => match &self.values(arguments)?[..] {
                [value] => value.converted(target),
                _ => Err(format!("`{}` takes one argument", name.text).into()),
            },
            Kind::Reference(_) | Kind::Fault => Err("the debugger changes no variable".into()),
        })
    }

    fn values(&self, expressions: &[Expression<'_>]) -> Outcome<Vec<Value>> {
        expressions.iter().map(|value| self.value(value)).collect()
    }

    fn link(&self, left: Value, link: &Link<'_>) -> Outcome {
        let right = &link.operand;
        Ok(Value::decimal(match link.operator {
            Operator::Or => !left.integer()?.is_zero() || self.holds(right)?,
            Operator::And => !left.integer()?.is_zero() && self.holds(right)?,
            Operator::Compare(comparison) => comparison.holds(left.order(&self.value(right)?)?),
            Operator::Arithmetic(operation) => return operate(operation, left, self.value(right)?),
        }))
    }
}
