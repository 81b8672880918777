//! Finds the structure in a slice of tokens, by the links between its brackets.

use std::iter::{from_fn, successors};
use std::mem::take;

use super::{Kind, Token};

/// The tokens of one block, from its opener to its closer.
#[derive(Clone, Copy)]
pub(crate) struct Block<'t, 'p>(&'t [Token<'p>]);

/// A part of a [`Block`].
#[derive(Clone, Copy)]
pub(crate) struct Clause<'t, 'p> {
    pub(crate) body: &'t [Token<'p>],
    /// The separator or the closer after it.
    pub(crate) end: Token<'p>,
}

impl<'t, 'p> Block<'t, 'p> {
    /// The block that `tokens` begin with, if they do.
    #[inline]
    pub(crate) fn at_start(tokens: &'t [Token<'p>]) -> Option<Self> {
        let open = tokens.first().filter(|first| first.kind == Kind::Opener)?;
        let mut last = open.link as usize;
        while tokens[last].kind == Kind::Separator {
            last += tokens[last].link as usize;
        }
        Some(Block(&tokens[..=last]))
    }

    pub(crate) fn tokens(self) -> &'t [Token<'p>] {
        self.0
    }

    pub(crate) fn open(self) -> Token<'p> {
        self.0[0]
    }

    pub(crate) fn close(self) -> Token<'p> {
        self.0[self.0.len() - 1]
    }

    pub(crate) fn first_clause(self) -> Clause<'t, 'p> {
        self.clause_after(0)
    }

    pub(crate) fn has_one_clause(self) -> bool {
        self.open().link as usize == self.0.len() - 1
    }

    pub(crate) fn clauses(self) -> impl Iterator<Item = Clause<'t, 'p>> {
        let starts = self
            .brackets()
            .filter(move |index| index + 1 < self.0.len());
        starts.map(move |index| self.clause_after(index))
    }

    /// The indexes of the opener, the separators and the closer.
    pub(crate) fn brackets(self) -> impl Iterator<Item = usize> {
        successors(Some(0), move |&index| {
            (index + 1 < self.0.len()).then(|| index + self.0[index].link as usize)
        })
    }

    /// The width of the block's own directives, without its bodies.
    pub(crate) fn bracket_width(self) -> usize {
        self.brackets().map(|index| self.0[index].width()).sum()
    }

    fn clause_after(self, bracket: usize) -> Clause<'t, 'p> {
        let end = bracket + self.0[bracket].link as usize;
        Clause {
            body: &self.0[bracket + 1..end],
            end: self.0[end],
        }
    }
}

/// Each node of a body.
pub(crate) fn nodes<'t, 'p>(mut body: &'t [Token<'p>]) -> impl Iterator<Item = &'t [Token<'p>]> {
    from_fn(move || {
        let length = Block::at_start(body).map_or(1, |block| block.0.len());
        body.split_off(..length)
    })
}

/// The last node of a body.
#[inline]
pub(crate) fn last_node<'t, 'p>(body: &'t [Token<'p>]) -> Option<&'t [Token<'p>]> {
    let last = body.last()?;
    let before = if last.kind == Kind::Closer {
        last.link as usize
    } else {
        0
    };
    Some(&body[body.len() - 1 - before..])
}

/// Takes the last node off a body.
#[inline]
pub(crate) fn split_last_node<'t, 'p>(
    body: &mut &'t mut [Token<'p>],
) -> Option<&'t mut [Token<'p>]> {
    let length = last_node(body)?.len();
    body.split_off_mut(body.len() - length..)
}

/// The bodies of the block that is `node`, to be changed in place.
pub(crate) fn bodies_mut<'t, 'p>(
    mut node: &'t mut [Token<'p>],
) -> impl Iterator<Item = &'t mut [Token<'p>]> {
    from_fn(move || {
        let (bracket, rest) = take(&mut node)
            .split_first_mut()
            .filter(|split| !split.1.is_empty())?;
        let body;
        (body, node) = rest.split_at_mut(bracket.link as usize - 1);
        Some(body)
    })
}

/// A block of one clause.
pub(crate) fn enclose<'p>(open: Token<'p>, body: &[Token<'p>], close: Token<'p>) -> Vec<Token<'p>> {
    let link = body.len() as u32 + 1;
    [&[Token { link, ..open }], body, &[Token { link, ..close }]].concat()
}

/// Drops the gaps from `tokens`, and works out every link afresh. The brackets must match.
pub(crate) fn relink(tokens: &mut Vec<Token<'_>>) {
    // The opener and the latest bracket of each open block.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut length = 0;
    for index in 0..tokens.len() {
        let mut token = tokens[index];
        match (token.kind, open.last_mut()) {
            (Kind::Gap, _) => continue,
            (Kind::Opener, _) => open.push((length, length)),
            (Kind::Separator | Kind::Closer, Some((opener, latest))) => {
                tokens[*latest].link = (length - *latest) as u32;
                *latest = length;
                if token.kind == Kind::Closer {
                    token.link = (length - *opener) as u32;
                    open.pop();
                }
            }
            _ => {}
        }
        tokens[length] = token;
        length += 1;
    }
    tokens.truncate(length);
}
