//! Adds instructions and blocks to a function.

use super::{
    Action, Block, BlockId, Class, Exit, Frequency, FunctionId, Instruction, ONCE, Operand,
    Operator, Predicate, Program, RARE, Register, Transfer, fold,
};
use crate::source::Span;

pub(crate) struct Builder<'a> {
    pub(crate) program: &'a mut Program,
    pub(crate) function: FunctionId,
    /// The block that instructions are added to.
    pub(crate) block: BlockId,
    pub(crate) origin: Span,
}

impl<'a> Builder<'a> {
    /// Starts the first block of a function that has none.
    pub(crate) fn start(program: &'a mut Program, function: FunctionId, origin: Span) -> Self {
        let mut builder = Builder {
            program,
            function,
            block: 0,
            origin,
        };
        builder.block_of(ONCE);
        builder
    }

    pub(crate) fn current(&mut self) -> &mut Block {
        &mut self.program.functions[self.function].blocks[self.block]
    }

    /// A new block, which halts until it is given another exit.
    pub(crate) fn block_of(&mut self, frequency: Frequency) -> BlockId {
        let blocks = &mut self.program.functions[self.function].blocks;
        blocks.push(Block {
            instructions: Vec::new(),
            exit: Exit {
                transfer: Transfer::Halt,
                operands: Vec::new(),
                origin: self.origin,
            },
            frequency,
        });
        blocks.len() - 1
    }

    /// A new block that runs about as often as the current one.
    pub(crate) fn new_block(&mut self) -> BlockId {
        let frequency = self.current().frequency;
        self.block_of(frequency)
    }

    pub(crate) fn temporary(&mut self, class: Class) -> Register {
        self.program.add_register(class, false)
    }

    pub(crate) fn emit(&mut self, action: Action, operands: Vec<Operand>, results: Vec<Register>) {
        let origin = self.origin;
        self.current().instructions.push(Instruction {
            action,
            operands,
            results,
            origin,
        });
    }

    pub(crate) fn assign(&mut self, register: Register, value: Operand) {
        self.emit(Action::Compute(Operator::Join), vec![value], vec![register]);
    }

    pub(crate) fn compute(&mut self, operator: Operator, operands: &[&Operand]) -> Operand {
        self.compute_as(operator.class(), operator, operands)
    }

    /// Gives a new register, or a constant if the operands are constants.
    pub(crate) fn compute_as(
        &mut self,
        class: Class,
        operator: Operator,
        operands: &[&Operand],
    ) -> Operand {
        let constants: Option<Vec<_>> = operands.iter().map(|operand| operand.constant()).collect();
        if let Some(result) = constants.and_then(|constants| fold::operation(operator, &constants))
        {
            return Operand::text(&result);
        }
        let result = self.temporary(class);
        self.emit(Action::Compute(operator), owned(operands), vec![result]);
        Operand::Register(result)
    }

    pub(crate) fn call(&mut self, callee: FunctionId, arguments: Vec<Operand>) -> Vec<Operand> {
        let classes = self.program.functions[callee].results.clone();
        let results: Vec<_> = classes.iter().map(|&class| self.temporary(class)).collect();
        self.emit(Action::Call(callee), arguments, results.clone());
        results.into_iter().map(Operand::Register).collect()
    }

    pub(crate) fn call_routine(&mut self, name: &str, arguments: &[&Operand]) -> Vec<Operand> {
        self.call(self.program.routine(name), owned(arguments))
    }

    /// Ends the current block.
    pub(crate) fn end(&mut self, transfer: Transfer, operands: Vec<Operand>) {
        let origin = self.origin;
        self.current().exit = Exit {
            transfer,
            operands,
            origin,
        };
    }

    pub(crate) fn jump(&mut self, target: BlockId) {
        self.end(Transfer::Jump(target), Vec::new());
    }

    pub(crate) fn branch(
        &mut self,
        predicate: Predicate,
        operands: &[&Operand],
        yes: BlockId,
        no: BlockId,
    ) {
        self.end(Transfer::Branch(predicate, yes, no), owned(operands));
    }

    /// Goes to `target` if the test has this outcome, and else carries on in a new block.
    pub(crate) fn leave_if(
        &mut self,
        outcome: bool,
        predicate: Predicate,
        operands: &[&Operand],
        target: BlockId,
    ) {
        let next = self.new_block();
        let (yes, no) = if outcome {
            (target, next)
        } else {
            (next, target)
        };
        self.branch(predicate, operands, yes, no);
        self.block = next;
    }

    /// The value of `usual`, or else of `rare` if `usual` leaves for the block that it is given.
    pub(crate) fn with_fallback(
        &mut self,
        class: Class,
        usual: impl FnOnce(&mut Self, BlockId) -> Operand,
        rare: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let (result, fallback, end) =
            (self.temporary(class), self.block_of(RARE), self.new_block());
        let value = usual(self, fallback);
        self.assign(result, value);
        self.jump(end);
        self.block = fallback;
        let value = rare(self);
        self.assign(result, value);
        self.jump(end);
        self.block = end;
        Operand::Register(result)
    }

    /// Goes to `target` if `number` is negative.
    pub(crate) fn leave_if_negative(&mut self, number: &Operand, target: BlockId) {
        self.leave_if(
            true,
            Predicate::Less,
            &[number, &Operand::number(0)],
            target,
        );
    }
}

fn owned(operands: &[&Operand]) -> Vec<Operand> {
    operands.iter().copied().cloned().collect()
}
