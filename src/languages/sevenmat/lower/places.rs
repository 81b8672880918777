//! Reading and changing elements and fields.
//!
//! An element is reached one level at a time: `grid[y][x] = 1` takes the row out, changes it, and
//! puts it back.

use std::ops::Range;

use super::{Lowered, Lowerer, Value};
use crate::languages::sevenmat::ir::{Cause, Class, Operand, Operator, Predicate, Section, Stride};
use crate::languages::sevenmat::typed::{Arithmetic, Expression, ExpressionKind, Type, VariableId};
use crate::source::Span;

/// The digits of an index into a list or a string. No tape could be long enough to need more.
const MOST_INDEX_DIGITS: u32 = 10;

/// A place, or a part of some other value, whose indexes have been evaluated.
struct Path<'a> {
    variable: Option<VariableId>,
    root: Value,
    steps: Vec<Step<'a>>,
}

/// One step into a value of the type `container`.
struct Step<'a> {
    container: &'a Type,
    selector: Selector,
}

enum Selector {
    Index(Operand, Span),
    /// The parts that a field has among those of its structure.
    Field(Range<usize>),
}

impl Lowerer<'_, '_> {
    /// The value of a variable, or of any expression, followed by any indexes and fields.
    pub(super) fn selection(&mut self, expression: &Expression) -> Lowered<Value> {
        let path = self.path(expression)?;
        self.load(&path)
    }

    pub(super) fn assign(&mut self, place: &Expression, value: &Expression) -> Lowered<()> {
        let path = self.path(place)?;
        let value = self.value(value)?;
        self.change(&path, |_, _| Ok(value))
    }

    pub(super) fn update(
        &mut self,
        place: &Expression,
        operator: Arithmetic,
        value: &Expression,
    ) -> Lowered<()> {
        let path = self.path(place)?;
        let values = [self.load(&path)?, self.value(value)?];
        let span = place.span.to(value.span);
        let mut result = self.arithmetic(operator, values, [place, value], &place.result, span);
        if let Type::Text { .. } = place.result {
            result = self.convert(result, &Type::Text { limit: None }, &place.result, span);
        }
        self.change(&path, |_, _| Ok(result))
    }

    pub(super) fn push(&mut self, list: &Expression, element: &Expression) -> Lowered<()> {
        let path = self.path(list)?;
        let value = self.value(element)?;
        let cells = self.encode(&element.result, &value)?;
        self.change(&path, |lowerer, old| {
            let builder = &mut lowerer.builder;
            let mut new = vec![builder.compute(Operator::Add, &[&old[0], &Operand::number(1)])];
            for (column, cells) in old[1..].iter().zip(&cells) {
                new.push(builder.compute(Operator::Join, &[column, cells]));
            }
            Ok(new)
        })
    }

    pub(super) fn pop(&mut self, list: &Expression, element: &Type, span: Span) -> Lowered<Value> {
        let path = self.path(list)?;
        let mut last = Vec::new();
        self.change(&path, |lowerer, old| {
            let failure = lowerer.failure(Cause::EmptyList, span, &[]);
            let (zero, one) = (Operand::number(0), Operand::number(1));
            lowerer
                .builder
                .leave_if(true, Predicate::Equal, &[&old[0], &zero], failure);
            let length = lowerer
                .builder
                .compute(Operator::Subtract, &[&old[0], &one]);
            last = lowerer.element(&list.result, old, &length)?;
            let mut new = vec![length.clone()];
            for (column, part) in old[1..].iter().zip(lowerer.parts(element)?.iter()) {
                let before = Operator::Slice(Section::Before, part.stride(), MOST_INDEX_DIGITS);
                new.push(lowerer.builder.compute(before, &[column, &length]));
            }
            Ok(new)
        })?;
        Ok(last)
    }

    fn path<'a>(&mut self, expression: &'a Expression) -> Lowered<Path<'a>> {
        let (mut chain, mut root) = (Vec::new(), expression);
        while let ExpressionKind::Index(inner, _) | ExpressionKind::Field(inner, _) = &root.kind {
            chain.push((root, &inner.result));
            root = inner;
        }
        let (variable, root) = match root.kind {
            ExpressionKind::Variable(id) => {
                let registers = self.unit.variables[id.0].iter().copied();
                (Some(id), registers.map(Operand::Register).collect())
            }
            _ => (None, self.value(root)?),
        };
        let mut steps = Vec::new();
        for (step, container) in chain.into_iter().rev() {
            let selector = match &step.kind {
                ExpressionKind::Index(_, index) => Selector::Index(self.number(index)?, step.span),
                ExpressionKind::Field(_, field) => Selector::Field(self.field(container, *field)?),
                _ => continue,
            };
            steps.push(Step {
                container,
                selector,
            });
        }
        Ok(Path {
            variable,
            root,
            steps,
        })
    }

    fn field(&mut self, structure: &Type, position: usize) -> Lowered<Range<usize>> {
        let mut range = 0..0;
        if let Type::Structure(id) = structure {
            for field in &self.unit.program.structures[id.0].fields[..=position] {
                range = range.end..range.end + self.parts(&field.kind)?.len();
            }
        }
        Ok(range)
    }

    fn load(&mut self, path: &Path<'_>) -> Lowered<Value> {
        let mut value = path.root.clone();
        for step in &path.steps {
            value = self.select(step, &value)?;
        }
        let is_element = |step: &Step<'_>| matches!(step.selector, Selector::Index(..));
        if path.variable.is_some() && !path.steps.iter().any(is_element) {
            for part in &mut value {
                let class = part
                    .register()
                    .map(|register| self.builder.program.registers[register.0].class);
                *part =
                    self.builder
                        .compute_as(class.unwrap_or(Class::Text), Operator::Join, &[part]);
            }
        }
        Ok(value)
    }

    /// Stores at `path` what `new` makes of the value that is there.
    fn change(
        &mut self,
        path: &Path<'_>,
        new: impl FnOnce(&mut Self, &[Operand]) -> Lowered<Value>,
    ) -> Lowered<()> {
        let mut levels = vec![path.root.clone()];
        for (level, step) in path.steps.iter().enumerate() {
            levels.push(self.select(step, &levels[level])?);
        }
        let mut value = new(self, &levels[path.steps.len()])?;
        for (step, old) in path.steps.iter().zip(levels.windows(2)).rev() {
            value = self.replace(step, &old[0], &old[1], value)?;
        }
        if let Some(variable) = path.variable {
            self.set_variable(variable, value);
        }
        Ok(())
    }

    fn select(&mut self, step: &Step<'_>, container: &[Operand]) -> Lowered<Value> {
        let (index, span) = match &step.selector {
            Selector::Field(parts) => return Ok(container[parts.clone()].to_vec()),
            Selector::Index(index, span) => (index, *span),
        };
        let length =
            fixed_length(step.container).map_or_else(|| container[0].clone(), Operand::number);
        let failure = self.failure(Cause::IndexOutOfRange, span, &[index, &length]);
        self.builder.leave_if_negative(index, failure);
        self.builder
            .leave_if(false, Predicate::Less, &[index, &length], failure);
        self.element(step.container, container, index)
    }

    /// The element at an index that is in range.
    fn element(&mut self, kind: &Type, container: &[Operand], index: &Operand) -> Lowered<Value> {
        let at = |stride| Operator::Slice(Section::At, stride, index_digits(kind));
        let Type::Array { element, length } = kind else {
            let character = self
                .builder
                .compute(at(Stride::Cells(1)), &[&container[1], index]);
            return Ok(vec![Operand::number(1), character]);
        };
        let columns = &container[usize::from(length.is_none())..];
        let mut value = Vec::new();
        for (column, part) in columns.iter().zip(self.parts(element)?.iter()) {
            let (stride, builder) = (part.stride(), &mut self.builder);
            value.push(match (stride, part.class) {
                (Stride::Cells(_), Class::Number) => {
                    let digits = builder.compute(at(stride), &[column, index]);
                    builder.compute_as(
                        Class::Number,
                        Operator::Join,
                        &[&digits, &Operand::number(0)],
                    )
                }
                _ => builder.compute_as(part.class, at(stride), &[column, index]),
            });
        }
        Ok(value)
    }

    /// `container` with `new` where `step` found `old`.
    fn replace(
        &mut self,
        step: &Step<'_>,
        container: &[Operand],
        old: &[Operand],
        new: Value,
    ) -> Lowered<Value> {
        let mut container = container.to_vec();
        match (&step.selector, step.container) {
            (Selector::Field(parts), _) => container[parts.clone()].clone_from_slice(&new),
            (Selector::Index(index, _), kind @ Type::Array { element, length }) => {
                let parts = self.parts(element)?;
                let columns = container.iter_mut().skip(usize::from(length.is_none()));
                for (position, column) in columns.enumerate() {
                    if old[position] == new[position] {
                        continue;
                    }
                    let cells = self.encode_part(parts[position], &new[position]);
                    let [before, after] = [Section::Before, Section::After].map(|section| {
                        let slice =
                            Operator::Slice(section, parts[position].stride(), index_digits(kind));
                        self.builder.compute(slice, &[column, index])
                    });
                    *column = self
                        .builder
                        .compute(Operator::Join, &[&before, &cells, &after]);
                }
            }
            (Selector::Index(..), _) => {}
        }
        Ok(container)
    }
}

pub(super) fn fixed_length(kind: &Type) -> Option<u32> {
    match kind {
        Type::Array { length, .. } => *length,
        _ => None,
    }
}

/// The most digits that an index into this type can need.
fn index_digits(kind: &Type) -> u32 {
    let most = match kind {
        Type::Text { limit } => *limit,
        _ => fixed_length(kind),
    };
    most.map_or(MOST_INDEX_DIGITS, |most| {
        most.saturating_sub(1)
            .checked_ilog10()
            .map_or(0, |power| power + 1)
    })
}
