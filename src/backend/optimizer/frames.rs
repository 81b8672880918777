//! Rewrites of the top level, where the one argument is the whole tape.

use std::mem::take;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Move, Parameter, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::shape;
use crate::backend::code::{
    Block, Code, Kind, Pool, Rewriter, Token, bodies_mut, nodes, relink, split_last_node,
};

/// A block that consumes the tape.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    /// `~:[empty~;other~]`.
    Choice,
    /// `~1{body~}`.
    Entry,
}

impl Frame {
    fn of(node: &[Token<'_>]) -> Option<Frame> {
        let block = Block::at_start(node).filter(|block| !shape::is_opaque(*block))?;
        let open = block.open();
        match (open.symbol?, open.parameters) {
            (Symbol::Conditional, []) if block.clauses().count() == 2 => Some(Frame::Choice),
            (Symbol::Loop, [Parameter::Integer(1)]) if !open.at && !block.close().colon => {
                Some(Frame::Entry)
            }
            _ => None,
        }
    }
}

/// Joins frames that each rewind to the tape for the next one.
pub(super) fn fuse(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    let mut fuser = Fuser {
        code: Rewriter::new(take(tokens)),
        pool,
        ledger,
    };
    while !fuser.code.input().is_empty() {
        fuser.node();
    }
    *tokens = fuser.code.finish_unlinked();
}

struct Fuser<'a, 'p> {
    code: Rewriter<'p>,
    pool: &'a Pool<'p>,
    ledger: &'a mut Ledger,
}

impl<'p> Fuser<'_, 'p> {
    /// Keeps the next node, and moves into it all the frames after it that it can take.
    fn node(&mut self) {
        let input = self.code.input();
        let (Some(block), Some(first)) = (Block::at_start(input), Frame::of(input)) else {
            let length = Block::at_start(input).map_or(1, |block| block.tokens().len());
            return self.code.keep(length);
        };
        let separator = self.code.output().len() + 1 + block.first_clause().body.len();
        // Whether the frame ends in an entry that runs to its end, so that more can follow in it.
        let mut is_open = is_open_entry(block);
        let mut for_empty_tape = Vec::new();
        self.code.keep(block.tokens().len());
        while let Some((second, block)) = next_frame(self.code.input()) {
            let stays_open = is_open_entry(block);
            match (first, second) {
                (Frame::Entry, Frame::Entry) if is_open => self.join_entries(),
                (Frame::Entry, _) => break,
                (Frame::Choice, _) => self.join_to_choice(second, is_open, &mut for_empty_tape),
            }
            is_open = stays_open;
        }
        if !for_empty_tape.is_empty() {
            self.code.extend(&for_empty_tape);
            self.code.output_mut()[separator..].rotate_right(for_empty_tape.len());
        }
    }

    /// `~1{a~}~:*~1{b~}` becomes `~1{a~@*b~}`.
    fn join_entries(&mut self) {
        let (close, rewind, open) = (self.code.pop(), self.code.take(), self.code.take());
        let restart = self.pool.step(Move::To(0)).token(open.from);
        self.code.push(restart);
        let dropped = self.keep_clause(open);
        self.code.push(close);
        let before = rewind.width() + open.width() + dropped.width();
        self.ledger
            .record(Rewrite::FuseFrames, before, restart.width());
    }

    /// Moves the next frame into the clauses of the choice in which it does something. What it
    /// adds to the first clause is gathered, so that the second is shifted only once.
    fn join_to_choice(
        &mut self,
        second: Frame,
        is_open: bool,
        for_empty_tape: &mut Vec<Token<'p>>,
    ) {
        let close = self.code.pop();
        match second {
            Frame::Entry if is_open => self.join_entries(),
            Frame::Entry => {
                self.ledger.record(Rewrite::FuseFrames, 0, 0);
                self.code
                    .keep(nodes(self.code.input()).take(2).map(<[_]>::len).sum());
            }
            Frame::Choice => {
                let (rewind, open) = (self.code.take(), self.code.take());
                let skip = self.pool.step(Move::Forward(1)).token(open.from);
                let body = self.code.until(self.code.end_of_clause(open));
                for_empty_tape.push(skip);
                for_empty_tape.extend(body);
                self.code.skip(body.len());
                let separator = self.code.take();
                self.code.push(skip);
                let dropped = [rewind, open, separator, self.keep_clause(separator)];
                let before = dropped.iter().map(|token| token.width()).sum();
                self.ledger
                    .record(Rewrite::FuseFrames, before, 2 * skip.width());
            }
        }
        self.code.push(close);
    }

    /// Keeps the body after `bracket`, and takes the token that ends it.
    fn keep_clause(&mut self, bracket: Token<'p>) -> Token<'p> {
        self.code
            .keep(self.code.until(self.code.end_of_clause(bracket)).len());
        self.code.take()
    }
}

fn is_open_entry(frame: Block<'_, '_>) -> bool {
    frame.open().is(Symbol::Loop) && !shape::has_break(frame.first_clause().body)
}

/// The frame after the rewind that `input` begins with. Another rewind or the end must follow it,
/// so that nothing depends on where it leaves the pointer.
fn next_frame<'t, 'p>(input: &'t [Token<'p>]) -> Option<(Frame, Block<'t, 'p>)> {
    let (_, rest) = input
        .split_first()
        .filter(|split| shape::steps_back(split.0))?;
    let block = Block::at_start(rest)?;
    let is_rewound = rest.get(block.tokens().len()).is_none_or(shape::steps_back);
    Some((Frame::of(rest).filter(|_| is_rewound)?, block))
}

/// Where a choice has found a tape, `~:*~1{~?~}` becomes `~?`. Text before the crash is never seen.
pub(super) fn unwrap_crashes(Code { tokens, .. }: &mut Code<'_>, ledger: &mut Ledger) {
    let mut program = &mut tokens[..];
    while let Some(node) = split_last_node(&mut program) {
        if Frame::of(node) != Some(Frame::Choice) || !node[0].colon {
            continue;
        }
        let Some([rewind, entry @ ..]) = bodies_mut(node).nth(1) else {
            continue;
        };
        let is_entered = shape::steps_back(rewind) && Frame::of(entry) == Some(Frame::Entry);
        let length = Block::at_start(entry).map_or(0, |block| block.tokens().len());
        if let [open, text @ .., crash, close] = &mut entry[..length]
            && is_entered
            && shape::is_plain(crash, Symbol::Crash)
            && text.iter().all(|token| token.kind == Kind::Text)
        {
            let mut saved = 0;
            for needless in [rewind, open, close].into_iter().chain(text) {
                saved += needless.width();
                needless.erase();
            }
            ledger.record(Rewrite::UnwrapCrash, saved, 0);
        }
    }
    relink(tokens);
}

/// Drops the count of each `~1{…~}` that uses up the tape, and its inner loop if that is all it has.
///
/// This hides that the frame runs once, so it comes after the other rewrites.
pub(super) fn shorten(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    let uses = ledger.total_uses();
    shorten_body(tokens, pool, ledger);
    if ledger.total_uses() > uses {
        relink(tokens);
    }
}

fn shorten_body<'p>(mut body: &mut [Token<'p>], pool: &Pool<'p>, ledger: &mut Ledger) {
    while let Some(node) = split_last_node(&mut body) {
        match Frame::of(node) {
            Some(Frame::Entry) => shorten_entry(node, pool, ledger),
            Some(Frame::Choice) => {
                bodies_mut(node).for_each(|body| with_stack(|| shorten_body(body, pool, ledger)));
            }
            None => {}
        }
    }
}

fn shorten_entry<'p>(entry: &mut [Token<'p>], pool: &Pool<'p>, ledger: &mut Ledger) {
    let [open, body @ .., _] = entry else { return };
    let length = body.len();
    let last_to_move = body.iter().rposition(|token| token.kind != Kind::Text);
    let mut before_text = &mut body[..last_to_move.map_or(0, |index| index + 1)];
    let Some([inner, turn @ .., close]) = split_last_node(&mut before_text) else {
        return;
    };
    if !(inner.is(Symbol::Loop) && inner.at && !inner.colon && inner.parameters.is_empty()) {
        return;
    }
    let mut before = open.width();
    if turn.len() + 2 == length && only_advances(turn) {
        before += inner.width() + close.width();
        inner.erase();
        close.erase();
    } else if shape::has_break(turn) {
        return;
    }
    *open = shape::with_parameters(*open, &[], pool);
    ledger.record(Rewrite::WalkTape, before, open.width());
}

/// Whether a turn never goes back past where it began, which `~{` would not allow.
fn only_advances(turn: &[Token<'_>]) -> bool {
    let mut lead = 0;
    !turn.is_empty()
        && turn.iter().all(|token| {
            let step = match token.symbol {
                None => Some(0),
                Some(Symbol::Move) => token
                    .step()
                    .and_then(Move::distance)
                    .map(|distance| distance.min(0)),
                Some(Symbol::Plural) => None,
                Some(_) => (token.kind == Kind::Directive).then(|| shape::is_read(token).into()),
            };
            lead += step.unwrap_or(i64::MIN);
            lead >= 0
        })
}
