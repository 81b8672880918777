//! Rewrites an array of tokens from front to back, in the memory that it already has.

use super::{Kind, Token, relink};

/// Removing a token with more than this many after it leaves a gap instead, so that unwrapping
/// blocks inside one another takes linear time.
const LONGEST_SHIFT: usize = 64;

/// A gap buffer: the output grows at the front of the array as the input is taken from the back.
pub(crate) struct Rewriter<'p> {
    tokens: Vec<Token<'p>>,
    /// The output ends here.
    written: usize,
    /// The input starts here.
    read: usize,
    /// How much room was made the last time that the output caught up with the input.
    room: usize,
    has_gaps: bool,
}

/// A place in the input, as the number of tokens after it. No edit before it changes that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct End(usize);

impl End {
    /// The end of all the input.
    pub(crate) const OF_INPUT: End = End(0);
}

/// A block of the output that is yet to be closed.
#[derive(Clone, Copy)]
pub(crate) struct Opened {
    /// The index of its opener.
    pub(crate) start: usize,
    /// The index of its latest bracket.
    latest: usize,
}

impl<'p> Rewriter<'p> {
    pub(crate) fn new(tokens: Vec<Token<'p>>) -> Self {
        Rewriter {
            room: tokens.len() / 256,
            tokens,
            written: 0,
            read: 0,
            has_gaps: false,
        }
    }

    pub(crate) fn input(&self) -> &[Token<'p>] {
        &self.tokens[self.read..]
    }

    /// The input up to `end`.
    #[inline]
    pub(crate) fn until(&self, end: End) -> &[Token<'p>] {
        &self.tokens[self.read..self.tokens.len() - end.0]
    }

    /// The place that is `count` tokens into the input.
    pub(crate) fn after(&self, count: usize) -> End {
        End(self.input().len() - count)
    }

    /// The end of the clause that follows `bracket`, which has just been taken.
    pub(crate) fn end_of_clause(&self, bracket: Token<'p>) -> End {
        self.after(bracket.link as usize - 1)
    }

    /// Takes the next token, of which there must be one.
    #[inline]
    pub(crate) fn take(&mut self) -> Token<'p> {
        self.read += 1;
        self.tokens[self.read - 1]
    }

    pub(crate) fn skip(&mut self, count: usize) {
        self.read += count;
    }

    /// Moves `count` tokens from the input to the output.
    #[inline]
    pub(crate) fn keep(&mut self, count: usize) {
        if self.written != self.read {
            self.tokens
                .copy_within(self.read..self.read + count, self.written);
        }
        self.read += count;
        self.written += count;
    }

    /// Puts `tokens` in front of the input.
    pub(crate) fn put_back(&mut self, tokens: &[Token<'p>]) {
        while self.read - self.written < tokens.len() {
            self.make_room();
        }
        self.read -= tokens.len();
        self.tokens[self.read..][..tokens.len()].copy_from_slice(tokens);
    }

    pub(crate) fn output(&self) -> &[Token<'p>] {
        &self.tokens[..self.written]
    }

    pub(crate) fn output_mut(&mut self) -> &mut [Token<'p>] {
        &mut self.tokens[..self.written]
    }

    #[inline]
    pub(crate) fn push(&mut self, token: Token<'p>) {
        if self.written == self.read {
            self.make_room();
        }
        self.tokens[self.written] = token;
        self.written += 1;
    }

    pub(crate) fn extend(&mut self, tokens: &[Token<'p>]) {
        tokens.iter().for_each(|token| self.push(*token));
    }

    /// Takes back the last token of the output, of which there must be one.
    pub(crate) fn pop(&mut self) -> Token<'p> {
        self.written -= 1;
        self.tokens[self.written]
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.written = self.written.min(length);
    }

    /// Removes a token of the output. It must lie in no block that has been closed.
    pub(crate) fn remove(&mut self, index: usize) {
        if self.written - index <= LONGEST_SHIFT {
            self.tokens.copy_within(index + 1..self.written, index);
            self.written -= 1;
        } else {
            self.tokens[index] = Token::GAP;
            self.has_gaps = true;
        }
    }

    /// Starts a block in the output.
    pub(crate) fn open(&mut self, opener: Token<'p>) -> Opened {
        let start = self.written;
        self.push(opener);
        Opened {
            start,
            latest: start,
        }
    }

    /// Adds a separator or the closer to `block`.
    pub(crate) fn end_clause(&mut self, block: &mut Opened, mut end: Token<'p>) {
        self.tokens[block.latest].link = (self.written - block.latest) as u32;
        block.latest = self.written;
        end.link = (self.written - block.start) as u32;
        self.push(end);
    }

    /// Takes the output from `start` on as the first clause of a block, under a new `opener`.
    pub(crate) fn reopen(&mut self, start: usize, opener: Token<'p>) -> Opened {
        self.tokens[start] = opener;
        Opened {
            start,
            latest: start,
        }
    }

    /// Takes back the separators at the end of the output, which `block` then ends without.
    pub(crate) fn drop_empty_clauses(&mut self, block: &mut Opened) {
        let length = self.written;
        while self.tokens[self.written - 1].kind == Kind::Separator {
            self.written -= 1;
        }
        if self.written < length {
            block.latest = block.start;
            while block.latest + (self.tokens[block.latest].link as usize) < self.written {
                block.latest += self.tokens[block.latest].link as usize;
            }
        }
    }

    /// The output, for a pass that has kept the links right.
    pub(crate) fn finish(mut self) -> Vec<Token<'p>> {
        self.tokens.truncate(self.written);
        if self.has_gaps {
            relink(&mut self.tokens);
        }
        self.tokens
    }

    /// The output, for a pass that has left the links to be worked out.
    pub(crate) fn finish_unlinked(mut self) -> Vec<Token<'p>> {
        self.has_gaps = true;
        self.finish()
    }

    #[cold]
    fn make_room(&mut self) {
        self.room = 2 * self.room + 8;
        let length = self.tokens.len();
        self.tokens.reserve_exact(self.room);
        self.tokens.resize(length + self.room, Token::GAP);
        self.tokens
            .copy_within(self.read..length, self.read + self.room);
        self.read += self.room;
    }
}
