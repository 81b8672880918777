//! Matches brackets, turning tokens into a tree.

use super::{
    Block, Clause, Directive, Node, Sequence, Span, Symbol, SyntaxError, SyntaxErrorKind, Token,
};

/// How deeply brackets may nest.
pub const MAX_NESTING: usize = 10_000;

/// More errors than anyone reads; the cap bounds the memory that a hopeless file takes.
const MAX_ERRORS: usize = 1_000;

/// Builds a tree from tokens, in linear time and without recursion.
#[derive(Debug, Default)]
pub struct Builder {
    /// The nodes of every unfinished clause, outermost first.
    nodes: Vec<Node>,
    open: Vec<OpenBlock>,
    errors: Vec<SyntaxError>,
    /// Closers that were reported and skipped. Each excuses one unclosed bracket.
    skipped_closers: usize,
    /// Blocks that were reported and closed early. Each excuses one stray closer.
    abandoned_blocks: usize,
    gave_up: bool,
}

#[derive(Debug)]
struct OpenBlock {
    block: Block,
    closer: Symbol,
    /// Where the current clause starts in `nodes`.
    first_node: usize,
}

impl Builder {
    /// Adds the next token. Empty text is dropped.
    pub fn push(&mut self, token: Token) {
        match token {
            _ if self.gave_up => {}
            Token::Text(text) if text.text.is_empty() => {}
            Token::Text(text) => self.nodes.push(Node::Text(text)),
            Token::Directive(directive) => self.push_directive(directive),
        }
    }

    /// The tree of all the tokens.
    ///
    /// # Errors
    ///
    /// Every bracket or separator that is out of place, without follow-on errors.
    pub fn finish(mut self) -> Result<Sequence, Vec<SyntaxError>> {
        let unclosed = self.open.len().saturating_sub(self.skipped_closers);
        for open in std::mem::take(&mut self.open).into_iter().take(unclosed) {
            let Directive { symbol, span, .. } = open.block.open;
            let kind = SyntaxErrorKind::UnclosedBracket {
                opener: symbol.character(),
                expected: open.closer.character(),
            };
            self.refuse(kind, span);
        }
        if !self.errors.is_empty() {
            return Err(self.errors);
        }
        self.nodes.shrink_to_fit();
        Ok(self.nodes.into())
    }

    /// Records an error that was found among the tokens.
    pub(super) fn report(&mut self, error: SyntaxError) {
        if self.gave_up {
            return;
        }
        // These two may have been meant as closers.
        if matches!(
            error.kind,
            SyntaxErrorKind::CutOffDirective | SyntaxErrorKind::SignWithoutDigits(_)
        ) {
            self.skipped_closers += 1;
        }
        self.gave_up =
            error.kind == SyntaxErrorKind::NestingTooDeep || self.errors.len() + 1 == MAX_ERRORS;
        self.errors.push(error);
    }

    fn refuse(&mut self, kind: SyntaxErrorKind, span: Span) {
        self.report(SyntaxError { kind, span });
    }

    fn push_directive(&mut self, directive: Directive) {
        if let Some(closer) = directive.symbol.closer() {
            self.open_block(directive, closer);
        } else if let Some(opener) = directive.symbol.opener() {
            self.close_block(directive, opener);
        } else if directive.symbol == Symbol::Separator {
            self.separate(directive);
        } else {
            self.nodes.push(Node::Directive(directive));
        }
    }

    fn open_block(&mut self, open: Directive, closer: Symbol) {
        if self.open.len() == MAX_NESTING {
            return self.refuse(SyntaxErrorKind::NestingTooDeep, open.span);
        }
        let block = Block {
            open,
            clauses: Vec::with_capacity(1),
        };
        self.open.push(OpenBlock {
            block,
            closer,
            first_node: self.nodes.len(),
        });
    }

    fn separate(&mut self, separator: Directive) {
        match self.open.last_mut() {
            Some(open) if matches!(open.closer, Symbol::EndConditional | Symbol::EndJustify) => {
                open.end_clause(&mut self.nodes, separator)
            }
            open => {
                let opener_span = open.map(|open| open.block.open.span);
                self.refuse(
                    SyntaxErrorKind::StraySeparator { opener_span },
                    separator.span,
                );
            }
        }
    }

    fn close_block(&mut self, end: Directive, opener: Symbol) {
        if let Some(mut open) = self.open.pop_if(|open| open.closer == end.symbol) {
            open.end_clause(&mut self.nodes, end);
            open.block.clauses.shrink_to_fit();
            self.nodes.push(Node::Block(Box::new(open.block)));
        } else if self.abandoned_blocks > 0 {
            self.abandoned_blocks -= 1;
        } else if let Some(open) = self.open.last() {
            let kind = SyntaxErrorKind::MismatchedCloser {
                closer: end.symbol.character(),
                opener: open.block.open.symbol.character(),
                expected: open.closer.character(),
                opener_span: open.block.open.span,
            };
            self.refuse(kind, end.span);
            self.recover_from_mismatch(end.symbol);
        } else {
            self.refuse(
                SyntaxErrorKind::StrayCloser {
                    closer: end.symbol.character(),
                    opener: opener.character(),
                },
                end.span,
            );
        }
    }

    /// Lets a mismatched closer close the nearest block of its kind, or else skips it.
    fn recover_from_mismatch(&mut self, closer: Symbol) {
        match self.open.iter().rposition(|open| open.closer == closer) {
            Some(index) => {
                self.abandoned_blocks += self.open.len() - index - 1;
                self.open.truncate(index);
            }
            None => self.skipped_closers += 1,
        }
    }
}

impl OpenBlock {
    fn end_clause(&mut self, nodes: &mut Vec<Node>, end: Directive) {
        let mut body = Vec::with_capacity(nodes.len() - self.first_node);
        body.extend(nodes.drain(self.first_node..));
        self.block.clauses.push(Clause {
            body: body.into(),
            end,
        });
    }
}
