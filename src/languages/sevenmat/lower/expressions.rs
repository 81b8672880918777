//! Expressions that are wanted for their value.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::conversions::radix;
use super::places::fixed_length;
use super::{Lowered, Lowerer, Value};
use crate::languages::sevenmat::ir::{Action, Cause, Class, Operand, Operator, Predicate, Reader};
use crate::languages::sevenmat::layout::parts::modulus;
use crate::languages::sevenmat::typed::{Arithmetic, Expression, ExpressionKind, FunctionId, Type};
use crate::source::Span;

/// An array's elements are joined after so many, so that few wait in registers.
const LONGEST_JOIN: usize = 8;

impl Lowerer<'_, '_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Lowered<Value> {
        with_stack(|| self.evaluate(expression))
    }

    /// The value of an integer expression.
    pub(super) fn number(&mut self, expression: &Expression) -> Lowered<Operand> {
        Ok(self.value(expression)?.swap_remove(0))
    }

    fn evaluate(&mut self, expression: &Expression) -> Lowered<Value> {
        use ExpressionKind as Kind;

        let (result, span) = (&expression.result, expression.span);
        Ok(match &expression.kind {
            Kind::Integer(value) => vec![Operand::number(value.clone())],
            Kind::Text(text) => vec![Operand::number(text.chars().count()), Operand::text(text)],
            Kind::Array(elements) => self.array(elements, result)?,
            Kind::Variable(_) | Kind::Index(..) | Kind::Field(..) => self.selection(expression)?,
            Kind::Call(function, arguments) => self.call(*function, arguments)?,
            Kind::Arithmetic(
                shift @ (Arithmetic::ShiftLeft | Arithmetic::ShiftRight),
                operand,
                count,
            ) => {
                let Kind::Integer(count) = &count.kind else {
                    unimplemented!("a shift by a variable")
                };
                let operator = match shift {
                    Arithmetic::ShiftLeft => Operator::Multiply,
                    _ => Operator::Divide,
                };
                let shifted = self.shift(operator, operand, count.try_into().unwrap_or(0))?;
                vec![self.reduce(shifted, result)]
            }
            Kind::Arithmetic(..) => self.chain(expression)?,
            Kind::Compare(..) | Kind::And(..) | Kind::Or(..) | Kind::Not(_) => {
                vec![self.truth(expression)?]
            }
            Kind::Negate(operand) => {
                let number = self.number(operand)?;
                let negated = self
                    .builder
                    .compute(Operator::Subtract, &[&Operand::number(0), &number]);
                vec![self.reduce(negated, result)]
            }
            Kind::Convert(operand) => {
                let value = self.value(operand)?;
                self.convert(value, &operand.result, result, span)
            }
            Kind::Length(operand) => {
                let mut value = self.value(operand)?;
                vec![
                    fixed_length(&operand.result)
                        .map_or_else(|| value.swap_remove(0), Operand::number),
                ]
            }
            Kind::Pop(list) => self.pop(list, result, span)?,
            Kind::Ord(operand) => {
                let string = self.value(operand)?;
                vec![self.code(&string, span)]
            }
            Kind::Chr(operand) => {
                let code = self.number(operand)?;
                self.character(&code, span)
            }
            Kind::ReadLine => self.read(Reader::Line),
            Kind::ReadCharacter => self.read(Reader::Character),
            _ => unimplemented!("this expression"),
        })
    }

    fn array(&mut self, elements: &[Expression], kind: &Type) -> Lowered<Value> {
        let mut value = Vec::from_iter(
            fixed_length(kind)
                .is_none()
                .then(|| Operand::number(elements.len())),
        );
        let mut columns = vec![Vec::new(); self.parts(kind)?.len() - value.len()];
        for element in elements {
            let parts = self.value(element)?;
            for (column, cells) in columns
                .iter_mut()
                .zip(self.encode(&element.result, &parts)?)
            {
                column.push(cells);
                if column.len() >= LONGEST_JOIN && column[column.len() - 1].register().is_some() {
                    let joined = self
                        .builder
                        .compute(Operator::Join, &Vec::from_iter(&*column));
                    *column = vec![joined];
                }
            }
        }
        for column in &columns {
            value.push(
                self.builder
                    .compute(Operator::Join, &Vec::from_iter(column)),
            );
        }
        Ok(value)
    }

    fn call(&mut self, function: FunctionId, arguments: &[Expression]) -> Lowered<Value> {
        let values: Lowered<Vec<Value>> = arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect();
        let operands = values?.concat();
        let name = &self.unit.program.functions[function.0].name;
        if self.unit.is_library
            && let Some(value) = self.primitive(name, &operands)
        {
            return Ok(value);
        }
        Ok(self
            .builder
            .call(self.unit.first_function + function.0, operands))
    }

    /// Lowers `a + b - c` and its like from the left, with no recursion down their long side.
    fn chain(&mut self, expression: &Expression) -> Lowered<Value> {
        let (mut links, mut first) = (Vec::new(), expression);
        while let ExpressionKind::Arithmetic(operator, left, right) = &first.kind
            && !matches!(operator, Arithmetic::ShiftLeft | Arithmetic::ShiftRight)
        {
            links.push((*operator, [&**left, &**right], first));
            first = left;
        }
        let mut value = self.value(first)?;
        for (operator, sides, whole) in links.into_iter().rev() {
            let values = [value, self.value(sides[1])?];
            value = self.arithmetic(operator, values, sides, &whole.result, whole.span);
        }
        Ok(value)
    }

    /// Applies `operator` to the `values` of the two `sides`, and reduces the result.
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        [left, right]: [Value; 2],
        sides: [&Expression; 2],
        result: &Type,
        span: Span,
    ) -> Value {
        if let Type::Text { .. } = result {
            return vec![
                self.builder.compute(Operator::Add, &[&left[0], &right[0]]),
                self.builder.compute(Operator::Join, &[&left[1], &right[1]]),
            ];
        }
        let (left, right) = (&left[0], &right[0]);
        let operator = match operator {
            Arithmetic::Add => Operator::Add,
            Arithmetic::Subtract => Operator::Subtract,
            Arithmetic::Multiply => Operator::Multiply,
            Arithmetic::Divide => Operator::Divide,
            Arithmetic::Remainder => Operator::Remainder,
            _ => unimplemented!("this operator"),
        };
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        let is_positive = right.value().is_some_and(|value| value > IBig::ZERO);
        if divides && !is_positive {
            let failure = self.failure(Cause::DivisionByZero, span, &[]);
            self.builder.leave_if(
                true,
                Predicate::Equal,
                &[right, &Operand::number(0)],
                failure,
            );
        }
        let exact = self.builder.compute(operator, &[left, right]);
        let [is_left_fixed, is_right_fixed] = sides.map(|side| modulus(&side.result).is_some());
        let only_shrinks = divides && is_left_fixed && (is_right_fixed || is_positive);
        vec![if only_shrinks {
            exact
        } else {
            self.reduce(exact, result)
        }]
    }

    fn shift(&mut self, operator: Operator, operand: &Expression, places: u32) -> Lowered<Operand> {
        let number = self.number(operand)?;
        let operator = match (radix(&operand.result), operator) {
            (10, Operator::Multiply) => Operator::ShiftUp(places),
            (10, _) => Operator::ShiftDown(places),
            (radix, _) => {
                let power = Operand::number(IBig::from(radix).pow(places as usize));
                return Ok(self.builder.compute(operator, &[&number, &power]));
            }
        };
        Ok(self.builder.compute(operator, &[&number]))
    }

    fn read(&mut self, reader: Reader) -> Value {
        let text = self.builder.temporary(Class::Text);
        self.builder
            .emit(Action::Read(reader), Vec::new(), vec![text]);
        let text = Operand::Register(text);
        let length = match reader {
            Reader::Line => Operator::Length,
            Reader::Character => Operator::ShortLength,
        };
        vec![self.builder.compute(length, &[&text]), text]
    }
}
