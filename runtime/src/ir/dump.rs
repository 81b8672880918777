//! The graph as text, for people.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::alphabet::{Alphabet, Code, Repertoire};
use super::graph::{Exit, Op, spans};
use super::kernel::{Column, Kernel, Nest, Stage, Stop};
use super::listing::{Direction, Subject, Turns};
use super::lower::lower;
use super::optimize::{Optimizer, Passes};
use super::set::Set;
use crate::syntax::Sequence;

const MOST_BLOCKS: usize = 100_000;

/// The optimised graph for a program that starts on `first_tape`.
pub(crate) fn dump(tree: &Sequence, first_tape: &str) -> String {
    let mut repertoire = Repertoire::default();
    repertoire.add_program(tree);
    first_tape
        .chars()
        .for_each(|character| repertoire.add(character));
    let alphabet = &Alphabet::new(&repertoire);
    let optimizer = &mut Optimizer::new(lower(tree, alphabet), alphabet.possible(), Passes::ALL);
    optimizer.build_ahead(MOST_BLOCKS);
    Dump {
        optimizer,
        alphabet,
    }
    .to_string()
}

struct Dump<'a> {
    optimizer: &'a Optimizer,
    alphabet: &'a Alphabet,
}

impl Display for Dump<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        for (id, block) in self.optimizer.graph.blocks.iter().enumerate() {
            writeln!(formatter, "b{id}:")?;
            for op in &block.ops {
                writeln!(formatter, "    {}", self.op(op))?;
            }
            writeln!(formatter, "    {}", self.exit(&block.exit))?;
        }
        Ok(())
    }
}

impl Dump<'_> {
    fn op(&self, op: &Op) -> String {
        match *op {
            Op::Poll => "poll".into(),
            Op::Reserve => "reserve".into(),
            Op::Write(ref text) => format!(
                "write {:?}",
                text.iter()
                    .map(|&code| self.alphabet.character(code))
                    .collect::<String>()
            ),
            Op::Copy {
                offset, length: 1, ..
            } => format!("copy [{offset}]"),
            Op::Copy {
                offset,
                length,
                direction,
            } => format!(
                "copy [{offset}] to [{}]",
                offset + direction.sign() * (length as i64 - 1)
            ),
            Op::Translate { offset, .. } => format!("write the text for [{offset}]"),
            Op::Effect { index, offset } => format!(
                "{} at [{offset}]",
                self.optimizer.listing.effects[index].0.name()
            ),
            Op::Kernel(index) => self.kernel(&self.optimizer.graph.kernels[index]),
            Op::Advance(distance) => format!("advance {distance}"),
            Op::Seek(Direction::Forward) => "seek end".into(),
            Op::Seek(Direction::Backward) => "seek start".into(),
            Op::Mirror => "mirror".into(),
            Op::BackByRoom => "back by the room ahead".into(),
            Op::Anchor(offset) => format!("anchor [{offset}]"),
            Op::Unanchor => "unanchor".into(),
            Op::Mark(slot) => format!("mark s{slot}"),
            Op::Discard(slot) => format!("discard s{slot}"),
            Op::Count(slot, Turns::Exactly(turns)) => format!("count s{slot} = {turns}"),
            Op::Count(slot, Turns::Remaining(offset)) => {
                format!("count s{slot} = room ahead of [{offset}]")
            }
            Op::Count(slot, Turns::Unbounded) => format!("count s{slot} = length + 1"),
            Op::Decrement(slot) => format!("decrement s{slot}"),
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match *exit {
            Exit::Switch(subject, ref arms) => {
                let mut targets = BTreeMap::<_, Vec<_>>::new();
                spans(arms)
                    .for_each(|(span, target)| targets.entry(target).or_default().push(span));
                let arms = targets.into_iter().map(|(target, spans)| {
                    format!(
                        "\n        {} => b{target}",
                        self.values(subject, &Set::from_ranges(spans))
                    )
                });
                format!("switch {}{}", describe(subject), arms.collect::<String>())
            }
            Exit::Resume(address) => self.optimizer.graph.regions[address]
                .map_or("jump to code not yet built".into(), |block| {
                    format!("jump b{block}")
                }),
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => format!(
                "{}\n        stopped => b{stopped}\n        otherwise => b{otherwise}",
                self.kernel(&self.optimizer.graph.kernels[kernel])
            ),
            Exit::Finish => "finish".into(),
            Exit::Crash(index) => format!("crash: {}", self.optimizer.listing.crashes[index].0),
            Exit::Replay => "replay on the reference engine".into(),
        }
    }

    fn values(&self, subject: Subject, values: &Set) -> String {
        let names: Vec<String> = match subject {
            Subject::Room(_) | Subject::Counter(_) => return values.to_string(),
            Subject::Order(..) => (0..)
                .zip(["<", "=", ">"])
                .filter(|&(order, _)| values.contains(order))
                .map(|(_, name)| name.into())
                .collect(),
            Subject::Cell(_) => {
                let possible = self.alphabet.possible();
                let name = |&span: &(u64, u64)| {
                    let (low, high) =
                        (possible.clip(span).next()?.0, possible.clip(span).last()?.1);
                    let [first, last] = [low, high].map(|code| self.character(code as Code));
                    Some(if low == high {
                        first
                    } else {
                        format!("{first}..={last}")
                    })
                };
                values.ranges().iter().filter_map(name).collect()
            }
        };
        names.join(" | ")
    }

    fn character(&self, code: Code) -> String {
        format!("{:?}", self.alphabet.character(code))
    }

    fn kernel(&self, kernel: &Kernel) -> String {
        let way = if kernel.direction == Direction::Forward {
            "forward"
        } else {
            "backward"
        };
        if let Some(Nest::Stride(stride)) = kernel.nest {
            let verb = if kernel.most_printed > 0 {
                "copy"
            } else {
                "pass"
            };
            return format!("{verb} {} cells for each turn", stride.step);
        }
        if let Some(Nest::Automaton(automaton)) = &kernel.nest {
            let (states, cells) = (automaton.transitions[0].len() - 1, automaton.weights.len());
            return format!("automaton of {states} states, taking {cells} cells at once");
        }
        if let Some(Nest::Fields(fields)) = kernel.nest {
            let verb = if fields.copies { "copy" } else { "pass" };
            let separator = self.character(fields.separator.into());
            return format!("{verb} fields that end with {separator}");
        }
        match (&kernel.scan, &kernel.table) {
            (Some(scan), _) => {
                let stop = match scan.stop {
                    Stop::Never => String::new(),
                    Stop::At(code) => {
                        format!(" until [{}] is {}", scan.offset, self.character(code))
                    }
                    Stop::Unless(code) => {
                        format!(" while [{}] is {}", scan.offset, self.character(code))
                    }
                    Stop::Among(ref set, _) => format!(
                        " until [{}] is {}",
                        scan.offset,
                        self.values(Subject::Cell(0), set)
                    ),
                };
                let column = |column: &Column| match *column {
                    Column::Cell(offset) => format!(", copying [{offset}]"),
                    Column::Literal(code) => format!(", writing {}", self.character(code)),
                    Column::Mapped(_) => format!(", writing the text for [{}]", scan.offset),
                };
                let output: String = scan.output.iter().map(column).collect();
                format!("scan {way}{stop}{output}")
            }
            (None, None) => format!("skip {way}"),
            (None, Some(table)) => {
                let subjects = table.stages.iter().filter_map(|stage| match *stage {
                    Stage::Cell(offset, _) => Some(describe(Subject::Cell(offset))),
                    Stage::Order(left, right, _) => Some(describe(Subject::Order(left, right))),
                    Stage::Renumber(_) => None,
                });
                let stride = table
                    .stride
                    .map_or("varying steps".into(), |stride| stride.to_string());
                let subjects = subjects.collect::<Vec<_>>().join(", ");
                format!(
                    "table {way} by {stride} over ({subjects}): {} x {} entries",
                    table.index_count, table.width
                )
            }
        }
    }
}

fn describe(subject: Subject) -> String {
    match subject {
        Subject::Cell(offset) => format!("[{offset}]"),
        Subject::Order(left, right) => format!("[{left}] against [{right}]"),
        Subject::Room(Direction::Forward) => "room ahead".into(),
        Subject::Room(Direction::Backward) => "room behind".into(),
        Subject::Counter(slot) => format!("s{slot}"),
    }
}
