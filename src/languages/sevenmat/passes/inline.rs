//! Copies a function into its only caller, and a small one into the loops that call it.

use rustc_hash::FxHashMap;

use crate::languages::sevenmat::compilation::Mode;
use crate::languages::sevenmat::ir::{
    Action, Block, BlockId, Exit, Function, FunctionId, Instruction, Operand, Origin, Program,
    Register, Site, SiteId, Storage,
};

/// Sizes are rough counts of FORMAT's characters. A function this small is no larger than its call.
const TINY: usize = 100;
/// A function this small is copied into loops.
const SMALL: usize = 700;
/// What those copies may add to a program in one round.
const MOST_GROWTH: usize = 16_000;
/// A larger function stays apart, since a long chain of calls would be copied again and again.
const LARGE: usize = 100_000;

const CALL_SIZE: usize = 120;
const BRANCH_SIZE: usize = 80;

fn size(function: &Function) -> usize {
    let branches = function
        .blocks
        .iter()
        .filter(|block| matches!(block.exit, Exit::Branch(..)));
    let sizes = function
        .instructions()
        .map(|instruction| match &instruction.action {
            Action::Assign(_, pieces) => pieces.iter().map(|piece| piece.0.size()).sum(),
            Action::Call { arguments, .. } => CALL_SIZE + 20 * arguments.len(),
            _ => 30,
        });
    sizes.sum::<usize>() + BRANCH_SIZE * branches.count()
}

struct Inliner<'a> {
    program: &'a mut Program,
    calls: Vec<usize>,
    /// The size of each function that has had its own calls seen to, and does not call itself.
    sizes: Vec<Option<usize>>,
    growth_left: usize,
}

pub(super) fn inline(program: &mut Program, mode: Mode) {
    let (heat, mut calls) = (program.heat(), vec![0; program.functions.len()]);
    program
        .functions
        .iter()
        .flat_map(Function::callees)
        .for_each(|callee| calls[callee] += 1);
    let mut inliner = Inliner {
        sizes: vec![None; calls.len()],
        calls,
        growth_left: if mode == Mode::Small { 0 } else { MOST_GROWTH },
        program,
    };
    for id in inliner.program.callees_first() {
        inliner.function(id, &heat[id]);
    }
}

impl Inliner<'_> {
    fn function(&mut self, id: FunctionId, heat: &[u32]) {
        let mut blocks = std::mem::take(&mut self.program.functions[id].blocks);
        for (original, &heat) in heat.iter().enumerate() {
            let instructions = std::mem::take(&mut blocks[original].instructions);
            let (last, mut current) = (blocks[original].clone(), original);
            for instruction in instructions {
                match &instruction.action {
                    Action::Call {
                        arguments, results, ..
                    } if let Some(callee) = instruction.action.function()
                        && self.is_worthwhile(callee, arguments, heat) =>
                    {
                        current = self.splice(
                            &mut blocks,
                            current,
                            callee,
                            (arguments, results),
                            instruction.origin,
                        );
                    }
                    _ => blocks[current].instructions.push(instruction),
                }
            }
            (blocks[current].exit, blocks[current].origin) = (last.exit, last.origin);
        }
        let function = &mut self.program.functions[id];
        function.blocks = blocks;
        function.tidy();
        self.sizes[id] = function
            .callees()
            .all(|callee| callee != id)
            .then(|| size(function));
    }

    fn is_worthwhile(&mut self, callee: FunctionId, arguments: &[Operand], heat: u32) -> bool {
        let Some(size) = self.sizes[callee] else {
            return false;
        };
        let function = &self.program.functions[callee];
        if function.blocks[0].is_rare && heat > 0 {
            return false;
        }
        // Such a function is a quick test of its first argument, which will fold away.
        let folds = function.is_library
            && size <= SMALL / 2
            && arguments
                .first()
                .is_some_and(|first| first.constant().is_some());
        if self.calls[callee] == 1 && size <= LARGE || size <= TINY || folds {
            return true;
        }
        let is_wanted = heat > 0 && size <= SMALL.min(self.growth_left);
        self.growth_left -= if is_wanted { size } else { 0 };
        is_wanted
    }

    /// Ends the block `current` with a copy of the callee, and gives the block that comes after.
    fn splice(
        &mut self,
        blocks: &mut Vec<Block>,
        current: BlockId,
        callee: FunctionId,
        (arguments, results): (&[Operand], &[Register]),
        origin: Origin,
    ) -> BlockId {
        let body = self.copy_of(callee, origin);
        let (depth, is_rare, first) =
            (blocks[current].depth, blocks[current].is_rare, blocks.len());
        let (after, copy) = (
            first + body.blocks.len(),
            |(&target, source): (&Register, &Operand)| Instruction {
                action: Action::copy(target, source.clone()),
                origin,
            },
        );
        blocks[current]
            .instructions
            .extend(body.parameters.iter().zip(arguments).map(copy));
        blocks[current].exit = Exit::Jump(first);
        let stays_rare = body.blocks[0].is_rare;
        for mut block in body.blocks {
            block
                .exit
                .successors_mut()
                .iter_mut()
                .for_each(|target| *target += first);
            if let Exit::Return(values) = &block.exit {
                // A value may be a global that is also among the results, so all are read first.
                let classes = self.program.functions[callee].results.clone();
                let held = Vec::from_iter(
                    classes
                        .into_iter()
                        .map(|class| self.program.add_register(class, Storage::Local)),
                );
                block.instructions.extend(held.iter().zip(values).map(copy));
                block.instructions.extend(
                    results
                        .iter()
                        .zip(&Vec::from_iter(held.into_iter().map(Operand::from)))
                        .map(copy),
                );
                block.exit = Exit::Jump(after);
            }
            (block.depth, block.is_rare) =
                (block.depth + depth, block.is_rare || is_rare || stays_rare);
            blocks.push(block);
        }
        blocks.push(Block {
            depth,
            is_rare,
            ..Block::default()
        });
        after
    }

    /// A function with new registers, and with sites that say where it was called.
    fn copy_of(&mut self, callee: FunctionId, call: Origin) -> Function {
        let mut body = self.program.functions[callee].clone();
        self.calls[callee] -= 1;
        if self.calls[callee] > 0 {
            body.callees().for_each(|inner| self.calls[inner] += 1);
        }
        let (mut names, mut sites) = (FxHashMap::default(), FxHashMap::default());
        body.each_register(|register| {
            let info = self.program.info(*register);
            if info.storage != Storage::Global {
                *register = *names
                    .entry(*register)
                    .or_insert_with(|| self.program.add_register(info.class, info.storage));
            }
        });
        for block in &mut body.blocks {
            let origins = block
                .instructions
                .iter_mut()
                .map(|instruction| &mut instruction.origin);
            for origin in origins.chain([&mut block.origin]) {
                *origin = self.called_from(*origin, call, &mut sites);
            }
        }
        body
    }

    fn called_from(
        &mut self,
        origin: Origin,
        call: Origin,
        known: &mut FxHashMap<SiteId, Origin>,
    ) -> Origin {
        let chain = std::iter::successors(origin, |&id| self.program.site(id).caller);
        let unknown = Vec::from_iter(chain.take_while(|id| !known.contains_key(id)));
        for id in unknown.into_iter().rev() {
            let site = self.program.site(id);
            let caller = site.caller.map_or(call, |caller| known[&caller]);
            known.insert(id, self.program.add_site(Site { caller, ..site }));
        }
        origin.map_or(call, |id| known[&id])
    }
}
