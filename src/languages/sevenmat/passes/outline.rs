//! Gives each long pass one shared copy, for all its uses outside the hottest loops.
//!
//! FORMAT cannot call anything within a lifetime, so a shared copy costs two more lifetimes a use.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::sevenmat::compilation::Mode;
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{
    Action, Block, Callee, Class, Exit, Function, Instruction, Operand, Pass, Piece, Primitive,
    Program, Storage,
};

/// A shorter pass takes no more characters than a call of it.
const LEAST_SIZE: usize = 250;
/// The characters that the copies in loops may take.
const HOT_BUDGET: usize = 12_000;

fn is_long(piece: &Piece) -> bool {
    piece.0.size() >= LEAST_SIZE
}

fn long_passes(block: &Block) -> impl Iterator<Item = Pass> {
    let pieces = block
        .instructions
        .iter()
        .flat_map(|instruction| match &instruction.action {
            Action::Assign(_, pieces) => &pieces[..],
            _ => &[],
        });
    pieces.filter(|piece| is_long(piece)).map(|piece| piece.0)
}

pub(super) fn outline(program: &mut Program, mode: Mode) {
    let cold = cold_blocks(program, if mode == Mode::Fast { HOT_BUDGET } else { 0 });
    let mut uses: FxHashMap<Pass, usize> = FxHashMap::default();
    let passes = cold
        .iter()
        .flat_map(|&(function, block)| long_passes(&program.functions[function].blocks[block]));
    passes.for_each(|pass| *uses.entry(pass).or_default() += 1);
    let mut outliner = Outliner {
        repeated: uses
            .into_iter()
            .filter(|&(_, count)| count > 1)
            .map(|(pass, _)| pass)
            .collect(),
        copies: FxHashMap::default(),
        program,
    };
    for (function, block) in cold {
        let old =
            std::mem::take(&mut outliner.program.functions[function].blocks[block].instructions);
        let new = old
            .into_iter()
            .flat_map(|instruction| outliner.rewrite(instruction))
            .collect();
        outliner.program.functions[function].blocks[block].instructions = new;
    }
}

/// The blocks that get no copies of their own, once the hottest have used up the budget.
fn cold_blocks(program: &Program, mut budget: usize) -> Vec<(usize, usize)> {
    let heat = program.heat();
    let ids = heat
        .iter()
        .enumerate()
        .flat_map(|(function, blocks)| (0..blocks.len()).map(move |block| (function, block)));
    let mut blocks = Vec::from_iter(ids);
    blocks.sort_by_key(|&(function, block)| Reverse(heat[function][block]));
    blocks.retain(|&(function, block)| {
        let size: usize = long_passes(&program.functions[function].blocks[block])
            .map(Pass::size)
            .sum();
        let is_hot = heat[function][block] > 0 && size <= budget;
        budget -= if is_hot { size } else { 0 };
        size > 0 && !is_hot
    });
    blocks
}

struct Outliner<'a> {
    program: &'a mut Program,
    repeated: FxHashSet<Pass>,
    copies: FxHashMap<Pass, Callee>,
}

impl Outliner<'_> {
    fn rewrite(&mut self, Instruction { mut action, origin }: Instruction) -> Vec<Instruction> {
        let mut actions = Vec::new();
        if let Action::Assign(target, pieces) = &mut action {
            let is_alone = pieces.len() == 1;
            for piece in pieces {
                let Some((callee, arguments)) = self.call_for(piece) else {
                    continue;
                };
                let class = result_class(piece.0);
                if is_alone && self.program.info(*target).class == class {
                    return vec![Instruction {
                        action: Action::Call {
                            callee,
                            arguments,
                            results: vec![*target],
                        },
                        origin,
                    }];
                }
                let result = self.program.add_register(class, Storage::Local);
                actions.push(Action::Call {
                    callee,
                    arguments,
                    results: vec![result],
                });
                *piece = Piece::copy(result);
            }
        }
        actions
            .into_iter()
            .chain([action])
            .map(|action| Instruction { action, origin })
            .collect()
    }

    fn call_for(&mut self, Piece(pass, source): &Piece) -> Option<(Callee, Vec<Operand>)> {
        match *pass {
            Pass::Offset(Radix::Decimal, amount) if amount.abs() > 1 => {
                let arguments = vec![source.clone(), Radix::Decimal.spell(&amount.into()).into()];
                Some((Callee::Primitive(Primitive::Sum(Radix::Decimal)), arguments))
            }
            _ => self
                .repeated
                .contains(pass)
                .then(|| (self.shared_copy(*pass), vec![source.clone()])),
        }
    }

    fn shared_copy(&mut self, pass: Pass) -> Callee {
        *self.copies.entry(pass).or_insert_with(|| {
            let class = if pass.is_of_number() {
                Class::Plain
            } else {
                Class::Text
            };
            let [parameter, result] = [class, result_class(pass)]
                .map(|class| self.program.add_register(class, Storage::Local));
            let action = Action::Assign(result, vec![Piece(pass, parameter.into())]);
            let block = Block {
                instructions: vec![Instruction {
                    action,
                    origin: None,
                }],
                exit: Exit::Return(vec![result.into()]),
                ..Block::default()
            };
            self.program.functions.push(Function {
                name: format!("{pass:?}"),
                parameters: vec![parameter],
                results: vec![result_class(pass)],
                blocks: vec![block],
                is_library: true,
            });
            Callee::Function(self.program.functions.len() - 1)
        })
    }
}

fn result_class(pass: Pass) -> Class {
    match pass {
        Pass::Escape | Pass::DivisionTable(_) => Class::Text,
        _ => Class::Plain,
    }
}
