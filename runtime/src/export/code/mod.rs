//! Writes the blocks as C functions.

mod conditions;
mod statements;

use std::collections::{BTreeMap, BTreeSet};

use self::statements::Statements;
use super::flow::{Block, BlockId, Edge, Flow, Target};
use super::interpreter::INTERPRETING;
use super::liveness::{self, Variable, Variables};
use super::parts;
use crate::ir::alphabet::Alphabet;
use crate::ir::listing::{Listing, Subject};

/// A block of no more statements is written in the one place that jumps to it.
const SHORT_BLOCK: usize = 2;

/// The definition of `lifetime`, after those that it needs.
pub(super) fn write(mut flow: Flow, listing: &Listing, alphabet: &Alphabet) -> String {
    let live = liveness::prune(&mut flow, listing);
    let entries = parts::entries(&flow);
    let mut members: BTreeMap<BlockId, Vec<BlockId>> = BTreeMap::new();
    let arrivals = Vec::from_iter(flow.predecessors().iter().map(Vec::len));
    for &id in &flow.order {
        members.entry(entries[id]).or_default().push(id);
    }
    let mut writer = Writer {
        blocks: &flow.blocks,
        live: &live,
        arrivals: &arrivals,
        numbers: members.keys().copied().zip(0..).collect(),
        statements: Statements::new(listing, alphabet),
        entry: 0,
        labels: BTreeSet::new(),
    };
    let functions = Vec::from_iter(members.values_mut().map(|members| writer.part(members)));
    let handed = Variables::from_iter(
        members
            .keys()
            .flat_map(|&entry| live[entry].iter().copied()),
    );
    let mut definitions = Vec::new();
    if !handed.is_empty() {
        let fields = Vec::from_iter(handed.iter().map(ToString::to_string)).join(", ");
        definitions.push(format!(
            "static struct {{\n    uint64_t {fields};\n}} saved;\n"
        ));
    }
    let statements = flow
        .order
        .iter()
        .flat_map(|&id| &flow.blocks[id].statements);
    let globals = Variables::from_iter(
        statements
            .filter_map(liveness::set_by)
            .filter(|it| !it.is_local()),
    );
    definitions.extend(
        globals
            .iter()
            .map(|variable| format!("static uint64_t {variable};")),
    );
    definitions.extend(writer.statements.into_functions());
    let names = (0..functions.len()).map(|number| format!("part_{number}"));
    definitions.extend(functions);
    definitions.push(format!(
        "static cell *lifetime(void) {{\n    static int (*const parts[])(void) = {};\n    \
         for (int part = part_0(); part != FINISHED;) part = parts[part]();\n    \
         return machine.out;\n}}\n",
        super::literal::initializer(names, 8)
    ));
    definitions.join("\n")
}

struct Writer<'a> {
    blocks: &'a [Block],
    live: &'a [Variables],
    /// How many edges lead to each block.
    arrivals: &'a [usize],
    /// The number of the part that each entry begins.
    numbers: BTreeMap<BlockId, usize>,
    statements: Statements<'a>,
    /// The entry of the part that is being written.
    entry: BlockId,
    /// The blocks that a `goto` names.
    labels: BTreeSet<BlockId>,
}

impl Writer<'_> {
    /// The function for `members`, the first of which is its entry.
    fn part(&mut self, members: &mut [BlockId]) -> String {
        self.entry = members[0];
        members[1..].sort_unstable();
        let written = Vec::from_iter(members.iter().copied().filter(|&id| !self.is_inlined(id)));
        let following = written.iter().skip(1).copied().map(Some).chain([None]);
        let bodies = written.iter().zip(following);
        let bodies = Vec::from_iter(bodies.map(|(&id, next)| (id, self.block(id, next))));
        let mut text = format!(
            "static int part_{}(void) {{\n    ENTER;\n",
            self.numbers[&self.entry]
        );
        text += &self.declarations(members);
        for (id, lines) in bodies {
            if self.labels.remove(&id) {
                text += &format!("b{id}:\n");
            }
            text.extend(lines.iter().flat_map(|line| ["    ", line, "\n"]));
        }
        // The labels that are left begin other parts, which need this one's variables.
        for id in std::mem::take(&mut self.labels) {
            text += &format!("b{id}:\n");
            text.extend(
                self.live[id]
                    .iter()
                    .map(|it| format!("    saved.{it} = {it};\n")),
            );
            text += &format!("    LEAVE({});\n", self.numbers[&id]);
        }
        text + "}\n"
    }

    fn is_elsewhere(&self, id: BlockId) -> bool {
        id != self.entry && self.numbers.contains_key(&id)
    }

    fn declarations(&self, members: &[BlockId]) -> String {
        let handed = &self.live[self.entry];
        let statements = members.iter().flat_map(|&id| &self.blocks[id].statements);
        let mut variables = Variables::from_iter(statements.filter_map(liveness::set_by));
        variables.retain(Variable::is_local);
        variables.extend(handed);
        let declare = |variable| match handed.contains(variable) {
            true => format!("    uint64_t {variable} = saved.{variable};\n"),
            false => format!("    uint64_t {variable} = 0;\n"),
        };
        variables.iter().map(declare).collect()
    }

    fn is_inlined(&self, id: BlockId) -> bool {
        let block = &self.blocks[id];
        let is_short = block.statements.len() <= SHORT_BLOCK && block.subject.is_none();
        let is_simple = !block.statements.iter().any(statements::takes_lines);
        is_short && is_simple && self.arrivals[id] == 1 && !self.numbers.contains_key(&id)
    }

    /// The lines of a block that the block `next` is written after.
    fn block(&mut self, id: BlockId, next: Option<BlockId>) -> Vec<String> {
        let block = &self.blocks[id];
        let mut lines = self.statements.write(&block.statements);
        let Some(subject) = block.subject else {
            lines.extend(self.edge(block.arms[0].1, next));
            return lines;
        };
        let mut arms = Vec::from_iter(block.arms.iter().map(|(values, edge)| (values, *edge)));
        let all = conditions::Values::of(subject, arms.iter().map(|arm| arm.0));
        arms.sort_by_key(|arm| (conditions::count(arm.0), arm.0.least()));
        if let (Subject::Cell(offset), count @ 1..) = (subject, conditions::arms_to_switch(&arms)) {
            arms[..count].sort_by_key(|arm| arm.0.least());
            lines.push(format!("switch (at[{offset}]) {{"));
            for (values, edge) in arms.drain(..count) {
                let code = self.edge(edge, None).join(" ");
                lines.push(format!("{} {code}", conditions::cases(values)));
            }
            lines.push("}".to_owned());
        }
        let falling = arms
            .iter()
            .position(|arm| Some(arm.1.target) == next.map(Target::Block));
        let (_, last) = arms.remove(falling.unwrap_or(arms.len() - 1));
        for (values, edge) in arms {
            let condition = all.condition(values);
            lines.push(match &self.edge(edge, None)[..] {
                [only] => format!("if ({condition}) {only}"),
                several => format!("if ({condition}) {{ {} }}", several.join(" ")),
            });
        }
        lines.extend(self.edge(last, next));
        lines
    }

    /// The statements that take `edge`. They fall through if it leads to the block `next`.
    fn edge(&mut self, mut edge: Edge, next: Option<BlockId>) -> Vec<String> {
        let mut code = Vec::from_iter(statements::advance(edge.advance));
        while let Target::Block(id) = edge.target
            && self.is_inlined(id)
        {
            code.extend(self.statements.write(&self.blocks[id].statements));
            edge = self.blocks[id].arms[0].1;
            code.extend(statements::advance(edge.advance));
        }
        match edge.target {
            Target::Finish => code.push("LEAVE(FINISHED);".to_owned()),
            Target::Crash => code.push("return crash(), FINISHED;".to_owned()),
            Target::Interpret => code.extend([
                format!("out = {INTERPRETING};"),
                "LEAVE(FINISHED);".to_owned(),
            ]),
            Target::Block(id) if Some(id) == next => {}
            Target::Block(id) if self.is_elsewhere(id) && self.live[id].is_empty() => {
                code.push(format!("LEAVE({});", self.numbers[&id]));
            }
            Target::Block(id) => {
                self.labels.insert(id);
                code.push(format!("goto b{id};"));
            }
        }
        code
    }
}
