//! From the checked program to the intermediate form.
//!
//! A value becomes a list of operands, one for each of its [parts](super::layout::parts). Reading a
//! variable copies it, so that a later call cannot change an operand that waits to be used; the
//! passes remove the copies that prove needless.

mod conditions;
mod conversions;
mod expressions;
mod places;
mod primitives;
mod statements;

use std::rc::Rc;

use super::ir::{self, Action, BlockId, Builder, Cause, Failure, FunctionId, Operand, Operator};
use super::ir::{Class, RARE, Register, Stride, Transfer};
use super::layout::parts::{Part, Parts, TooComplex};
use super::typed::{self, Type, VariableId};
use crate::source::Span;

/// The operands that hold a value.
type Value = Vec<Operand>;

/// A type that cannot be laid out, and a place that uses it.
pub(super) struct Refusal {
    pub(super) reason: TooComplex,
    pub(super) span: Span,
}

type Lowered<T> = Result<T, Refusal>;

/// Lowers `program` and the run-time `library`. With `pauses`, each of the program's statements
/// starts with a place for the debugger to stop.
pub(super) fn lower(
    program: &typed::Program,
    main: typed::FunctionId,
    library: &typed::Program,
    pauses: bool,
) -> Lowered<ir::Program> {
    let mut lowered = ir::Program::default();
    lowered.functions.push(ir::Function::default());
    Unit::declare(library, true, &mut lowered)?.define_functions(false, &mut lowered)?;
    let mut unit = Unit::declare(program, false, &mut lowered)?;
    unit.define_functions(pauses, &mut lowered)?;
    let span = program.functions[main.0].span;
    let builder = Builder::start(&mut lowered, ir::Program::ENTRY, span);
    Lowerer::new(&mut unit, builder, pauses).entry(main)?;
    Ok(lowered)
}

/// A checked program, and what its names stand for in the intermediate form.
struct Unit<'a> {
    program: &'a typed::Program,
    parts: Parts<'a>,
    variables: Vec<Vec<Register>>,
    globals: Vec<VariableId>,
    first_function: FunctionId,
    is_library: bool,
}

impl<'a> Unit<'a> {
    fn declare(
        program: &'a typed::Program,
        is_library: bool,
        lowered: &mut ir::Program,
    ) -> Lowered<Self> {
        let mut unit = Unit {
            program,
            parts: Parts::new(&program.structures),
            variables: Vec::new(),
            globals: Vec::new(),
            first_function: lowered.functions.len(),
            is_library,
        };
        for (index, variable) in program.variables.iter().enumerate() {
            let (parts, is_global) = (
                unit.parts(&variable.kind, variable.span)?,
                variable.owner.is_none(),
            );
            let registers = parts
                .iter()
                .map(|part| lowered.add_register(part.class, is_global));
            unit.variables.push(registers.collect());
            unit.globals.extend(is_global.then_some(VariableId(index)));
        }
        for function in &program.functions {
            let results = unit.parts(&function.result, function.span)?;
            let parameters = function.parameters.iter();
            lowered.functions.push(ir::Function {
                name: function.name.clone(),
                parameters: parameters
                    .flat_map(|id| unit.variables[id.0].clone())
                    .collect(),
                results: results.iter().map(|part| part.class).collect(),
                blocks: Vec::new(),
                is_routine: is_library,
            });
        }
        Ok(unit)
    }

    fn define_functions(&mut self, pauses: bool, lowered: &mut ir::Program) -> Lowered<()> {
        for (index, function) in self.program.functions.iter().enumerate() {
            let builder = Builder::start(lowered, self.first_function + index, function.span);
            let mut lowerer = Lowerer::new(self, builder, pauses);
            lowerer.visible.extend(&function.parameters);
            lowerer.block(&function.body)?;
            if function.result == Type::Nothing {
                lowerer.builder.origin = function
                    .span
                    .part(function.span.range().len() - 1..function.span.range().len());
                lowerer.pause();
                lowerer.builder.end(Transfer::Return, Vec::new());
            }
        }
        Ok(())
    }

    fn parts(&mut self, kind: &Type, span: Span) -> Lowered<Rc<[Part]>> {
        self.parts
            .of(kind)
            .map_err(|reason| Refusal { reason, span })
    }
}

/// Where `continue` and `break` go.
#[derive(Clone, Copy)]
struct Loop {
    step: BlockId,
    end: BlockId,
}

/// Lowers one function.
struct Lowerer<'a, 'unit> {
    unit: &'a mut Unit<'unit>,
    builder: Builder<'a>,
    loops: Vec<Loop>,
    /// The parameters and locals that are in scope.
    visible: Vec<VariableId>,
    pauses: bool,
}

impl<'a, 'unit> Lowerer<'a, 'unit> {
    fn new(unit: &'a mut Unit<'unit>, builder: Builder<'a>, pauses: bool) -> Self {
        Lowerer {
            unit,
            builder,
            loops: Vec::new(),
            visible: Vec::new(),
            pauses,
        }
    }

    fn entry(&mut self, main: typed::FunctionId) -> Lowered<()> {
        let (program, span) = (self.unit.program, self.builder.origin);
        for global in self.unit.globals.clone() {
            self.builder.origin = program.variables[global.0].span;
            let zero = self.zero(&program.variables[global.0].kind)?;
            self.set_variable(global, zero);
        }
        self.block(&program.initialisers)?;
        self.builder.origin = span;
        self.builder
            .call(self.unit.first_function + main.0, Vec::new());
        Ok(())
    }

    fn parts(&mut self, kind: &Type) -> Lowered<Rc<[Part]>> {
        self.unit.parts(kind, self.builder.origin)
    }

    fn pause(&mut self) {
        if !self.pauses {
            return;
        }
        let variables = self.visible.iter().chain(&self.unit.globals);
        let variables: Vec<_> = variables
            .map(|id| (id.0, self.unit.variables[id.0].clone()))
            .collect();
        let registers = variables.iter().flat_map(|(_, registers)| registers);
        let operands = registers.copied().map(Operand::Register).collect();
        let (span, pauses) = (self.builder.origin, &mut self.builder.program.pauses);
        pauses.push(ir::Pause { span, variables });
        let action = Action::Pause(pauses.len() - 1);
        self.builder.emit(action, operands, Vec::new());
    }

    /// A block that stops the program, and reports `values`.
    fn failure(&mut self, cause: Cause, span: Span, values: &[&Operand]) -> BlockId {
        let failures = &mut self.builder.program.failures;
        failures.push(Failure { cause, span });
        let transfer = Transfer::Fail(failures.len() - 1);
        let (failure, current) = (self.builder.block_of(RARE), self.builder.block);
        self.builder.block = failure;
        self.builder
            .end(transfer, values.iter().copied().cloned().collect());
        self.builder.block = current;
        failure
    }

    fn set_variable(&mut self, variable: VariableId, value: Value) {
        for (&register, part) in self.unit.variables[variable.0].iter().zip(value) {
            if part != Operand::Register(register) {
                self.builder.assign(register, part);
            }
        }
    }

    /// What a variable of this type starts as.
    fn zero(&mut self, kind: &Type) -> Lowered<Value> {
        match kind {
            Type::Array {
                element,
                length: Some(length),
            } => {
                let zero = self.zero(element)?;
                let columns = self.encode(element, &zero)?;
                let repeat = |column| self.builder.compute(Operator::Repeat(*length), &[column]);
                Ok(columns.iter().map(repeat).collect())
            }
            Type::Structure(id) if !self.parts(kind)?.is_empty() => {
                let fields = self.unit.program.structures[id.0].fields.iter();
                let zeros: Lowered<Vec<Value>> =
                    fields.map(|field| self.zero(&field.kind)).collect();
                Ok(zeros?.concat())
            }
            _ => {
                let empty = |part: &Part| match part.class {
                    Class::Number => Operand::number(0),
                    Class::Text => Operand::text(""),
                };
                Ok(self.parts(kind)?.iter().map(empty).collect())
            }
        }
    }

    /// The cells that each part of `value` takes in an array.
    fn encode(&mut self, kind: &Type, value: &[Operand]) -> Lowered<Value> {
        let parts = self.parts(kind)?;
        let cells = parts.iter().zip(value);
        Ok(cells
            .map(|(&part, value)| self.encode_part(part, value))
            .collect())
    }

    fn encode_part(&mut self, part: Part, value: &Operand) -> Operand {
        match (part.stride(), part.class) {
            (Stride::Cells(width), Class::Number) => {
                self.builder.compute(Operator::Pad(width as u32), &[value])
            }
            (Stride::Cells(_), Class::Text) => value.clone(),
            (Stride::Separator(separator), _) => {
                let separator = Operand::text(&separator.to_string());
                self.builder.compute(Operator::Join, &[value, &separator])
            }
        }
    }
}
