//! Lowers a FORMAT tree to a listing.
//!
//! Outside the tape there is one argument, and control depends only on whether that is NIL. So the
//! program is lowered once for each answer, and the top level leaves no tests behind. Whatever has
//! no translation here becomes [`Instruction::Replay`].

mod arguments;
mod blocks;
mod breaks;
mod directives;
mod loops;

use self::arguments::List;
use super::alphabet::Alphabet;
use super::effect::Effect;
use super::evaluate::SHORT_TEXT;
use super::listing::{Address, Instruction, Listing, Site, Slot};
use super::set::Set;
use crate::ending::Cause;
use crate::stack::with_stack;
use crate::syntax::{Node, Sequence, Span, Symbol};

pub(crate) fn lower(program: &Sequence, alphabet: &Alphabet) -> Listing {
    let mut lowerer = Lowerer {
        alphabet,
        listing: Listing::default(),
        labels: Vec::new(),
        is_reachable: true,
        list: List::Tape,
        depth: 0,
        is_buffering: false,
        column_queries: 0,
        prints: 0,
    };
    let empty = lowerer.label();
    lowerer.test_room(Set::single(0), empty);
    lowerer.lifetime(program, false);
    lowerer.place(empty);
    lowerer.lifetime(program, true);
    lowerer.resolve_labels()
}

/// Stands for an address in jumps until [`Lowerer::resolve_labels`].
#[derive(Clone, Copy)]
struct Label(usize);

#[derive(Default)]
struct LabelState {
    address: Address,
    is_used: bool,
    /// How many instructions that print came before the last jump to it.
    prints: usize,
}

/// Says that a node has no translation. Its lifetime is then replayed on the reference engine.
struct Rare;

impl From<sixmat_format::ErrorKind> for Rare {
    fn from(_: sixmat_format::ErrorKind) -> Rare {
        Rare
    }
}

type Lowered<T = ()> = Result<T, Rare>;

struct Lowerer<'alphabet> {
    alphabet: &'alphabet Alphabet,
    listing: Listing,
    labels: Vec<LabelState>,
    /// Whether control can reach the next instruction. If not, none is emitted.
    is_reachable: bool,
    list: List,
    /// How many slots are in use.
    depth: usize,
    /// Whether a `~(` or `~<` is open.
    is_buffering: bool,
    /// How many effects so far ask for the column.
    column_queries: usize,
    /// How many instructions so far may print.
    prints: usize,
}

impl Lowerer<'_> {
    fn lifetime(&mut self, program: &Sequence, is_empty: bool) {
        self.list = List::Top {
            is_empty,
            is_consumed: false,
        };
        let end = self.label();
        self.sequence(program, end);
        self.place(end);
        self.end_with(Instruction::Finish);
    }

    /// Lowers `nodes`, in which a break goes to `exit`.
    fn sequence(&mut self, mut nodes: &[Node], exit: Label) {
        while let (true, [node, rest @ ..]) = (self.is_reachable, nodes) {
            nodes = rest;
            let lowered = match node {
                Node::Text(text) => self.text(text.text.chars(), text.span),
                Node::Directive(directive) if directive.symbol == Symbol::Break => {
                    self.breaks(directive, &mut nodes, exit)
                }
                Node::Directive(directive) => self.directive(directive),
                Node::Block(block) => with_stack(|| self.block(block, exit)),
            };
            if lowered.is_err() {
                self.end_with(Instruction::Replay);
            }
        }
    }

    fn text(&mut self, text: impl Iterator<Item = char>, span: Span) -> Lowered {
        let (width, mut cells) = (self.alphabet.width, Vec::new());
        for character in text {
            width.push(&mut cells, self.alphabet.code(character).ok_or(Rare)?);
        }
        if cells.len() <= SHORT_TEXT * width.bytes() {
            self.emit(Instruction::Write(width.codes(&cells).collect()));
        } else {
            self.effect(Effect::Text(cells.into()), span);
        }
        Ok(())
    }

    /// Appends `instruction` if control can reach it, and returns its address.
    fn emit(&mut self, instruction: Instruction) -> Option<Address> {
        self.is_reachable.then(|| {
            self.prints += usize::from(matches!(
                instruction,
                Instruction::Write(_) | Instruction::Echo | Instruction::Effect(_)
            ));
            self.listing.instructions.push(instruction);
            self.listing.instructions.len() - 1
        })
    }

    /// Emits an instruction that control never passes.
    fn end_with(&mut self, instruction: Instruction) {
        self.emit(instruction);
        self.is_reachable = false;
    }

    /// Takes back instructions that have proved needless.
    fn erase(&mut self, addresses: impl IntoIterator<Item = Option<Address>>) {
        for address in addresses.into_iter().flatten() {
            self.listing.instructions[address] = Instruction::Nothing;
        }
    }

    fn site(&self, span: Span) -> Site {
        Site {
            span,
            in_tape: self.list == List::Tape,
        }
    }

    fn effect(&mut self, effect: Effect, span: Span) {
        self.column_queries += usize::from(matches!(
            effect,
            Effect::FreshLine(_) | Effect::Tabulate { .. } | Effect::Overflow(_)
        ));
        self.emit(Instruction::Effect(self.listing.effects.len()));
        self.listing.effects.push((effect, self.site(span)));
    }

    fn crash_index(&mut self, cause: Cause, span: Span) -> usize {
        self.listing.crashes.push((cause, self.site(span)));
        self.listing.crashes.len() - 1
    }

    fn crash(&mut self, cause: Cause, span: Span) {
        let index = self.crash_index(cause, span);
        self.end_with(Instruction::Crash(index));
    }

    /// Lowers something that needs a slot of its own.
    fn with_slot(&mut self, lower: impl FnOnce(&mut Self, Slot)) {
        let slot = self.depth;
        self.depth += 1;
        self.listing.slot_count = self.listing.slot_count.max(self.depth);
        lower(self, slot);
        self.depth -= 1;
    }

    fn label(&mut self) -> Label {
        self.labels.push(LabelState::default());
        Label(self.labels.len() - 1)
    }

    /// The target to put in a jump to `label`.
    fn target(&mut self, label: Label) -> Address {
        if self.is_reachable {
            let state = &mut self.labels[label.0];
            (state.is_used, state.prints) = (true, self.prints);
        }
        label.0
    }

    fn jump(&mut self, label: Label) {
        let target = self.target(label);
        self.end_with(Instruction::Jump(target));
    }

    fn is_used(&self, label: Label) -> bool {
        self.labels[label.0].is_used
    }

    fn place(&mut self, label: Label) {
        self.labels[label.0].address = self.listing.instructions.len();
        self.is_reachable |= self.is_used(label);
    }

    /// Places `label` out of line, with `lower` as its code, if anything jumps there.
    fn detour(&mut self, label: Label, lower: impl FnOnce(&mut Self)) {
        if self.is_used(label) {
            let after = self.label();
            self.jump(after);
            self.place(label);
            lower(self);
            self.place(after);
        }
    }

    fn resolve_labels(mut self) -> Listing {
        for instruction in &mut self.listing.instructions {
            if let Instruction::Test(.., target)
            | Instruction::TestRoom(_, target)
            | Instruction::Jump(target)
            | Instruction::Turn(_, target) = instruction
            {
                *target = self.labels[*target].address;
            }
        }
        self.listing
    }
}
