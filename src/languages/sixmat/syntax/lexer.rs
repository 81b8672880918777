//! The pest grammars, and the tokens that they find.

use std::sync::mpsc;
use std::thread;

use pest::Parser;

pub(crate) use grammar::Rule;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/6mat.pest"]
    #[grammar = "../grammar/instructions.pest"]
    pub(super) struct Grammar;
}

/// How many bytes pest is given at once, and how many as the header of a `DEFINE` or an `EACH`.
const WINDOW: usize = 8 << 10;
const LONGEST_HEADER: usize = 1 << 20;

/// A shorter text is read in less time than a thread would save.
const SHORTEST_FOR_A_THREAD: usize = 64 << 10;
const BATCHES_AHEAD: usize = 32;

impl Rule {
    fn is_fault(self) -> bool {
        matches!(
            self,
            Rule::unclosed_string
                | Rule::unclosed_raw
                | Rule::long_character
                | Rule::unclosed_character
                | Rule::curly_quotes
                | Rule::unknown_variable
                | Rule::colour_code
                | Rule::stray
        )
    }

    /// Whether this is an argument, or what stands between two.
    pub(crate) fn is_in_argument_list(self) -> bool {
        matches!(
            self,
            Rule::character
                | Rule::string
                | Rule::integer
                | Rule::variable
                | Rule::keyword
                | Rule::parameter
                | Rule::comma
                | Rule::dots
        )
    }
}

/// A piece of text that one grammar rule matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) rule: Rule,
    pub(crate) text: &'a str,
    /// Where it starts in the text that was given.
    pub(crate) offset: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.offset + self.text.len()
    }
}

/// The tokens that `rule` matches at `offset`, outer before inner; none if it does not match.
pub(crate) fn matches(rule: Rule, text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    let pairs = grammar::Grammar::parse(rule, &text[offset..])
        .into_iter()
        .flat_map(|pairs| pairs.flatten());
    pairs.map(move |pair| Token {
        rule: pair.as_rule(),
        text: pair.as_str(),
        offset: offset + pair.as_span().start(),
    })
}

/// Like [`matches()`], for the header of a `DEFINE` or an `EACH`.
pub(crate) fn header(rule: Rule, text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    let end = text.floor_char_boundary(offset + LONGEST_HEADER);
    matches(rule, &text[..end], offset)
}

/// Every token of a 6MAT file, comments and faults included.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_from(text, 0)
}

/// The tokens from `offset` on.
pub(super) fn tokens_from(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    Batches::new(text, offset).flatten()
}

/// Gives `consume` every token of `text`. A long text is read by a second thread meanwhile, where
/// one can be had.
pub(super) fn with_tokens<'a, T>(
    text: &'a str,
    consume: impl FnOnce(&mut dyn Iterator<Item = Token<'a>>) -> T,
) -> T {
    let has_cores = || thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
    if text.len() < SHORTEST_FOR_A_THREAD || !has_cores() {
        return consume(&mut tokens(text));
    }
    let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
    thread::scope(|scope| {
        let read = move || Batches::new(text, 0).try_for_each(|batch| sender.send(batch).ok());
        match thread::Builder::new().spawn_scoped(scope, read) {
            // Dropping the receiver stops the thread, if `consume` has had enough.
            Ok(_) => consume(&mut receiver.into_iter().flatten()),
            Err(_) => consume(&mut tokens(text)),
        }
    })
}

/// The tokens of a text, a few at a time. No batch is empty.
///
/// pest holds all that it has matched, so it is shown one window of the text at a time. A window
/// ends with a blank. A token that it cuts is therefore a fault or runs to its very end, and from
/// there on the window is read again, a token at a time and with the whole text in view.
struct Batches<'a> {
    text: &'a str,
    offset: usize,
    /// Where the last window ended.
    window_end: usize,
}

impl<'a> Batches<'a> {
    fn new(text: &'a str, offset: usize) -> Self {
        Batches {
            text,
            offset,
            window_end: offset,
        }
    }

    /// The tokens of the next window, as far as they are certain.
    fn window(&mut self) -> Vec<Token<'a>> {
        self.window_end = self.text.len().min(self.offset + WINDOW);
        let bytes = &self.text.as_bytes()[self.offset..self.window_end];
        // After a quote, a blank may be a parameter of a raw directive.
        let can_end = |pair: &[u8]| pair[0] != b'\'' && pair[1].is_ascii_whitespace();
        let length = match bytes.windows(2).rposition(can_end) {
            _ if self.window_end == self.text.len() => bytes.len(),
            Some(pair) => pair + 2,
            None => return Vec::new(),
        };
        self.window_end = self.offset + length;
        let window = &self.text[self.offset..self.window_end];
        let Ok(pairs) = grammar::Grammar::parse(Rule::program, window) else {
            return Vec::new();
        };
        let (mut batch, mut start) = (Vec::with_capacity(pairs.len()), 0);
        // No token holds another, so their starts and ends come in turns.
        for bound in pairs.tokens() {
            match bound {
                pest::Token::Start { pos, .. } => start = pos.pos(),
                pest::Token::End { rule, pos } if rule.is_fault() || pos.pos() == length => break,
                pest::Token::End { rule, pos } => batch.push(Token {
                    rule,
                    text: &window[start..pos.pos()],
                    offset: self.offset + start,
                }),
            }
        }
        batch
    }
}

impl<'a> Iterator for Batches<'a> {
    type Item = Vec<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut batch = Vec::new();
        if self.offset >= self.window_end {
            batch = self.window();
        }
        if batch.is_empty() {
            batch.extend(matches(Rule::next_token, self.text, self.offset));
        }
        self.offset = batch.last()?.end();
        Some(batch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(token: Token<'_>) -> (Rule, usize, usize) {
        (token.rule, token.offset, token.end())
    }

    #[test]
    fn a_window_may_end_anywhere() {
        let awkward = "PRINA \"a b\n c\" ' ' ; d e\n |~' ~| | |~'|'a' c| 1.5 'f g' (h i) “j k” $V,\u{a0}é! \"l m";
        for before_the_cut in 0..awkward.len() + 2 {
            let text = format!(";{}\n{awkward}", "-".repeat(WINDOW - 2 - before_the_cut));
            let whole = matches(Rule::program, &text, 0).map(summary);
            assert!(tokens(&text).map(summary).eq(whole), "{before_the_cut}");
        }
    }

    #[test]
    fn a_second_thread_finds_the_same_tokens_and_can_be_left_early() {
        let text = "COPY 1 ; and a comment\n".repeat(SHORTEST_FOR_A_THREAD / 20);
        let found: Vec<_> = with_tokens(&text, |tokens| tokens.map(summary).collect());
        assert!(tokens(&text).map(summary).eq(found));
        assert!(with_tokens(&text, |tokens| tokens.next()).is_some());
    }
}
