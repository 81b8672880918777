//! Statements, as lines of C.

use rustc_hash::FxHashMap;

use crate::export::effects::{self, plus, room_ahead};
use crate::export::flow::Statement;
use crate::export::literal;
use crate::export::loops::{Bulk, Output, Work};
use crate::ir::alphabet::Alphabet;
use crate::ir::listing::{Direction, Listing, Turns};

/// A table reserves room for all its turns ahead, so it runs at most so many at a time.
const MOST_TABLE_TURNS: usize = 4096;

pub(super) struct Statements<'a> {
    listing: &'a Listing,
    alphabet: &'a Alphabet,
    /// The library's function for a copy of many cells.
    copy: &'static str,
    /// The body and the number of each table's function. Equal loops share one.
    tables: FxHashMap<String, usize>,
}

impl<'a> Statements<'a> {
    pub fn new(listing: &'a Listing, alphabet: &'a Alphabet) -> Self {
        let reads_printed = listing
            .effects
            .iter()
            .any(|it| effects::reads_printed(&it.0));
        Statements {
            listing,
            alphabet,
            copy: if reads_printed { "copy" } else { "copy_later" },
            tables: FxHashMap::default(),
        }
    }

    /// The functions that the statements so far call.
    pub fn into_functions(self) -> impl Iterator<Item = String> {
        let mut tables = Vec::from_iter(self.tables);
        tables.sort_unstable_by_key(|table| table.1);
        tables.into_iter().map(|(body, number)| {
            format!(
                "NOINLINE static size_t table_{number}(const cell *at, size_t count) {{\n{body}}}\n"
            )
        })
    }

    pub fn write(&mut self, statements: &[Statement]) -> Vec<String> {
        statements
            .iter()
            .flat_map(|statement| self.lines(statement))
            .collect()
    }

    fn lines(&mut self, statement: &Statement) -> Vec<String> {
        vec![match *statement {
            Statement::Write(ref text) => return literal::printing(text),
            Statement::Effect(index, offset) => {
                return effects::statements(&self.listing.effects[index].0, offset, self.alphabet);
            }
            Statement::Advance(distance) => return Vec::from_iter(advance(distance)),
            Statement::Bulk(ref bulk) => return self.bulk(bulk),
            Statement::Reserve => "out = reserve(out, 0);".to_owned(),
            Statement::Echo(offset) => format!("*out++ = at[{offset}];"),
            Statement::Need(count) => format!("NEED({count});"),
            Statement::Move(offset, Direction::Forward, count) => {
                format!("at = forward({}, end, {count});", plus("at", offset))
            }
            Statement::Move(offset, Direction::Backward, count) => {
                format!("at = back({}, start, {count});", plus("at", offset))
            }
            Statement::Seek(Direction::Forward) => "at = end;".to_owned(),
            Statement::Seek(Direction::Backward) => "at = start;".to_owned(),
            Statement::Mirror => "at = start + (end - at);".to_owned(),
            Statement::BackByRoom => "at = back(at, start, end - at);".to_owned(),
            Statement::Anchor(offset) => format!("machine.start = start = {};", plus("at", offset)),
            Statement::Unanchor => "machine.start = start = tape;".to_owned(),
            Statement::Mark(slot) => format!("mark_{slot} = printed(out);"),
            Statement::Discard(slot) => format!("out = cut_back(mark_{slot});"),
            Statement::Count(slot, Turns::Exactly(turns)) => format!("turns_{slot} = {turns};"),
            Statement::Count(slot, Turns::Remaining(offset)) => {
                format!("turns_{slot} = {};", room_ahead(offset))
            }
            Statement::Count(slot, Turns::Unbounded) => format!("turns_{slot} = end - start + 1;"),
        }]
    }

    fn bulk(&mut self, bulk: &Bulk) -> Vec<String> {
        let ([ahead, behind], step) = (bulk.needs, bulk.step);
        let (room, needed, operator) = match bulk.direction {
            Direction::Forward => ("end - at", ahead, '+'),
            Direction::Backward => ("at - start", behind, '-'),
        };
        let counter = bulk.counter.map(|slot| format!("turns_{slot}"));
        let mut lines = vec![match (&counter, needed) {
            (None, 1) => format!("size_t count = {room};"),
            _ => {
                let most = counter.as_deref().unwrap_or("SIZE_MAX");
                format!("size_t count = turns({room}, {needed}, {step}, {most});")
            }
        }];
        let passed = match step {
            1 => "count".to_owned(),
            _ => format!("count * {step}"),
        };
        lines.extend(self.work(bulk, &passed));
        lines.push(format!("at {operator}= {passed};"));
        lines.extend(counter.map(|counter| format!("{counter} -= count;")));
        // With this much room, every offset of a turn lies on the tape.
        let opening = match (ahead, behind) {
            (1, 0) => "{".to_owned(),
            (_, 0) => format!("if (end - at >= {ahead}) {{"),
            _ => format!("if (end - at >= {ahead} && at - start >= {behind}) {{"),
        };
        let body = lines.into_iter().map(|line| format!("    {line}"));
        [opening]
            .into_iter()
            .chain(body)
            .chain(["}".to_owned()])
            .collect()
    }

    /// The lines that lower `count` to the turns that are ordinary, and print for those.
    fn work(&mut self, bulk: &Bulk, passed: &str) -> Vec<String> {
        let (stop, output) = match &bulk.work {
            Work::Alike(stop, output) => (stop, *output),
            Work::Table(table) => {
                let next_number = self.tables.len();
                let number = self
                    .tables
                    .entry(table.function_body(bulk.step))
                    .or_insert(next_number);
                let most = MOST_TABLE_TURNS;
                return vec![
                    "machine.out = out;".to_owned(),
                    format!("count = table_{number}(at, count < {most} ? count : {most});"),
                    "out = machine.out;".to_owned(),
                ];
            }
        };
        let (find, copy) = match bulk.direction {
            Direction::Forward => ("find", self.copy),
            Direction::Backward => ("find_back", "copy_back"),
        };
        let search = stop.map(|(offset, code)| {
            format!(
                "count = {find}({}, count, {});",
                plus("at", offset),
                literal::cell(code)
            )
        });
        let printing = match output {
            Output::Nothing => None,
            Output::Copy(offset) => Some(format!(
                "out = {copy}(out, {}, {passed});",
                plus("at", offset)
            )),
            Output::Fill(code) => Some(format!(
                "out = repeat(out, {}, count);",
                literal::cell(code)
            )),
        };
        search.into_iter().chain(printing).collect()
    }
}

/// Whether `statement` may be too long to share a line with others.
pub(super) fn takes_lines(statement: &Statement) -> bool {
    matches!(statement, Statement::Bulk(_) | Statement::Effect(..))
}

pub(super) fn advance(distance: i64) -> Option<String> {
    let operator = if distance < 0 { '-' } else { '+' };
    (distance != 0).then(|| format!("at {operator}= {};", distance.unsigned_abs()))
}
