//! Recognises and builds the shapes that rewrites speak of.

use sixmat_runtime::syntax::{
    Move, Parameter, Symbol, closing_symbols, opening_symbols, printing_symbols, spacing_symbols,
};

use crate::backend::code::{Atom, Block, Kind, Pool, Provenance, Token, enclose};

/// The two ways to write a block that runs once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// `~1@{…~:}`: a break keeps what was printed.
    Keeping,
    /// `~<…~>`: a break drops what was printed.
    Buffering,
}

impl Scope {
    #[inline]
    pub(super) fn of(block: Block<'_, '_>) -> Option<Scope> {
        let open = block.open();
        match (open.symbol?, open.parameters) {
            (Symbol::Justify, []) if block.has_one_clause() => Some(Scope::Buffering),
            (Symbol::Loop, [Parameter::Integer(1)])
                if open.at && block.close().colon && !is_opaque(block) =>
            {
                Some(Scope::Keeping)
            }
            _ => None,
        }
    }

    pub(super) fn bracket_width(self) -> usize {
        match self {
            Scope::Keeping => "~1@{~:}".len(),
            Scope::Buffering => "~<~>".len(),
        }
    }

    pub(super) fn brackets<'p>(self, pool: &Pool<'p>, from: Provenance) -> [Token<'p>; 2] {
        let atoms = match self {
            Scope::Keeping => [
                loop_opener(pool, 1),
                pool.modified(Symbol::EndLoop, &[], true, false),
            ],
            Scope::Buffering => [
                pool.plain(Symbol::Justify, &[]),
                pool.plain(Symbol::EndJustify, &[]),
            ],
        };
        atoms.map(|atom| atom.token(from))
    }

    /// Wraps `body`, which may not be empty.
    pub(super) fn wrap<'p>(
        self,
        body: &[Token<'p>],
        pool: &Pool<'p>,
        from: Provenance,
    ) -> Vec<Token<'p>> {
        let [open, close] = self.brackets(pool, from);
        enclose(open, body, close)
    }
}

/// `~count@{`.
pub(super) fn loop_opener<'p>(pool: &Pool<'p>, count: usize) -> &'p Atom<'p> {
    pool.modified(
        Symbol::Loop,
        &[Parameter::Integer(count as i64)],
        false,
        true,
    )
}

/// `~count@{body~}`.
pub(super) fn counted_loop<'p>(
    count: usize,
    body: &[Token<'p>],
    pool: &Pool<'p>,
    from: Provenance,
) -> Vec<Token<'p>> {
    let close = pool.plain(Symbol::EndLoop, &[]);
    enclose(
        loop_opener(pool, count).token(from),
        body,
        close.token(from),
    )
}

/// The shortest directive that does nothing. An empty loop would take its body from an argument.
pub(super) fn filler<'p>(pool: &Pool<'p>) -> &'p Atom<'p> {
    pool.plain(Symbol::OptionalNewline, &[])
}

/// `~v^`, which on the tape reads a character and never breaks.
pub(super) fn read<'p>(pool: &Pool<'p>) -> &'p Atom<'p> {
    pool.plain(Symbol::Break, &[Parameter::NextArgument])
}

/// `token` with other parameters.
pub(super) fn with_parameters<'p>(
    mut token: Token<'p>,
    parameters: &[Parameter],
    pool: &Pool<'p>,
) -> Token<'p> {
    if let Some(symbol) = token.symbol {
        token.atom = pool.modified(symbol, parameters, token.colon, token.at);
    }
    token
}

/// A loop's closer without its `:`, which forces the first turn.
pub(super) fn unforced<'p>(close: Token<'p>, pool: &Pool<'p>) -> Token<'p> {
    pool.modified(Symbol::EndLoop, close.parameters, false, close.at)
        .token(close.from)
}

pub(super) fn is_plain(atom: &Atom<'_>, symbol: Symbol) -> bool {
    atom.is(symbol) && atom.parameters.is_empty() && !atom.colon && !atom.at
}

/// Whether it is `~0^`.
pub(super) fn always_breaks(atom: &Atom<'_>) -> bool {
    atom.is(Symbol::Break) && atom.parameters == [Parameter::Integer(0)]
}

/// Whether it is `~:*`.
pub(super) fn steps_back(token: &Token<'_>) -> bool {
    token.step() == Some(Move::Back(1))
}

/// Whether a parameter is `v` or `#`.
pub(super) fn has_variable_parameter(atom: &Atom<'_>) -> bool {
    atom.parameters
        .iter()
        .any(|parameter| matches!(parameter, Parameter::NextArgument | Parameter::Remaining))
}

/// Whether it is a directive that neither looks at the pointer nor moves it.
#[inline]
pub(super) fn ignores_pointer(atom: &Atom<'_>) -> bool {
    use Symbol::{
        Continuation, FreshLine, Indent, Newline, OptionalNewline, Page, Tabulate, Tilde,
    };

    matches!(
        atom.symbol,
        Some(
            Newline | Page | Tilde | FreshLine | Tabulate | Indent | OptionalNewline | Continuation
        )
    ) && !has_variable_parameter(atom)
}

/// Whether it is a directive that reads an argument before it does anything else.
pub(super) fn is_read(atom: &Atom<'_>) -> bool {
    match atom.symbol {
        Some(Symbol::Break) => atom.parameter_reads() > 0,
        Some(Symbol::Plural) | None => false,
        Some(symbol) => symbol.prints_argument(),
    }
}

/// Whether `body` begins by reading an argument, and so crashes at the end of the list.
pub(super) fn reads_first(mut body: &[Token<'_>]) -> bool {
    while let Some(block) = Block::at_start(body).filter(|block| Scope::of(*block).is_some()) {
        body = block.first_clause().body;
    }
    body.first().is_some_and(|first| is_read(first))
}

/// Whether `body` holds a `~^` that leaves the block around it.
pub(super) fn has_break(mut body: &[Token<'_>]) -> bool {
    while let Some(token) = body.first() {
        let length = match token.symbol {
            Some(Symbol::Break) => return true,
            Some(Symbol::Loop | Symbol::Justify) => {
                Block::at_start(body).map_or(1, |block| block.tokens().len())
            }
            _ => 1,
        };
        body = &body[length..];
    }
    false
}

/// Whether the inside of `block` must stay as it is: there CLISP's behaviour hangs on the exact
/// tokens, or the arguments are no proper list, or the block is bound to crash.
#[inline]
pub(super) fn is_opaque(block: Block<'_, '_>) -> bool {
    use Parameter::{Integer, Remaining};

    let open = block.open();
    match (open.symbol, open.parameters) {
        (Some(Symbol::Case), parameters) => !parameters.is_empty(),
        (Some(Symbol::Conditional), []) => open.at || !open.colon,
        (Some(Symbol::Conditional), [Integer(_) | Remaining]) => open.at || open.colon,
        (Some(Symbol::Loop), [] | [Integer(_) | Remaining]) => {
            open.colon || block.first_clause().body.is_empty()
        }
        (Some(Symbol::Justify), parameters) => {
            block.first_clause().end.parameter_reads() > 0
                || (block.close().colon && !parameters.is_empty())
        }
        _ => true,
    }
}

/// The length of the block that `tokens` begin with, if that is [opaque](is_opaque).
#[inline]
pub(super) fn opaque_length(tokens: &[Token<'_>]) -> Option<usize> {
    let block = Block::at_start(tokens).filter(|block| is_opaque(*block))?;
    Some(block.tokens().len())
}

/// Whether the program can be rewritten at all. The effects of `~.`, and of a `~:[` that has only
/// one clause, depend on the brackets around them. `~!` logs the pointer and the text so far.
pub(super) fn is_predictable(program: &[Token<'_>]) -> bool {
    program
        .iter()
        .enumerate()
        .all(|(index, token)| match token.symbol {
            Some(Symbol::ElasticNewline | Symbol::Log) => false,
            Some(Symbol::Conditional) if token.colon => {
                !Block::at_start(&program[index..]).is_some_and(Block::has_one_clause)
            }
            Some(
                Symbol::Break
                | Symbol::Move
                | Symbol::Crash
                | Symbol::Call
                | printing_symbols!()
                | spacing_symbols!()
                | opening_symbols!()
                | closing_symbols!(),
            )
            | None => true,
        })
}

/// How deeply the brackets of `program` nest.
pub(super) fn depth(program: &[Token<'_>]) -> usize {
    let mut depth = 0;
    let depths = program.iter().map(|token| {
        depth += usize::from(token.kind == Kind::Opener);
        depth -= usize::from(token.kind == Kind::Closer);
        depth
    });
    depths.max().unwrap_or(0)
}
