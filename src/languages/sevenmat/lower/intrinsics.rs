//! The functions of `routines/intrinsics.7mat`, by which the run-time library reaches the machine.

use super::Lowering;
use super::values::{ONE, ZERO};
use crate::languages::sevenmat::ir::characters::{ELEMENT_END, LIST_MARK, TEXT_END};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{
    Cause, Class, Exit, Operand, Pass, Piece, Primitive, Reader, Test,
};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, FunctionId, Type};

/// The literal that is an intrinsic's second argument.
struct Literal<'a>(&'a str);

impl Literal<'_> {
    fn count(&self) -> u32 {
        u32::try_from(Radix::Decimal.read(self.0)).expect("the library gives a count")
    }

    fn mark(&self) -> char {
        self.0.chars().next().expect("the library gives a mark")
    }
}

enum Intrinsic {
    Pass(fn(Literal<'_>) -> Pass),
    Test(fn(Literal<'_>) -> Test),
    /// A primitive, and the class of its result.
    Primitive(Primitive, Class),
    Constant(char),
    Failure(Cause),
    HasNestedLists,
    Rarely,
}

impl Intrinsic {
    fn named(name: &str) -> Option<Intrinsic> {
        use Intrinsic as Is;
        Some(match name {
            "cells" | "number" | "binary_cells" | "binary" => Is::Pass(|_| Pass::Copy),
            "take" => Is::Pass(|count| Pass::Take(count.count())),
            "drop" => Is::Pass(|count| Pass::Drop(count.count())),
            "before" => Is::Pass(|mark| Pass::Before(mark.mark())),
            "after" => Is::Pass(|mark| Pass::After(mark.mark())),
            "repeated" => Is::Pass(|count| Pass::Repeat(count.count())),
            "groups" => Is::Pass(|size| Pass::Groups(size.count())),
            "length_units" => Is::Pass(|_| Pass::LengthUnits),
            "reverse" => Is::Pass(|_| Pass::Reverse),
            "code" => Is::Pass(|_| Pass::Code),
            "wide_code" => Is::Pass(|_| Pass::WideCode),
            "leading_number" => Is::Pass(|_| Pass::Number),
            "sign" => Is::Pass(|_| Pass::Sign),
            "written" => Is::Pass(|_| Pass::Written),
            "low_digits" => Is::Pass(|count| Pass::LowDigits(Radix::Decimal, count.count())),
            "trim" => Is::Pass(|_| Pass::Trim(Radix::Decimal)),
            "trim_binary" => Is::Pass(|_| Pass::Trim(Radix::Binary)),
            "holds" => Is::Test(|count| Test::Holds(count.count())),
            "contains" => Is::Test(|mark| Test::Contains(mark.mark())),
            "starts_with" => Is::Test(|start| Test::StartsWith(start.0.into())),
            "is_below" => Is::Test(|limit| Test::TextBelow(limit.0.into())),
            "is_empty" => Is::Test(|_| Test::EmptyHandle),
            "is_all_digits" => Is::Test(|_| Test::AllDigits),
            "fits" => Is::Test(|count| Test::Fits(count.count())),
            "add_loosely" | "add_three_loosely" => Is::Primitive(Primitive::LooseSum, Class::Plain),
            "character" => Is::Primitive(Primitive::Character, Class::Text),
            "prefix" => Is::Primitive(Primitive::Prefix, Class::Text),
            "suffix" => Is::Primitive(Primitive::Suffix, Class::Text),
            "load" => Is::Primitive(Primitive::Load, Class::Element),
            "try_store" => Is::Primitive(Primitive::Store, Class::Plain),
            "peek" => Is::Primitive(Primitive::Peek, Class::Element),
            "poke" => Is::Primitive(Primitive::Poke, Class::Plain),
            "extend_heap" => Is::Primitive(Primitive::Extend, Class::Plain),
            "read_block" => Is::Primitive(Primitive::Read(Reader::Block), Class::Text),
            "list_mark" => Is::Constant(LIST_MARK),
            "element_end" => Is::Constant(ELEMENT_END),
            "text_end" => Is::Constant(TEXT_END),
            "has_nested_lists" => Is::HasNestedLists,
            "rarely" => Is::Rarely,
            "fail_to_divide" => Is::Failure(Cause::DivisionByZero),
            "fail_to_index" => Is::Failure(Cause::IndexOutOfRange),
            "fail_to_slice" => Is::Failure(Cause::BadSlice),
            "fail_to_shift" => Is::Failure(Cause::NegativeShift),
            "fail_to_parse" => Is::Failure(Cause::NotANumber),
            "fail_to_encode" => Is::Failure(Cause::NoCode),
            "fail_to_decode" => Is::Failure(Cause::NoCharacter),
            _ => return None,
        })
    }
}

fn literal(arguments: &[Operand]) -> Literal<'_> {
    Literal(
        arguments
            .get(1)
            .and_then(Operand::constant)
            .unwrap_or_default(),
    )
}

impl Lowering<'_> {
    fn intrinsic_of(&self, function: FunctionId) -> Option<Intrinsic> {
        Intrinsic::named(&self.unit.checked.functions[function.0].name)
            .filter(|_| self.unit.is_library())
    }

    fn intrinsic_arguments(&mut self, arguments: &[Expression]) -> Vec<Operand> {
        arguments
            .iter()
            .flat_map(|argument| self.owned(argument))
            .collect()
    }

    /// The test and its subject, if `call` is of an intrinsic that is one.
    pub(super) fn intrinsic_test(&mut self, call: &Expression) -> Option<(Test, Operand)> {
        let ExpressionKind::Call(function, arguments) = &call.kind else {
            return None;
        };
        let Intrinsic::Test(test) = self.intrinsic_of(*function)? else {
            return None;
        };
        let arguments = self.intrinsic_arguments(arguments);
        Some((test(literal(&arguments)), arguments[0].clone()))
    }

    /// The results of a call, if it is of an intrinsic. A test can only be a condition.
    pub(super) fn intrinsic(
        &mut self,
        function: FunctionId,
        arguments: &[Expression],
    ) -> Option<Vec<Operand>> {
        let intrinsic = self.intrinsic_of(function)?;
        let (result, mut arguments) = (
            &self.unit.checked.functions[function.0].result,
            self.intrinsic_arguments(arguments),
        );
        let class = if matches!(result, Type::Text { .. }) {
            Class::Text
        } else {
            Class::Plain
        };
        let value = match intrinsic {
            Intrinsic::Pass(pass) => self.code.join(
                class,
                [Piece(pass(literal(&arguments)), arguments.remove(0))],
            ),
            Intrinsic::Test(_) => unreachable!("the library uses its tests only as conditions"),
            Intrinsic::Primitive(primitive, class) => {
                self.code.primitive(primitive, arguments, class)
            }
            Intrinsic::Constant(cell) => cell.to_string().into(),
            Intrinsic::HasNestedLists => if self.has_nested_lists { ONE } else { ZERO }.into(),
            Intrinsic::Failure(cause) => {
                self.code.exit(Exit::Fail(cause, arguments));
                ZERO.into()
            }
            Intrinsic::Rarely => {
                self.code.mark_rare();
                ZERO.into()
            }
        };
        Some(Vec::from_iter((*result != Type::Nothing).then_some(value)))
    }
}
