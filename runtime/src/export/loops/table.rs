//! Loops whose turn depends on a few cells, as lookups that no processor can mispredict.
//!
//! The values of each tested cell fall into classes. The classes together give an index, and
//! tables say what the turn with that index prints.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::export::literal::{self, initializer};
use crate::ir::evaluate::Piece;
use crate::ir::graph::{Arm, choose};
use crate::ir::listing::{GREATER, LESS, Subject};
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Turn};

const MOST_INDICES: usize = 1024;
const MOST_COLUMNS: usize = 8;
/// A table of classes has an entry for each value up to the last that a test tells apart.
const MOST_VALUES: u64 = 256;

/// One tested cell or order.
#[derive(Debug)]
struct Classes {
    subject: Subject,
    /// The class of each value. If `is_open`, greater values are in the class of the last.
    by_value: Vec<usize>,
    is_open: bool,
    /// One value of each class.
    examples: Vec<u64>,
}

#[derive(Debug)]
pub(in crate::export) struct Table {
    classes: Vec<Classes>,
    /// What the turn with each index prints, or `None` if it is not an ordinary one.
    outputs: Vec<Option<Vec<Piece>>>,
}

impl Table {
    pub(super) fn of(turn: &Turn, possible: &Set) -> Option<Table> {
        let mut tests: Vec<(Subject, Vec<&[Arm]>)> = Vec::new();
        for node in &turn.diagram.nodes {
            if let Decision::Test(subject, arms) = node {
                match tests.iter_mut().find(|test| test.0 == *subject) {
                    Some((_, all)) => all.push(arms),
                    None => tests.push((*subject, vec![arms])),
                }
            }
        }
        let classify = |(subject, all): &(_, Vec<_>)| Classes::of(*subject, all, possible);
        let classes: Vec<_> = tests.iter().map(classify).collect::<Option<_>>()?;
        let count = classes.iter().try_fold(1, |count: usize, classes| {
            Some(count * classes.examples.len()).filter(|&count| count <= MOST_INDICES)
        })?;
        let outputs = Vec::from_iter((0..count).map(|index| output(turn, &classes, index)));
        let is_narrow = outputs.iter().flatten().all(|it| it.len() <= MOST_COLUMNS);
        is_narrow.then_some(Table { classes, outputs })
    }

    /// The most cells that a turn prints.
    pub fn width(&self) -> usize {
        self.outputs
            .iter()
            .flatten()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
    }

    /// The body of a function that runs at most `count` turns from `at`, each of which moves by
    /// `step`. It prints at `machine.out`, and returns how many it ran.
    pub fn function_body(&self, step: usize) -> String {
        let mut writer = Writer {
            table: self,
            definitions: String::new(),
        };
        let mut lines = vec![format!("const unsigned index = {};", writer.index())];
        if self.outputs.contains(&None) {
            let stops = writer.lookup("stops", "unsigned char", |it| {
                u8::from(it.is_none()).to_string()
            });
            lines.push(format!("if ({stops}) break;"));
        }
        lines.extend(
            (0..self.width()).map(|column| format!("out[{column}] = {};", writer.column(column))),
        );
        let lengths = BTreeSet::from_iter(self.outputs.iter().flatten().map(Vec::len));
        let length = match lengths.len() {
            1 => self.width().to_string(),
            _ => writer.lookup("lengths", "unsigned char", |it| {
                it.map_or(0, <[_]>::len).to_string()
            }),
        };
        lines.push(format!("out += {length};"));
        format!(
            "{}    cell *out = reserve(machine.out, count * {});\n    size_t turn = 0;\n    \
             for (; turn < count; turn++, at += {step}) {{\n        {}\n    }}\n    \
             machine.out = out;\n    return turn;\n",
            writer.definitions,
            self.width(),
            lines.join("\n        ")
        )
    }
}

impl Classes {
    /// Puts two values in one class if `all` the tests of `subject` treat them alike.
    fn of(subject: Subject, all: &[&[Arm]], possible: &Set) -> Option<Classes> {
        let greatest = match subject {
            Subject::Cell(_) => possible.ranges().last()?.1,
            _ => GREATER,
        };
        let is_open = greatest >= MOST_VALUES;
        let last_told_apart = all
            .iter()
            .filter_map(|arms| Some(arms.last()?.first))
            .max()?;
        let last = if is_open { last_told_apart } else { greatest };
        let mut examples: Vec<u64> = Vec::new();
        let class_of = |value| {
            let is_alike = |&other: &u64| {
                all.iter()
                    .all(|arms| choose(arms, value) == choose(arms, other))
            };
            examples.iter().position(is_alike).unwrap_or_else(|| {
                examples.push(value);
                examples.len() - 1
            })
        };
        let by_value = (last < MOST_VALUES).then(|| (LESS..=last).map(class_of).collect())?;
        Some(Classes {
            subject,
            by_value,
            is_open,
            examples,
        })
    }
}

/// What the turn with `index` prints. The first subject's class is the index's lowest digit.
fn output(turn: &Turn, classes: &[Classes], index: usize) -> Option<Vec<Piece>> {
    let value_of = |subject| {
        let place = classes.iter().position(|it| it.subject == subject)?;
        let weight: usize = classes[..place]
            .iter()
            .map(|it| it.examples.len())
            .product();
        let examples = &classes[place].examples;
        Some(examples[index / weight % examples.len()])
    };
    let mut node = turn.root;
    loop {
        node = match &turn.diagram.nodes[node] {
            Decision::Stop => return None,
            Decision::Done(outcome) => return Some(outcome.pieces.clone()),
            Decision::Test(subject, arms) => choose(arms, value_of(*subject)?),
        };
    }
}

/// Writes expressions, and gathers the arrays that they read.
struct Writer<'a> {
    table: &'a Table,
    definitions: String,
}

impl Writer<'_> {
    fn define(&mut self, name: &str, kind: &str, elements: impl Iterator<Item = String>) {
        let elements = initializer(elements, 8);
        writeln!(
            self.definitions,
            "    static const {kind} {name}[] = {elements};"
        )
        .expect("a string takes any text");
    }

    fn lookup(
        &mut self,
        name: &str,
        kind: &str,
        entry: impl Fn(Option<&[Piece]>) -> String,
    ) -> String {
        let outputs = self.table.outputs.iter();
        self.define(name, kind, outputs.map(|output| entry(output.as_deref())));
        format!("{name}[index]")
    }

    fn index(&mut self) -> String {
        let (mut terms, mut weight) = (Vec::new(), 1);
        for (place, classes) in self.table.classes.iter().enumerate() {
            let (name, last) = (format!("classes_{place}"), classes.by_value.len() - 1);
            let weights = classes
                .by_value
                .iter()
                .map(|class| (class * weight).to_string());
            self.define(&name, "uint16_t", weights);
            weight *= classes.examples.len();
            terms.push(match classes.subject {
                Subject::Order(left, right) => {
                    format!("{name}[(at[{left}] >= at[{right}]) + (at[{left}] > at[{right}])]")
                }
                Subject::Cell(cell) if classes.is_open => {
                    format!("{name}[at[{cell}] < {last} ? at[{cell}] : {last}]")
                }
                Subject::Cell(cell) => format!("{name}[at[{cell}]]"),
                Subject::Room(_) | Subject::Counter(_) => unreachable!("a turn tests only cells"),
            });
        }
        terms.join(" + ")
    }

    /// The cell that a turn prints at `column`. For a turn that prints fewer, any cell will do.
    fn column(&mut self, column: usize) -> String {
        let piece = |output: Option<&[Piece]>| output?.get(column).copied();
        let mut pieces = Vec::from_iter(
            self.table
                .outputs
                .iter()
                .filter_map(|it| piece(it.as_deref())),
        );
        pieces.dedup();
        match pieces[..] {
            [Piece::Literal(code)] => return literal::cell(code),
            [Piece::Cell(offset)] => return format!("at[{offset}]"),
            _ => {}
        }
        let literals = self.lookup(&format!("literals_{column}"), "cell", |it| {
            match piece(it) {
                Some(Piece::Literal(code)) => literal::cell(code),
                _ => "0".to_owned(),
            }
        });
        if pieces
            .iter()
            .all(|piece| matches!(piece, Piece::Literal(_)))
        {
            return literals;
        }
        let offset = |output: Option<&[Piece]>| match piece(output) {
            Some(Piece::Cell(offset)) => Some(offset),
            _ => None,
        };
        let offsets = self.lookup(&format!("offsets_{column}"), "int32_t", |it| {
            offset(it).unwrap_or(0).to_string()
        });
        let copies = self.lookup(&format!("copies_{column}"), "cell", |it| {
            u8::from(offset(it).is_some()).to_string()
        });
        format!("(cell)(at[{offsets}] * {copies} + {literals})")
    }
}
