//! Lets the additions and comparisons that run least often call one shared copy.
//!
//! FORMAT has no subroutines within a lifetime, and these operations are tables of thousands of
//! characters. A call costs two lifetimes instead.

use std::cmp::Reverse;

use crate::languages::sevenmat::ir::{Action, BlockId, Builder, Frequency, FunctionId, ONCE};
use crate::languages::sevenmat::ir::{
    Exit, Instruction, Operand, Operator, Predicate, Program, Transfer, within,
};

/// The routines that share a table, and how many places may have a copy of their own.
const TABLES: [(&[&str], usize); 3] = [
    (&["add", "subtract"], 20),
    (&["less"], 40),
    (&["equal"], 20),
];

#[derive(Clone, Copy)]
struct Site {
    /// The routine that could do its work.
    routine: &'static str,
    function: FunctionId,
    block: BlockId,
    /// The position of an instruction, or `None` for the block's test.
    instruction: Option<usize>,
    frequency: Frequency,
}

pub(super) fn share_tables(program: &mut Program) {
    for (routines, most_copies) in TABLES {
        let mut sites = sites(program);
        sites.retain(|site| routines.contains(&site.routine));
        if sites.len() == 1 {
            continue;
        }
        let shared = program.routine(routines[0]);
        sites.retain(|site| site.function != shared);
        sites.sort_by_key(|site| Reverse(site.frequency));
        let copies = sites
            .partition_point(|site| site.frequency > ONCE)
            .min(most_copies);
        for &site in &sites[copies..] {
            call_instead(program, site);
        }
    }
}

fn sites(program: &Program) -> Vec<Site> {
    let (frequencies, mut sites) = (program.frequencies(), Vec::new());
    for function in program.callees_first() {
        for (block, code) in program.functions[function].blocks.iter().enumerate() {
            let site = |routine, instruction| Site {
                routine,
                function,
                block,
                instruction,
                frequency: within(frequencies[function], code.frequency),
            };
            for (position, instruction) in code.instructions.iter().enumerate() {
                sites.extend(routine_for(instruction).map(|name| site(name, Some(position))));
            }
            sites.extend(routine_for_test(&code.exit).map(|name| site(name, None)));
        }
    }
    sites
}

fn routine_for(instruction: &Instruction) -> Option<&'static str> {
    match instruction.action {
        Action::Compute(Operator::Add) => Some("add"),
        Action::Compute(Operator::Subtract) => Some("subtract"),
        _ => None,
    }
}

fn routine_for_test(exit: &Exit) -> Option<&'static str> {
    match exit.transfer {
        Transfer::Branch(predicate, ..) if !predicate.needs_both_ends(&exit.operands) => None,
        Transfer::Branch(Predicate::Less, ..) => Some("less"),
        Transfer::Branch(Predicate::Equal, ..) => Some("equal"),
        _ => None,
    }
}

fn call_instead(program: &mut Program, site: Site) {
    let routine = program.routine(site.routine);
    let Site {
        function, block, ..
    } = site;
    let code = &mut program.functions[function].blocks[block];
    if let Some(position) = site.instruction {
        code.instructions[position].action = Action::Call(routine);
    } else if let Transfer::Branch(_, yes, no) = code.exit.transfer {
        let (operands, origin) = (std::mem::take(&mut code.exit.operands), code.exit.origin);
        let mut builder = Builder {
            program,
            function,
            block,
            origin,
        };
        let holds = builder.call(routine, operands);
        builder.branch(Predicate::Equal, &[&holds[0], &Operand::number(0)], no, yes);
    }
}
