//! What evaluating each matrix takes, in the order that the language lays down.
//!
//! A plan has two halves. Its actions read, decide conditionals and print, and each leaves a number
//! in the evaluation's next slot. Its terms are then the cells that make up the result.

use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::{Atom, Cell, MatrixId, Notation, Program, SIZE, Value};
use crate::languages::support::{Host, Stop};
use crate::source::Span;

/// How to evaluate one matrix.
pub(super) struct Plan {
    /// The top border.
    pub(super) span: Span,
    /// A `V` that names the matrix's argument, if any does.
    pub(super) argument_use: Option<Span>,
    pub(super) actions: Vec<Action>,
    pub(super) terms: Vec<Term>,
}

/// Where a value comes from. Arguments are found by the number of links to follow from the scope.
#[derive(Clone)]
pub(super) enum Operand {
    Constant(Decimal),
    Slot(usize),
    Argument {
        links: usize,
    },
    /// A matrix, and the innermost argument that it captures.
    Matrix {
        matrix: MatrixId,
        links: Option<usize>,
    },
    /// The first operand if the slot is positive, and the second if not.
    Choice(usize, Box<[Operand; 2]>),
}

pub(super) enum Action {
    /// Fails, at this `$`.
    Extension(Span),
    Read(Notation, Span),
    /// Evaluates the left value of a conditional.
    Test(Operand, Span),
    /// Evaluates the operand of `O` or `o`.
    Evaluate(Operand),
    /// Prints the latest slot, and fills no new one.
    Print(Notation),
    /// Unless the sign of `slot` picks this arm, fills the arm's slot with 0 and skips its actions.
    Arm {
        slot: usize,
        if_positive: bool,
        actions: usize,
    },
}

/// A cell that counts toward the result. Cells that are always 0 are left out.
pub(super) struct Term {
    pub(super) operand: Operand,
    /// Whether it is in any column but the first.
    pub(super) is_subtracted: bool,
    /// Whether the next term is the cell to its right, which a matrix takes as its argument.
    pub(super) has_neighbour: bool,
    pub(super) ends_row: bool,
}

/// The plan of each matrix, by its id.
pub(super) fn plan(program: &Program<'_>, host: &mut Host<'_>) -> Result<Vec<Plan>, Stop> {
    // How many arguments a scope holds, inside each matrix.
    let mut scope_sizes = Vec::with_capacity(program.matrices.len());
    let mut plans = Vec::with_capacity(program.matrices.len());
    for (id, matrix) in program.matrices.iter().enumerate() {
        let captured = matrix.captures.map_or(0, |outer| scope_sizes[outer]);
        scope_sizes.push(captured + usize::from(matrix.argument_use.is_some()));
        plans.push(
            Planner {
                program,
                scope_sizes: &scope_sizes,
                id,
                actions: Vec::new(),
                slots: 0,
            }
            .plan(host)?,
        );
    }
    Ok(plans)
}

struct Planner<'a> {
    program: &'a Program<'a>,
    scope_sizes: &'a [usize],
    id: MatrixId,
    actions: Vec<Action>,
    slots: usize,
}

/// A value of the matrix, and what stands for it after the actions so far.
struct Entry<'a> {
    value: &'a Value,
    operand: Operand,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Alone,
    Condition,
    Arm { if_positive: bool },
}

impl Planner<'_> {
    fn plan(mut self, host: &mut Host<'_>) -> Result<Plan, Stop> {
        let matrix = &self.program.matrices[self.id];
        let mut entries = Vec::new();
        for cell in matrix.rows.as_flattened() {
            let roles: &[_] = match cell {
                Cell::Conditional(_) => &[
                    Role::Condition,
                    Role::Arm { if_positive: true },
                    Role::Arm { if_positive: false },
                ],
                _ => &[Role::Alone],
            };
            if let Cell::Extension(lines) = cell {
                self.actions.push(Action::Extension(Span {
                    end: lines[0].start + 1,
                    ..lines[0]
                }));
            }
            for (value, &role) in cell.values().iter().zip(roles) {
                entries.push(Entry {
                    value,
                    operand: self.operand(value, host)?,
                    role,
                });
            }
        }
        self.read(&mut entries, Notation::Character);
        self.read(&mut entries, Notation::Decimal);
        self.decide(&mut entries);
        self.print(&mut entries, Notation::Character);
        self.print(&mut entries, Notation::Decimal);
        let mut operands = entries.into_iter().map(|entry| entry.operand);
        let mut terms = Vec::new();
        for row in &matrix.rows {
            add_terms(
                row.each_ref().map(|cell| cell_operand(cell, &mut operands)),
                &mut terms,
            );
        }
        Ok(Plan {
            span: matrix.span,
            argument_use: matrix.argument_use,
            actions: self.actions,
            terms,
        })
    }

    fn operand(&self, value: &Value, host: &mut Host<'_>) -> Result<Operand, Stop> {
        let links = |owner: MatrixId| self.scope_sizes[self.id] - self.scope_sizes[owner];
        let closure = |matrix: MatrixId| Operand::Matrix {
            matrix,
            links: self.program.matrices[matrix].captures.map(links),
        };
        Ok(match value.atom {
            Atom::Number => Operand::Constant(Decimal::parse(
                &self.program.text[value.span.range()],
                host,
            )?),
            Atom::Argument(owner) => Operand::Argument {
                links: links(owner),
            },
            Atom::Matrix(matrix) => closure(matrix),
            Atom::Itself => closure(self.id),
            // `read` gives it a slot.
            Atom::Read(_) => Operand::Constant(Decimal::ZERO),
        })
    }

    fn read(&mut self, entries: &mut [Entry<'_>], notation: Notation) {
        for entry in entries
            .iter_mut()
            .filter(|entry| entry.value.atom == Atom::Read(notation))
        {
            entry.operand = self.fill_slot(Action::Read(notation, entry.value.span));
        }
    }

    fn decide(&mut self, entries: &mut [Entry<'_>]) {
        for entry in entries
            .iter_mut()
            .filter(|entry| entry.role == Role::Condition)
        {
            if entry.value.prints.is_empty() {
                entry.operand =
                    self.fill_slot(Action::Test(entry.operand.clone(), entry.value.span));
            } else {
                self.evaluate_and_print(entry);
            }
        }
    }

    /// Plans the cells, and the arms that may become cells, that start with `O` or with `o`.
    fn print(&mut self, entries: &mut [Entry<'_>], notation: Notation) {
        let mut condition = 0;
        for entry in entries {
            match (entry.role, &entry.operand) {
                (Role::Condition, &Operand::Slot(slot)) => condition = slot,
                _ if entry.value.prints.first() != Some(&notation) => {}
                (Role::Arm { if_positive }, _) => {
                    self.actions.push(Action::Arm {
                        slot: condition,
                        if_positive,
                        actions: 1 + entry.value.prints.len(),
                    });
                    self.evaluate_and_print(entry);
                }
                _ => self.evaluate_and_print(entry),
            }
        }
    }

    fn evaluate_and_print(&mut self, entry: &mut Entry<'_>) {
        entry.operand = self.fill_slot(Action::Evaluate(entry.operand.clone()));
        self.actions
            .extend(entry.value.prints.iter().rev().copied().map(Action::Print));
    }

    fn fill_slot(&mut self, action: Action) -> Operand {
        self.actions.push(action);
        self.slots += 1;
        Operand::Slot(self.slots - 1)
    }
}

/// Takes the operands of a cell's values, and returns the cell's own unless that is always 0.
fn cell_operand(cell: &Cell, operands: &mut impl Iterator<Item = Operand>) -> Option<Operand> {
    match (cell, cell.values().first().and_then(|_| operands.next())?) {
        (Cell::Conditional(_), Operand::Slot(slot)) => Some(Operand::Choice(
            slot,
            Box::new([operands.next()?, operands.next()?]),
        )),
        (_, Operand::Constant(number)) if number.is_zero() => None,
        (_, operand) => Some(operand),
    }
}

fn add_terms(mut row: [Option<Operand>; SIZE], terms: &mut Vec<Term>) {
    match &row {
        [Some(Operand::Constant(factor)), None, None, None] if *factor == Decimal::ONE => return,
        [None, None, None, None] => row[0] = Some(Operand::Constant(Decimal::ZERO)),
        _ => {}
    }
    for column in 0..SIZE {
        if let Some(operand) = row[column].take() {
            let later = &row[column + 1..];
            let (has_neighbour, ends_row) = (
                matches!(later, [Some(_), ..]),
                later.iter().all(Option::is_none),
            );
            terms.push(Term {
                operand,
                is_subtracted: column > 0,
                has_neighbour,
                ends_row,
            });
        }
    }
}
