//! FORMAT's directives, as 5MAT has them.

use std::sync::Arc;

use sixmat_runtime::syntax::{Symbol, Token, decode_escapes, tokenize};

use super::{table, wrap};
use crate::languages::sixmat::rules::{Rule, Rules};

/// The ways to write one directive, each with what it does.
type Uses = &'static [(&'static str, &'static str)];

const PARAMETERS: Uses = &[
    (
        "~3 ~'c",
        "A parameter may be an integer or a character. Commas separate several.",
    ),
    (
        "~v",
        "This parameter consumes the next argument, and stands for it.",
    ),
    (
        "~#",
        "This parameter is the number of arguments that remain.",
    ),
    (
        "~: ~@",
        "These modifiers follow the parameters. Each directive gives them its own meaning.",
    ),
];

#[rustfmt::skip]
fn uses(symbol: Symbol) -> Uses {
    match symbol {
        Symbol::Break => &[
            ("~^", "Breaks if no argument is left. A break leaves the nearest `~{` or `~<`, or else the program."),
            ("~a^", "Breaks if a is 0."),
            ("~a,b^", "Breaks if a = b. An integer and a character never compare."),
            ("~a,b,c^", "Breaks if a ≤ b ≤ c. Each `v` is consumed, break or not."),
        ],
        Symbol::Move => &[
            ("~n*", "Moves the pointer forward by n, or 1. It stops at the end."),
            ("~n:*", "Moves back by n, or 1. It stops at the start."),
            ("~n@*", "Moves to index n, or 0."),
        ],
        Symbol::Crash => &[("~?", "Crashes, which ends the program silently.")],
        Symbol::Call => &[
            ("~/read-char/", "Reads and prints a character. Every reader consumes an argument, and the end of input ends the program."),
            ("~/read-char-no-hang/", "The same, but prints nothing at the end of input, or if nothing has been typed."),
            ("~/read-line/", "Reads and prints a line, with its ending."),
            ("~/read/", "Reads and prints one Lisp object, and the white space that ends it."),
            ("~/read-preserving-whitespace/", "The same, but leaves that white space."),
        ],
        Symbol::Log => &[
            ("~!", "With `run --log`, adds its parameters to the log as text. Without it, crashes."),
            ("~:!", "Logs the tape and the pointer."),
            ("~@!", "Logs what the lifetime has printed so far."),
        ],
        Symbol::Loop | Symbol::EndLoop => &[
            ("~n{…~}", "Takes a list, such as the tape, and repeats the body until that is used up, at most n times."),
            ("~n@{…~}", "The same on the current arguments."),
            ("~{…~:}", "Runs the first turn even if no argument is left."),
        ],
        Symbol::Conditional | Symbol::EndConditional => &[
            ("~n[…~;…~]", "Runs clause n, counted from 0. `~#[` chooses by how many arguments are left."),
            ("~:[a~;b~]", "Consumes an argument, and runs a if it is `NIL`, as the empty tape is, or else b."),
            ("~@[…~]", "Runs the clause, consuming nothing, unless the argument is `NIL`."),
        ],
        Symbol::Justify | Symbol::EndJustify => &[
            ("~width,step,padding,fill<…~;…~>", "Spreads the clauses over a field. `:` also pads before the first, and `@` after the last. A break drops its clause and all later ones."),
        ],
        Symbol::Case | Symbol::EndCase => &[
            ("~(…~)", "Converts what is printed to lower case."),
            ("~:(…~)", "Capitalises each word."),
            ("~@(…~)", "Capitalises the first word."),
            ("~:@(…~)", "Converts to upper case."),
        ],
        Symbol::Separator => &[
            ("~;", "Separates two clauses of `~[` or `~<`."),
            ("~:;", "In `~[`, starts the clause for every other number. In `~<`, ends a first clause that is printed only if the field would overflow the line."),
        ],
        Symbol::Character => &[
            ("~c", "Prints the next argument, a character."),
            ("~:c", "Prints its name, such as `Newline`, if it is a space or cannot be seen."),
            ("~@c", "Prints it in Lisp syntax, as `#\\a`."),
        ],
        Symbol::Aesthetic => &[("~width,step,padding,filla", "Prints the next argument, padded on the right, or on the left with `@`.")],
        Symbol::Standard | Symbol::Write => &[("~s ~w", "Prints the next argument in Lisp syntax.")],
        Symbol::Decimal | Symbol::Binary | Symbol::Octal | Symbol::Hexadecimal | Symbol::Fixed
        | Symbol::Exponential | Symbol::General | Symbol::Monetary => &[
            ("~d ~b ~o ~x ~f ~e ~g ~$", "No argument is ever a number, so each prints the next as `~a` does, padded on the left to its first parameter."),
        ],
        Symbol::Radix => &[("~radix r", "Prints the next argument as `~a` does. With no radix, it crashes.")],
        Symbol::Plural => &[("~p", "Consumes an argument and prints `s`, or `ies` with `@`. With `:`, steps back first.")],
        Symbol::Newline => &[("~n%", "Prints n newlines, or 1.")],
        Symbol::FreshLine => &[("~n&", "Prints a newline unless the column is 0, and then n − 1 more.")],
        Symbol::ElasticNewline => &[("~n.", "Prints n newlines, the last of which absorbs a newline that comes straight after it.")],
        Symbol::Page => &[("~n|", "Prints n form feeds, or 1. Only what follows a tape's last form feed is output.")],
        Symbol::Tilde => &[("~n~", "Prints n tildes, or 1.")],
        Symbol::Tabulate => &[
            ("~column,stept", "Prints spaces up to a column, or past it by a multiple of the step."),
            ("~count,step@t", "Prints that many spaces, and then more up to a multiple of the step."),
        ],
        Symbol::Continuation => &[("~\\n", "A `~` at the end of a line skips the line break and the white space after it. `:` keeps that white space, and `@` the line break.")],
        Symbol::Indent | Symbol::OptionalNewline => &[("~i ~_", "These print nothing.")],
    }
}

fn rows(uses: Uses) -> impl Iterator<Item = (String, String)> {
    uses.iter()
        .map(|&(form, meaning)| (form.to_owned(), meaning.to_owned()))
}

/// Every directive, and then what may stand between a `~` and its symbol.
pub(super) fn index() -> String {
    let symbols = ('\0'..='~').filter_map(Symbol::from_character);
    let distinct: indexmap::IndexSet<_> = symbols.map(uses).chain([PARAMETERS]).collect();
    table(distinct.into_iter().flat_map(rows))
}

/// What the directive that `text` starts with does, however its parameters are written.
pub(super) fn explain(text: &str, rules: &Rules) -> Option<String> {
    let symbol = match tokenize(&decode_escapes(text))
        .ok()
        .and_then(|tokens| tokens.into_iter().next())
    {
        Some(Token::Directive(directive)) => directive.symbol,
        _ if text.starts_with("~/") || text.starts_with("read-") => Symbol::Call,
        _ if ["~", "~v", "~V", "~#", "~:", "~@", "~'", "v", "#"].contains(&text) => {
            return Some(format!("Parameters in 5MAT\n\n{}", table(rows(PARAMETERS))));
        }
        _ => return None,
    };
    let heading = format!("~{} in 5MAT", symbol.character().escape_debug());
    let mut text = format!("{heading}\n\n{}", table(rows(uses(symbol))));
    let writes_it = |rule: &Arc<Rule>| {
        rule.directives()
            .any(|directive| directive.symbol == symbol)
    };
    let instructions = rules
        .public()
        .filter(|instruction| instruction.rules.iter().any(writes_it));
    let names: Vec<_> = instructions.map(|instruction| &*instruction.name).collect();
    if !names.is_empty() {
        text += &format!(
            "\n{}\n",
            wrap(&format!("Written in 6MAT by: {}", names.join(" ")), 0)
        );
    }
    Some(text)
}
