//! Text: folds constants into it, and folds its repeats into loops and padding.

use sixmat_runtime::syntax::Parameter::{Character, Integer, Omitted};
use sixmat_runtime::syntax::{FORM_FEED_SIGN, Move, Span, Symbol, literal_width, text_width};

use super::{Search, Walk};
use crate::backend::code::{Kind, Provenance, Token, enclose, to_tree, width};
use crate::backend::optimizer::analysis::evaluate::evaluate;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::repeats::{self, Repeat};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape;

/// Whether what `block` prints depends on neither the arguments nor the column.
fn is_constant(block: &[Token<'_>]) -> bool {
    let is_fixed = |token: &Token<'_>| match token.kind {
        Kind::Separator | Kind::Closer => !token.colon,
        kind => kind == Kind::Text,
    };
    !shape::has_variable_parameter(&block[0]) && block[1..].iter().all(is_fixed)
}

/// A way to print a repeat.
#[derive(Clone, Copy)]
enum Form {
    /// `~count,,,'fill<~>`.
    Padding,
    /// `~count@{unit~}`, which needs an argument to be left.
    Loop,
    /// The same between a step back and a step forward, which provide that argument.
    LoopAfterStepBack,
}

/// The form that saves most on the `repeat` at the start of `text`, and how much that is.
fn best_form(text: &[char], repeat: Repeat, state: &State) -> Option<(usize, Form)> {
    let unit: usize = text[..repeat.period]
        .iter()
        .copied()
        .map(literal_width)
        .sum();
    let as_loop = repeats::loop_width(repeat.count) + unit;
    let padding = (repeat.period == 1).then(|| {
        let fill = unit - usize::from(text[0] == '~');
        (
            "~,,,'<~>".len() + repeats::digits(repeat.count) + fill,
            Form::Padding,
        )
    });
    let looped = if state.has_room(Move::Forward(1)) {
        Some((as_loop, Form::Loop))
    } else {
        state
            .has_room(Move::Back(1))
            .then_some((as_loop + "~:*~*".len(), Form::LoopAfterStepBack))
    };
    let (after, form) = padding
        .into_iter()
        .chain(looped)
        .min_by_key(|form| form.0)?;
    let saved = (repeat.count * unit).checked_sub(after)?;
    (saved > 0).then_some((saved, form))
}

impl<'p> Walk<'_, 'p> {
    pub(super) fn text(&mut self, text: Token<'p>) {
        self.note_printing();
        match (&self.search, &self.state) {
            (Search::RepeatedText, &Some(state)) => self.fold_text(text, &state),
            _ => self.code.push(text),
        }
    }

    fn fold_text(&mut self, text: Token<'p>, state: &State) {
        let characters: Vec<char> = text.text.chars().collect();
        // The characters from `plain` up to `index` are yet to be written.
        let (mut plain, mut index) = (0, 0);
        while let rest @ [first, ..] = &characters[index..] {
            let folds = repeats::at_start(rest, char::eq)
                .filter_map(|repeat| Some((repeat, best_form(rest, repeat, state)?)));
            match folds.max_by_key(|(_, (saved, _))| *saved) {
                // Runs of these have directives of their own, which a later pass picks.
                Some((Repeat { period: 1, count }, _)) if "\n\x0c~ ".contains(*first) => {
                    index += count
                }
                Some((repeat, (saved, form))) => {
                    self.ledger.record(Rewrite::FoldRepeats, saved, 0);
                    self.push_text(&String::from_iter(&characters[plain..index]), text.from);
                    self.push_form(form, &rest[..repeat.period], repeat.count, text.from);
                    index += repeat.period * repeat.count;
                    plain = index;
                }
                None => index += 1,
            }
        }
        if plain == 0 {
            self.code.push(text);
        } else {
            self.push_text(&String::from_iter(&characters[plain..]), text.from);
        }
    }

    fn push_text(&mut self, text: &str, from: Provenance) {
        if !text.is_empty() {
            self.code.push(self.pool.text(text).token(from));
        }
    }

    fn push_form(&mut self, form: Form, unit: &[char], count: usize, from: Provenance) {
        let pool = self.pool;
        let looped = || {
            let body = pool.text(&String::from_iter(unit)).token(from);
            shape::counted_loop(count, &[body], pool, from)
        };
        let tokens = match form {
            Form::Padding => {
                let field = [Integer(count as i64), Omitted, Omitted, Character(unit[0])];
                let (open, close) = (
                    pool.plain(Symbol::Justify, &field),
                    pool.plain(Symbol::EndJustify, &[]),
                );
                enclose(open.token(from), &[], close.token(from))
            }
            Form::Loop => looped(),
            Form::LoopAfterStepBack => {
                let [back, forward] =
                    [Move::Back(1), Move::Forward(1)].map(|step| vec![pool.step(step).token(from)]);
                [back, looped(), forward].concat()
            }
        };
        self.code.extend(&tokens);
        self.last_move = None;
    }

    /// Replaces the `~(` or `~<` that is the output from `start` on, if it always prints a text
    /// that is shorter.
    pub(super) fn fold_if_constant(&mut self, start: usize) {
        let block = &self.code.output()[start..];
        if !is_constant(block) {
            return;
        }
        let (before, from) = (width(block), block[0].from);
        let printed = evaluate(&to_tree(block, |_| Span::default()), &[], before as u64);
        if let Some(printed) = printed.filter(|printed| text_width(printed) < before) {
            self.ledger
                .record(Rewrite::FoldConstant, before, text_width(&printed));
            self.code.truncate(start);
            self.push_text(&printed, from);
        }
    }

    /// Replaces `~:*~c` with the character, if that is known.
    pub(super) fn print_known(&mut self, directive: Token<'p>) -> bool {
        let (Some(last), Some(state)) = (&self.last_move, &self.state) else {
            return false;
        };
        if !(last.step == Move::Back(1)
            && last.had_room()
            && state.is_on_tape
            && shape::is_plain(&directive, Symbol::Character))
        {
            return false;
        }
        let code = self
            .alphabet
            .narrow(state.next_character())
            .and_then(|codes| codes.single());
        let Some(known) = code
            .and_then(char::from_u32)
            .filter(|known| *known != FORM_FEED_SIGN)
        else {
            return false;
        };
        let text = self.pool.text(known.encode_utf8(&mut [0; 4]));
        self.ledger.record(
            Rewrite::PrintKnown,
            directive.width(),
            text.width() + Move::Forward(1).width(),
        );
        self.text(text.token(directive.from));
        self.new_step(Move::Forward(1), directive.from);
        true
    }
}
