//! Adds blocks and instructions to the function in hand.

use crate::languages::sevenmat::ir::{
    self, Action, Block, BlockId, Callee, Class, Exit, Instruction, Operand, Origin, Pass, Piece,
    Primitive, Register, Site, Storage, Test,
};
use crate::source::Span;

pub(super) struct Builder {
    pub(super) program: ir::Program,
    blocks: Vec<Block>,
    /// The block being filled. Code that nothing reaches goes into one that nothing leads to.
    current: BlockId,
    pub(super) origin: Origin,
    pub(super) depth: u32,
    pub(super) is_rare: bool,
    /// How many more operands the program may have.
    budget: usize,
    /// The statement at which the budget ran out. No code is kept after that.
    pub(super) overflow: Option<Span>,
}

impl Builder {
    pub(super) fn new(budget: usize) -> Builder {
        Builder {
            program: ir::Program::default(),
            blocks: vec![Block::default()],
            current: 0,
            origin: None,
            depth: 0,
            is_rare: false,
            budget,
            overflow: None,
        }
    }

    /// Gives the blocks so far to a function, and starts afresh.
    pub(super) fn finish(&mut self, id: ir::FunctionId, parameters: Vec<Register>) {
        let function = &mut self.program.functions[id];
        function.blocks = std::mem::replace(&mut self.blocks, vec![Block::default()]);
        function.parameters = parameters;
        function.tidy();
        (self.current, self.origin, self.is_rare) = (0, None, false);
    }

    pub(super) fn begin_statement(&mut self, span: Span) {
        self.origin = self.program.add_site(Site {
            statement: span,
            expression: span,
            caller: None,
        });
    }

    /// Says which part of the statement the next code is for, in case that fails.
    pub(super) fn blame(&mut self, expression: Span) {
        if let Some(site) = self.origin.map(|id| self.program.site(id)) {
            self.origin = self.program.add_site(Site { expression, ..site });
        }
    }

    pub(super) fn blocks<const COUNT: usize>(&mut self) -> [BlockId; COUNT] {
        std::array::from_fn(|_| {
            self.blocks.push(Block::default());
            self.blocks.len() - 1
        })
    }

    /// Goes on in `block`. The block before must have its exit.
    pub(super) fn resume(&mut self, block: BlockId) {
        self.current = block;
        (self.blocks[block].depth, self.blocks[block].is_rare) = (self.depth, self.is_rare);
    }

    pub(super) fn mark_rare(&mut self) {
        self.is_rare = true;
        self.blocks[self.current].is_rare = true;
    }

    pub(super) fn exit(&mut self, exit: Exit) {
        self.spend(exit.operands().len());
        let block = &mut self.blocks[self.current];
        (block.exit, block.origin) = (exit, self.origin);
        let [unreachable] = self.blocks();
        self.resume(unreachable);
    }

    pub(super) fn jump(&mut self, target: BlockId) {
        self.exit(Exit::Jump(target));
    }

    /// Jumps to `block`, and goes on there.
    pub(super) fn enter(&mut self, block: BlockId) {
        self.jump(block);
        self.resume(block);
    }

    pub(super) fn branch(&mut self, test: Test, subject: &Operand, targets: [BlockId; 2]) {
        match subject.constant() {
            Some(cells) => self.jump(targets[usize::from(!test.holds(cells))]),
            None => self.exit(Exit::Branch(test, subject.clone(), targets)),
        }
    }

    /// Goes on only if the test's result is `wanted`. Gives the block where it otherwise goes, which
    /// the caller must enter in the end.
    pub(super) fn only_if(&mut self, test: Test, subject: &Operand, wanted: bool) -> BlockId {
        let [here, skipped] = self.blocks();
        self.branch(
            test,
            subject,
            if wanted {
                [here, skipped]
            } else {
                [skipped, here]
            },
        );
        self.resume(here);
        skipped
    }

    fn spend(&mut self, operands: usize) {
        self.budget = self.budget.saturating_sub(operands);
        if self.budget == 0 && self.overflow.is_none() {
            self.overflow = self.program.sites.last().map(|site| site.statement);
        }
    }

    pub(super) fn push(&mut self, action: Action) {
        self.spend(action.operands().len() + action.targets().len());
        if self.overflow.is_none() {
            let origin = self.origin;
            self.blocks[self.current]
                .instructions
                .push(Instruction { action, origin });
        }
    }

    pub(super) fn temporary(&mut self, class: Class) -> Register {
        match self.program.registers.len() {
            // The program will be refused, so it needs no more memory.
            1.. if self.overflow.is_some() => Register::FIRST,
            _ => self.program.add_register(class, Storage::Local),
        }
    }

    pub(super) fn copy_all(&mut self, targets: &[Register], sources: Vec<Operand>) {
        for (&target, source) in targets.iter().zip(sources) {
            self.push(Action::copy(target, source));
        }
    }

    /// The pieces, joined in a new register unless they are constant.
    pub(super) fn join(
        &mut self,
        class: Class,
        pieces: impl IntoIterator<Item = Piece>,
    ) -> Operand {
        let pieces = Piece::fold(pieces);
        if let [Piece(_, constant @ Operand::Constant(_))] = &pieces[..] {
            return constant.clone();
        }
        let target = self.temporary(class);
        self.push(Action::Assign(target, pieces));
        target.into()
    }

    /// The result of a pass that gives a number.
    pub(super) fn number(&mut self, pass: Pass, source: &Operand) -> Operand {
        self.join(Class::Plain, [Piece(pass, source.clone())])
    }

    pub(super) fn text(&mut self, pass: Pass, source: &Operand) -> Operand {
        self.join(Class::Text, [Piece(pass, source.clone())])
    }

    pub(super) fn call(
        &mut self,
        callee: Callee,
        arguments: Vec<Operand>,
        classes: &[Class],
    ) -> Vec<Register> {
        let results = Vec::from_iter(classes.iter().map(|&class| self.temporary(class)));
        self.push(Action::Call {
            callee,
            arguments,
            results: results.clone(),
        });
        results
    }

    pub(super) fn call_function(
        &mut self,
        id: ir::FunctionId,
        arguments: Vec<Operand>,
    ) -> Vec<Operand> {
        let classes = self.program.functions[id].results.clone();
        super::values::operands(&self.call(Callee::Function(id), arguments, &classes))
    }

    /// Calls a primitive that has one result.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        arguments: Vec<Operand>,
        class: Class,
    ) -> Operand {
        self.call(Callee::Primitive(primitive), arguments, &[class])[0].into()
    }
}
