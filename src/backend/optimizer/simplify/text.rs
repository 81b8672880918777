//! Text: folds constants into it, and folds its repeats into loops and padding.

use sixmat_runtime::syntax::{Block, Directive, Node, Parameter, Span, Symbol, Text};

use super::{Search, Walk};
use crate::backend::optimizer::analysis::evaluate::evaluate;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::repeats::{self, Repeat};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::{shape, size};
use sixmat_runtime::syntax::Move;

/// Whether what `block` prints depends on neither the arguments nor the column.
fn is_constant(block: &Block) -> bool {
    let is_variable =
        |parameter: &Parameter| matches!(parameter, Parameter::NextArgument | Parameter::Remaining);
    let is_text = |node: &Node| matches!(node, Node::Text(_));
    !block.open.parameters.iter().any(is_variable)
        && block
            .clauses
            .iter()
            .all(|clause| !clause.end.colon && clause.body.iter().all(is_text))
}

/// `~count,,,'fill<~>`.
fn padding(fill: char, count: usize, span: Span) -> Node {
    let parameters = vec![
        Parameter::Integer(count as i64),
        Parameter::Omitted,
        Parameter::Omitted,
        Parameter::Character(fill),
    ];
    Node::Block(shape::block(
        shape::directive(Symbol::Justify, parameters, span),
        Vec::new(),
    ))
}

/// Nodes that print the repeat at the start of `text`. A loop needs an argument to be left.
fn folded(text: &[char], repeat: Repeat, state: &State, span: Span) -> Vec<Vec<Node>> {
    let unit = shape::text(String::from_iter(&text[..repeat.period]), span);
    let counted = Node::Block(shape::counted_loop(repeat.count, vec![unit], span));
    let mut forms = Vec::new();
    if repeat.period == 1 {
        forms.push(vec![padding(text[0], repeat.count, span)]);
    }
    if state.has_room(Move::Forward(1)) {
        forms.push(vec![counted]);
    } else if state.has_room(Move::Back(1)) {
        forms.push(vec![
            shape::move_node(Move::Back(1), span),
            counted,
            shape::move_node(Move::Forward(1), span),
        ]);
    }
    forms
}

impl Walk<'_> {
    pub(super) fn text(&mut self, text: Text, state: State) {
        self.note_printing();
        if matches!(self.search, Search::RepeatedText) {
            self.fold_text(&text, &state);
        } else {
            self.out.push(Node::Text(text));
        }
    }

    fn fold_text(&mut self, text: &Text, state: &State) {
        let characters: Vec<char> = text.text.chars().collect();
        let (mut rest, mut plain) = (&characters[..], String::new());
        while let [first, others @ ..] = rest {
            let best = repeats::at_start(rest, char::eq).filter_map(|repeat| {
                let before = repeat.count
                    * rest[..repeat.period]
                        .iter()
                        .copied()
                        .map(size::of_literal)
                        .sum::<usize>();
                let is_worth_trying = before > repeats::loop_size(repeat.count) + repeat.period;
                let forms = is_worth_trying.then(|| folded(rest, repeat, state, text.span))?;
                let form = forms.into_iter().min_by_key(|form| size::of_nodes(form))?;
                let saved = before
                    .checked_sub(size::of_nodes(&form))
                    .filter(|saved| *saved > 0)?;
                Some((saved, repeat, form))
            });
            match best.max_by_key(|best| best.0) {
                // Runs of these have directives of their own, which a later pass picks.
                Some((_, Repeat { period: 1, count }, _)) if "\n\x0c~ ".contains(*first) => {
                    plain.extend(&rest[..count]);
                    rest = &rest[count..];
                }
                Some((saved, repeat, form)) => {
                    self.ledger.record(Rewrite::FoldRepeats, saved, 0);
                    self.out.extend(
                        (!plain.is_empty())
                            .then(|| shape::text(std::mem::take(&mut plain), text.span)),
                    );
                    self.out.extend(form);
                    self.last_move = None;
                    rest = &rest[repeat.period * repeat.count..];
                }
                None => {
                    plain.push(*first);
                    rest = others;
                }
            }
        }
        self.out
            .extend((!plain.is_empty()).then(|| shape::text(plain, text.span)));
    }

    /// Adds a `~(` or a `~<`, or the text that it always prints if that is shorter.
    pub(super) fn push_unless_constant(&mut self, block: Box<Block>) {
        if is_constant(&block) {
            let before = size::of_block(&block);
            let printed = evaluate(&vec![Node::Block(block.clone())].into(), &[], before as u64);
            if let Some(printed) = printed.filter(|printed| size::of_text(printed) < before) {
                self.ledger
                    .record(Rewrite::FoldConstant, before, size::of_text(&printed));
                self.last_move = None;
                return self
                    .out
                    .extend((!printed.is_empty()).then(|| shape::text(printed, block.open.span)));
            }
        }
        self.push_block(block);
    }

    /// Replaces `~:*~c` with the character, if that is known.
    pub(super) fn print_known(&mut self, directive: &Directive, state: State) -> bool {
        let follows_back = self
            .last_move
            .is_some_and(|last| last.step == Move::Back(1) && last.had_room());
        let code = self
            .alphabet
            .narrow(state.next_character())
            .and_then(|codes| codes.single());
        let known = code.and_then(char::from_u32).filter(|known| *known != '↡');
        let Some(known) = known.filter(|_| {
            follows_back && state.is_on_tape && shape::is_plain(directive, Symbol::Character)
        }) else {
            return false;
        };
        self.ledger.record(
            Rewrite::PrintKnown,
            size::of_directive(directive),
            size::of_literal(known) + size::of_move(Move::Forward(1)),
        );
        self.text(
            Text {
                text: known.into(),
                span: directive.span,
            },
            state,
        );
        self.new_step(Move::Forward(1), directive.span);
        true
    }
}
