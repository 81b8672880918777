//! Lets the additions and comparisons that run least often call one shared copy.
//!
//! FORMAT has no subroutines within a lifetime, and these operations are tables of thousands of
//! characters. A call costs two lifetimes instead.

use std::cmp::Reverse;

use crate::languages::sevenmat::ir::{Action, BlockId, Builder, Frequency, FunctionId, ONCE};
use crate::languages::sevenmat::ir::{Operand, Operator, Predicate, Program, Transfer, within};

/// Each shared routine, and how many places may have their own copy of its table.
const ROUTINES: [(&str, usize); 4] = [("add", 12), ("subtract", 8), ("less", 40), ("equal", 20)];

#[derive(Clone, Copy)]
struct Site {
    function: FunctionId,
    block: BlockId,
    /// The position of an instruction, or `None` for the block's test.
    instruction: Option<usize>,
    frequency: Frequency,
}

pub(super) fn share_tables(program: &mut Program) {
    for (name, most_copies) in ROUTINES {
        let routine = program.routine(name);
        let mut sites = sites(program, name);
        if sites.len() == 1 {
            continue;
        }
        sites.retain(|site| site.function != routine);
        sites.sort_by_key(|site| Reverse(site.frequency));
        let copies = sites
            .partition_point(|site| site.frequency > ONCE)
            .min(most_copies);
        for &site in &sites[copies..] {
            call_instead(program, site, routine);
        }
    }
}

fn sites(program: &Program, routine: &str) -> Vec<Site> {
    let (frequencies, mut sites) = (program.frequencies(), Vec::new());
    for function in program.callees_first() {
        for (block, code) in program.functions[function].blocks.iter().enumerate() {
            let frequency = within(frequencies[function], code.frequency);
            let site = |instruction| Site {
                function,
                block,
                instruction,
                frequency,
            };
            for (position, instruction) in code.instructions.iter().enumerate() {
                if let (Action::Compute(Operator::Add), "add")
                | (Action::Compute(Operator::Subtract), "subtract") =
                    (instruction.action, routine)
                {
                    sites.push(site(Some(position)));
                }
            }
            if let Transfer::Branch(predicate, ..) = code.exit.transfer
                && matches!(
                    (predicate, routine),
                    (Predicate::Less, "less") | (Predicate::Equal, "equal")
                )
                && predicate.needs_both_ends(&code.exit.operands)
            {
                sites.push(site(None));
            }
        }
    }
    sites
}

fn call_instead(program: &mut Program, site: Site, routine: FunctionId) {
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
