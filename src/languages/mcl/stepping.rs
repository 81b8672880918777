//! MCL under the debugger.

use super::machine::{MclMachine, Mediums};
use super::program::Program;
use crate::language::RunOptions;
use crate::language::{Row, Viewport, clip};
use crate::languages::support::stepping::{Inspect, numeral};
use crate::languages::support::{Host, Integer, Stop};
use crate::source::Span;

impl<'a> Inspect<'a> for Program {
    type Machine = MclMachine<'a>;

    fn start(&'a self, _: &RunOptions, _: &mut Host<'_>) -> Result<MclMachine<'a>, Stop> {
        Ok(MclMachine::new(self))
    }

    fn places(&self) -> Vec<Span> {
        self.spans.clone()
    }

    fn state(&self, machine: &MclMachine<'a>, Viewport { lines, .. }: Viewport<'_>) -> Vec<Row> {
        let mediums = &machine.mediums;
        let stack = clip::last_items(mediums.stack.items().map(text), lines);
        let queue = clip::first_items(mediums.queue.iter().map(text), lines);
        let variables = mediums.variables.in_order().into_iter();
        let variables = variables.map(|(name, value)| format!("{}={}", text(&name), text(value)));
        vec![
            Row::new("stack", stack),
            Row::new("queue", queue),
            Row::new(
                "register",
                clip::head(text(&mediums.register).chars(), lines),
            ),
            Row::new("variables", clip::first_items(variables, lines)),
            Row::new("tape", tape(mediums, lines)),
        ]
    }
}

fn text(number: &Integer) -> String {
    numeral(|host| number.print(host))
}

/// The cells round the pointer, with that one marked.
fn tape(Mediums { tape, pointer, .. }: &Mediums, lines: usize) -> String {
    // A cell takes at least two characters, so these are more than can be shown.
    let reach = lines * clip::WIDTH;
    let nearby = tape.iter().enumerate().skip(pointer.saturating_sub(reach));
    let (mut characters, mut marked) = (Vec::new(), 0..0);
    for (index, cell) in nearby.take(2 * reach) {
        characters.extend((!characters.is_empty()).then_some(' '));
        let start = characters.len();
        characters.extend(text(cell).chars());
        if index == *pointer {
            marked = start..characters.len();
        }
    }
    clip::around_item(&characters, marked, &format!(" cell {pointer}"), lines)
}
