//! Reads a program a window at a time, which bounds pest's memory and lets threads share the work.
//!
//! Each window is read on the guess that no token of the one before runs on into it. A token that
//! the window's end cuts short shows as a fault, or reaches that very end. Wherever the guess fails
//! or a token is in doubt, the rest of the window is read again with the whole text in view.

use std::ops::Range;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, Scope};

use pest::Parser;

use super::grammar::Grammar;
use super::{Rule, Token, matches};

/// The most bytes in a window.
const WINDOW: usize = 8 << 10;

/// A shorter text is read in less time than threads would save.
const SHORTEST_FOR_THREADS: usize = 8 * WINDOW;
/// More would only wait for the parser.
const MOST_THREADS: usize = 3;
/// How many windows each thread may read before the parser has taken them.
const WINDOWS_AHEAD: usize = 16;

/// The tokens of `text` from `offset` on.
pub(crate) fn tokens_from(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    Tokens::new(
        text,
        offset,
        windows(text, offset).map(|range| Window::read(text, range)),
    )
}

/// Gives `consume` every token of `text`. Other threads read a long text, where they can be had.
pub(crate) fn with_tokens<'a, T>(
    text: &'a str,
    consume: impl FnOnce(&mut dyn Iterator<Item = Token<'a>>) -> T,
) -> T {
    let cores = (text.len() >= SHORTEST_FOR_THREADS).then(thread::available_parallelism);
    let Some(Ok(threads @ 2..)) =
        cores.map(|cores| cores.map(|cores| cores.get().min(MOST_THREADS)))
    else {
        return consume(&mut tokens_from(text, 0));
    };
    thread::scope(|scope| {
        // Dropping these stops the threads, if `consume` has had enough.
        let readers: Vec<_> = (0..threads)
            .map(|first| spawn_reader(scope, text, windows(text, 0).skip(first).step_by(threads)))
            .collect();
        // A thread that could not be started leaves its windows to this one.
        let windows = windows(text, 0)
            .zip(readers.iter().cycle())
            .map(|(range, reader)| reader.recv().unwrap_or_else(|_| Window::read(text, range)));
        consume(&mut Tokens::new(text, 0, windows))
    })
}

fn spawn_reader<'scope, 'a: 'scope>(
    scope: &'scope Scope<'scope, '_>,
    text: &'a str,
    mut ranges: impl Iterator<Item = Range<usize>> + Send + 'scope,
) -> Receiver<Window<'a>> {
    let (sender, receiver) = mpsc::sync_channel(WINDOWS_AHEAD);
    let read = move || ranges.try_for_each(|range| sender.send(Window::read(text, range)).ok());
    let _ = thread::Builder::new().spawn_scoped(scope, read);
    receiver
}

/// Divides `text`, from `start` on, into windows that end cleanly where they can.
fn windows(text: &str, mut start: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let mut end = text.floor_char_boundary(start + WINDOW);
        let bytes = &text.as_bytes()[start..end];
        // A line ending is less likely than a space to lie in a string or a comment.
        let line_end = memchr::memrchr(b'\n', bytes).filter(|&last| last > WINDOW / 2);
        let last_blank = line_end.or_else(|| bytes.iter().rposition(u8::is_ascii_whitespace));
        if let Some(last) = last_blank.filter(|_| end < text.len()) {
            end = start + last + 1;
        }
        Some(std::mem::replace(&mut start, end)..end).filter(|range| !range.is_empty())
    })
}

/// A part of the text, and its first tokens, as far as they are certain.
struct Window<'a> {
    range: Range<usize>,
    tokens: Vec<Token<'a>>,
}

impl<'a> Window<'a> {
    fn read(text: &'a str, range: Range<usize>) -> Window<'a> {
        let window = &text[range.clone()];
        // A cut anywhere else can change a token before the last: it may fall in a fraction, or
        // after a quote among the parameters of a raw directive.
        let ends_cleanly = range.end == text.len()
            || window
                .strip_suffix(char::is_whitespace)
                .is_some_and(|rest| !rest.ends_with('\''));
        let pairs = ends_cleanly.then(|| Grammar::parse(Rule::program, window).ok());
        let (mut tokens, mut start) = (Vec::with_capacity(window.len() / 4), 0);
        for bound in pairs.flatten().into_iter().flat_map(|pairs| pairs.tokens()) {
            match bound {
                pest::Token::Start { pos, .. } => start = pos.pos(),
                pest::Token::End {
                    rule: Rule::program | Rule::instruction,
                    ..
                } => {}
                pest::Token::End { rule, pos } if rule.is_fault() || pos.pos() == window.len() => {
                    break;
                }
                pest::Token::End { rule, pos } => tokens.push(Token {
                    rule,
                    text: &window[start..pos.pos()],
                    offset: range.start + start,
                }),
            }
        }
        Window { range, tokens }
    }
}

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
}

/// Joins the tokens of `windows`, and finds those that they leave out.
struct Tokens<'a, Windows> {
    text: &'a str,
    windows: Windows,
    certain: std::vec::IntoIter<Token<'a>>,
    /// Where the last token ended, and where the window in hand does.
    offset: usize,
    window_end: usize,
}

impl<'a, Windows> Tokens<'a, Windows> {
    fn new(text: &'a str, offset: usize, windows: Windows) -> Self {
        Tokens {
            text,
            windows,
            certain: Vec::new().into_iter(),
            offset,
            window_end: offset,
        }
    }

    /// The next token, if it starts in the window in hand.
    fn read_again(&self) -> Option<Token<'a>> {
        let rest = self.text.get(self.offset..self.window_end)?.trim_start();
        let start = (!rest.is_empty()).then(|| self.window_end - rest.len())?;
        matches(Rule::token, self.text, start).next()
    }
}

impl<'a, Windows: Iterator<Item = Window<'a>>> Iterator for Tokens<'a, Windows> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            if let Some(token) = self.certain.next().or_else(|| self.read_again()) {
                self.offset = token.end();
                return Some(token);
            }
            let Window { range, tokens } = self.windows.next()?;
            if self.offset <= range.start {
                (self.offset, self.certain) = (range.start, tokens.into_iter());
            }
            self.window_end = range.end;
        }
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
            let text = format!("{}  {awkward}", "\t".repeat(WINDOW - 2 - before_the_cut));
            let is_token =
                |token: &Token<'_>| !matches!(token.rule, Rule::program | Rule::instruction);
            let whole = matches(Rule::program, &text, 0)
                .filter(is_token)
                .map(summary);
            assert!(
                tokens_from(&text, 0).map(summary).eq(whole),
                "{before_the_cut}"
            );
        }
    }

    #[test]
    fn other_threads_find_the_same_tokens_and_can_be_left_early() {
        let text = "PRINA \"two\nlines\" ; and a comment\n".repeat(SHORTEST_FOR_THREADS / 20);
        let found: Vec<_> = with_tokens(&text, |tokens| tokens.map(summary).collect());
        assert!(tokens_from(&text, 0).map(summary).eq(found));
        assert!(with_tokens(&text, |tokens| tokens.next()).is_some());
    }
}
