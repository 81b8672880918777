//! Reads and changes the parts of variables.

use std::ops::Range;

use super::Lowering;
use super::values::{self, Value};
use super::walk;
use crate::languages::sevenmat::ir::{Cause, Exit, Operand, Register, Test};
use crate::languages::sevenmat::layout::parts::map;
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type, VariableId};
use crate::source::Span;

/// A place whose indexes have been evaluated.
pub(super) struct Location {
    pub(super) root: VariableId,
    steps: Vec<Step>,
    pub(super) kind: Type,
}

/// One index or field of a place.
struct Step {
    selector: Selector,
    /// The types that it goes from and to.
    whole: Type,
    part: Type,
    span: Span,
}

enum Selector {
    Field(Range<usize>),
    /// A decimal index into a list or a string.
    Position(Operand),
    /// The cells of a map's key.
    Key(Operand),
}

impl Location {
    /// Whether it has no index.
    pub(super) fn is_direct(&self) -> bool {
        self.fields().count() == self.steps.len()
    }

    fn fields(&self) -> impl Iterator<Item = &Range<usize>> {
        self.steps.iter().map_while(|step| match &step.selector {
            Selector::Field(range) => Some(range),
            _ => None,
        })
    }

    /// Whether the two can be shown to have no part in common.
    pub(super) fn is_apart_from(&self, other: &Location) -> bool {
        self.root != other.root
            || self
                .fields()
                .zip(other.fields())
                .any(|(own, other)| own != other)
    }
}

/// What an index, a slice or `has` looks into. A variable is not looked at until all else is known.
pub(super) enum Subject {
    Place(Location),
    Temporary(Vec<Operand>),
}

/// A place in registers that may be changed, until [`Lowering::close`] puts it back.
pub(super) struct Opened {
    pub(super) registers: Vec<Register>,
    elements: Vec<OpenElement>,
    /// Whether a key may have been added to a map within one of those.
    adds_inner_key: bool,
}

struct OpenElement {
    list: [Register; 2],
    index: Operand,
    kind: Type,
    registers: Vec<Register>,
}

impl Lowering<'_> {
    pub(super) fn locate(&mut self, place: &Expression) -> Location {
        let (mut chain, mut inner) = (Vec::new(), place);
        while let ExpressionKind::Index(whole, _) | ExpressionKind::Field(whole, _) = &inner.kind {
            chain.push(inner);
            inner = whole;
        }
        Location {
            root: walk::root(inner).expect("the checker accepts only places here"),
            steps: chain
                .into_iter()
                .rev()
                .filter_map(|link| self.step_to(link))
                .collect(),
            kind: place.result.clone(),
        }
    }

    /// Evaluates the last index or field of `link`.
    fn step_to(&mut self, link: &Expression) -> Option<Step> {
        let (whole, selector) = match &link.kind {
            ExpressionKind::Field(whole, position) => {
                let Type::Structure(id) = whole.result else {
                    return None;
                };
                (whole, Selector::Field(self.unit.parts.field(id, *position)))
            }
            ExpressionKind::Index(whole, key) if matches!(whole.result, Type::Map { .. }) => {
                (whole, Selector::Key(self.key(key)))
            }
            ExpressionKind::Index(whole, index) => (whole, Selector::Position(self.index(index))),
            _ => return None,
        };
        let (whole, part) = (whole.result.clone(), link.result.clone());
        Some(Step {
            selector,
            whole,
            part,
            span: link.span,
        })
    }

    pub(super) fn subject(&mut self, whole: &Expression) -> Subject {
        match walk::root(whole) {
            Some(_) => Subject::Place(self.locate(whole)),
            None => Subject::Temporary(self.owned(whole)),
        }
    }

    pub(super) fn look_at(&mut self, subject: Subject) -> Value {
        match subject {
            Subject::Place(location) => self.read(&location, false),
            Subject::Temporary(parts) => parts.into(),
        }
    }

    /// The value of a variable, or of an index or a field of anything.
    pub(super) fn select(&mut self, expression: &Expression) -> Value {
        match &expression.kind {
            ExpressionKind::Index(whole, _) | ExpressionKind::Field(whole, _)
                if walk::root(whole).is_none() =>
            {
                let value = self.owned(whole).into();
                match self.step_to(expression) {
                    Some(step) => self.follow(value, &step, false),
                    None => value,
                }
            }
            _ => {
                let location = self.locate(expression);
                self.read(&location, false)
            }
        }
    }

    fn read(&mut self, location: &Location, is_changing: bool) -> Value {
        let parts = self.unit.variables[&location.root].clone();
        let whole = Value {
            parts,
            lender: Some(location.root),
        };
        location
            .steps
            .iter()
            .fold(whole, |value, step| self.follow(value, step, is_changing))
    }

    /// An owned copy of a place that is being changed, in which a missing key reads as zero.
    pub(super) fn read_to_change(&mut self, location: &Location) -> Vec<Operand> {
        let value = self.read(location, true);
        self.own(&location.kind, value)
    }

    /// Takes one step into `whole`, which is disposed of if it is owned.
    fn follow(&mut self, whole: Value, step: &Step, is_changing: bool) -> Value {
        self.code.blame(step.span);
        let parts = match (&step.selector, &step.whole) {
            (Selector::Field(range), _) => whole.parts[range.clone()].to_vec(),
            (Selector::Position(index), Type::Text { .. }) => self.character(&whole.parts, index),
            (Selector::Position(index), kind) => {
                let length = self.bound(kind, &whole.parts[1]);
                values::operands(&self.load(&step.part, [whole.parts[0].clone(), length], index))
            }
            (Selector::Key(key), _) if is_changing => {
                let parts = self.value_or_zero(&whole.parts, key, &step.part);
                self.dispose(&step.whole, &whole);
                return parts.into();
            }
            (Selector::Key(key), kind) => {
                let position = self.find(&whole.parts, key);
                let found = self.code.only_if(Test::Negative, &position, true);
                self.code.exit(Exit::Fail(
                    Cause::MissingKey,
                    vec![key.clone(), super::maps::key_note(kind)],
                ));
                self.code.resume(found);
                self.map_value(&whole.parts, &position, &step.part)
            }
        };
        if whole.lender.is_some() {
            return Value { parts, ..whole };
        }
        let part = self.copy_of(
            &step.part,
            parts,
            matches!(step.selector, Selector::Field(_)),
        );
        self.dispose(&step.whole, &whole);
        part.into()
    }

    /// The length of an array is known, which spares reading it.
    fn bound(&self, kind: &Type, length: &Operand) -> Operand {
        match kind {
            Type::Array {
                length: Some(length),
                ..
            } => super::arithmetic::decimal(*length),
            _ => length.clone(),
        }
    }

    fn value_or_zero(&mut self, whole: &[Operand], key: &Operand, kind: &Type) -> Vec<Operand> {
        let (result, position, [end]) = (
            self.temporaries(kind),
            self.find(whole, key),
            self.code.blocks(),
        );
        let found = self.code.only_if(Test::Negative, &position, true);
        let zero = self.zero(kind);
        self.code.copy_all(&result, zero);
        self.code.jump(end);
        self.code.resume(found);
        let value = self.map_value(whole, &position, kind);
        let value = self.copy_of(kind, value, false);
        self.code.copy_all(&result, value);
        self.code.enter(end);
        values::operands(&result)
    }

    pub(super) fn open(&mut self, location: &Location) -> Opened {
        self.open_steps(location.root, &location.steps)
    }

    fn open_steps(&mut self, root: VariableId, steps: &[Step]) -> Opened {
        let mut registers = Vec::from_iter(
            self.unit.variables[&root]
                .iter()
                .filter_map(Operand::register),
        );
        let (mut elements, mut adds_inner_key) = (Vec::new(), false);
        for step in steps {
            self.code.blame(step.span);
            let (list, index) = match &step.selector {
                Selector::Field(range) => {
                    registers = registers[range.clone()].to_vec();
                    continue;
                }
                Selector::Position(index) => ([registers[0], registers[1]], index.clone()),
                Selector::Key(key) => {
                    adds_inner_key |= !elements.is_empty();
                    let position = self.find_or_add(&registers, key, &step.part);
                    ([registers[map::VALUES], registers[map::USED]], position)
                }
            };
            registers = self.take_element(&step.part, list, &index);
            elements.push(OpenElement {
                list,
                index,
                kind: step.part.clone(),
                registers: registers.clone(),
            });
        }
        Opened {
            registers,
            elements,
            adds_inner_key,
        }
    }

    pub(super) fn close(&mut self, mut opened: Opened) {
        if let Some(element) = opened.elements.pop() {
            let cells = self.pack(&element.kind, values::operands(&element.registers));
            self.store_and_close(&element.kind, (element.list, &element.index), cells, opened);
        }
    }

    /// Stores an element in a list that is part of `opened`, and closes that.
    fn store_and_close(
        &mut self,
        kind: &Type,
        (list, index): ([Register; 2], &Operand),
        cells: Operand,
        opened: Opened,
    ) {
        // A row that can take the element where it is keeps its handle, so it need not be put back.
        let is_in_row = self.is_fast
            && opened.elements.len() == 1
            && !opened.adds_inner_key
            && !self.unit.parts.has_handles(kind);
        let end = is_in_row.then(|| {
            let arguments = vec![list[0].into(), list[1].into(), index.clone(), cells.clone()];
            let refusal = self.routine("store_if_unshared", arguments);
            self.code
                .only_if(Test::StartsWith("!".into()), &refusal, true)
        });
        let was_rare = self.code.is_rare;
        if is_in_row {
            self.code.mark_rare();
        }
        self.store(list, index, cells);
        self.close(opened);
        self.code.is_rare = was_rare;
        end.into_iter().for_each(|end| self.code.enter(end));
    }

    /// Stores an owned value in a place.
    pub(super) fn assign(&mut self, location: &Location, parts: Vec<Operand>) {
        // An old element that holds no handle need not be loaded.
        if let Some((last, outer)) = location.steps.split_last()
            && let Selector::Position(index) | Selector::Key(index) = &last.selector
            && !self.unit.parts.has_handles(&last.part)
        {
            let opened = self.open_steps(location.root, outer);
            self.code.blame(last.span);
            let cells = self.pack(&last.part, parts);
            if let Selector::Key(key) = &last.selector {
                self.put(&opened.registers, key, cells);
                return self.close(opened);
            }
            let list = [opened.registers[0], opened.registers[1]];
            return self.store_and_close(&last.part, (list, index), cells, opened);
        }
        let opened = self.open(location);
        self.release(&location.kind, &values::operands(&opened.registers));
        self.code.copy_all(&opened.registers, parts);
        self.close(opened);
    }
}
