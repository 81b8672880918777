//! FORMAT's directives, one at a time or as a whole control string.

use std::sync::Arc;

use sixmat_format::syntax::{self, Directive, Lexer, Symbol, Token};
use sixmat_runtime::syntax::decode_escapes;

use super::{table, wrap};
use crate::language::clip;
use crate::languages::fourmat::words::{self, Dialect};
use crate::languages::sixmat::rules::{Rule, Rules};

/// Pieces that lie deeper than this are indented no further.
const DEEPEST_INDENT: usize = 8;

#[rustfmt::skip]
const PARAMETERS: [(&str, &str); 4] = [
    ("~3 ~'c", "A parameter may be an integer or a character. Commas separate several, and one that is left out has its default."),
    ("~v", "This parameter consumes the next argument, and stands for it."),
    ("~#", "This parameter is the number of arguments that remain."),
    ("~: ~@", "These modifiers follow the parameters. Each directive gives them its own meaning."),
];

fn parameter_rows() -> impl Iterator<Item = (String, String)> {
    PARAMETERS
        .into_iter()
        .map(|(form, meaning)| (form.to_owned(), meaning.to_owned()))
}

fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    let first = letters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(letters).chain(['.']).collect()
}

fn rows(symbol: Symbol) -> impl Iterator<Item = (String, String)> {
    words::uses(symbol)
        .into_iter()
        .map(|(form, meaning)| (form, sentence(&meaning)))
}

/// Every directive, and then what may stand between a `~` and its symbol.
pub(super) fn index() -> String {
    table(
        Symbol::ALL
            .iter()
            .copied()
            .flat_map(rows)
            .chain(parameter_rows()),
    )
}

/// What `text` does, if it is a directive or has one in it.
pub(super) fn explain(text: &str, dialect: Dialect, rules: &Rules) -> Option<String> {
    let languages = match dialect {
        Dialect::FourMat => "4MAT",
        Dialect::FiveMat => "4MAT and 5MAT",
    };
    if ["~", "~v", "~V", "~#", "~:", "~@", "~'", "v", "#"].contains(&text) {
        return Some(format!(
            "Parameters in {languages}\n\n{}",
            table(parameter_rows())
        ));
    }
    // A line break is hard to type, so its escape serves in both languages.
    let has_escapes = dialect == Dialect::FiveMat || text == r"~\n";
    let control = if has_escapes {
        decode_escapes(text)
    } else {
        text.to_owned()
    };
    let tokens = Vec::from_iter(Lexer::new(&control, syntax::plain));
    let directive = match &tokens[..] {
        [Ok(Token::Directive(directive))] => directive.clone(),
        _ if text == "~/" || text.starts_with("read-") => {
            Directive::new(Symbol::Call, syntax::Span::default())
        }
        _ if tokens
            .iter()
            .any(|token| matches!(token, Ok(Token::Directive(_)))) =>
        {
            return Some(explain_pieces(&control));
        }
        _ => return None,
    };
    let symbol = directive.symbol;
    let mut paragraphs = vec![format!("{} in {languages}\n", words::name(symbol))];
    if !directive.parameters.is_empty() || directive.colon || directive.at {
        paragraphs.push(paragraph(&format!(
            "`{text}` {}.",
            words::describe(&directive)
        )));
    }
    let closer = symbol.closer().into_iter().flat_map(rows);
    paragraphs.push(table(rows(symbol).chain(closer)));
    paragraphs.extend(
        words::remarks(symbol, dialect)
            .iter()
            .map(|remark| paragraph(remark)),
    );
    paragraphs.extend(symbol.definition().example.map(|example| {
        format!(
            "Example:\n  {}\n    prints {:?}\n",
            command(example),
            example.output
        )
    }));
    paragraphs.extend(writers(symbol, rules).filter(|_| dialect == Dialect::FiveMat));
    Some(paragraphs.join("\n"))
}

fn paragraph(text: &str) -> String {
    wrap(text, 0) + "\n"
}

/// The command line that runs an example.
fn command(example: syntax::Example) -> String {
    let quote = |word: &&str| match word.contains(['(', '"', '#']) {
        true => format!(" '{word}'"),
        false => format!(" {word}"),
    };
    format!(
        "sixmat print \"{}\"{}",
        example.control,
        String::from_iter(example.arguments.iter().map(quote))
    )
}

/// The 6MAT instructions that write a directive.
fn writers(symbol: Symbol, rules: &Rules) -> Option<String> {
    let writes_it = |rule: &Arc<Rule>| {
        rule.directives()
            .any(|directive| directive.symbol == symbol)
    };
    let instructions = rules
        .public()
        .filter(|instruction| instruction.rules.iter().any(writes_it));
    let names: Vec<_> = instructions.map(|instruction| &*instruction.name).collect();
    (!names.is_empty()).then(|| paragraph(&format!("Written in 6MAT by: {}", names.join(" "))))
}

/// A directive or a run of plain text, and what it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// How many brackets it stands inside.
    pub depth: usize,
    /// How it is written, with plain text in quotes and control characters as pictures. A long piece
    /// is cut short.
    pub text: String,
    /// A sentence for people.
    pub meaning: String,
}

/// Says what each piece of a plain control string does, indented by its brackets.
pub(crate) fn explain_pieces(control: &str) -> String {
    let rows = pieces(control).into_iter().map(|piece| {
        let indent = "  ".repeat(piece.depth.min(DEEPEST_INDENT));
        (indent + &piece.text, piece.meaning)
    });
    let errors = syntax::parse(control).err().into_iter().flatten().take(1);
    table(rows)
        + &String::from_iter(errors.map(|error| format!("\nThe whole is malformed: {error}.\n")))
}

pub(crate) fn pieces(control: &str) -> Vec<Piece> {
    // Each open bracket, and how many of its clauses have ended.
    let mut open: Vec<(Directive, usize)> = Vec::new();
    let pieces = Lexer::new(control, syntax::plain).map(|token| {
        let mut depth = open.len();
        let (span, meaning) = match token {
            Err(error) => (error.span, format!("is malformed: {error}")),
            Ok(Token::Text(text)) => (text.span, "prints this text".to_owned()),
            Ok(Token::Directive(directive)) => {
                let meaning = match (directive.symbol, open.last_mut()) {
                    (Symbol::Separator, Some((opener, ended))) => {
                        *ended += 1;
                        depth -= 1;
                        next_clause(opener, *ended, &directive)
                    }
                    (symbol, Some(_)) if symbol.opener().is_some() => {
                        depth -= 1;
                        open.pop();
                        None
                    }
                    _ => None,
                };
                open.extend(directive.symbol.closer().map(|_| (directive.clone(), 0)));
                (
                    directive.span,
                    meaning.unwrap_or_else(|| words::describe(&directive)),
                )
            }
        };
        let written = &control[span.start as usize..span.end as usize];
        let quote = if written.starts_with('~') { "" } else { "\"" };
        Piece {
            depth,
            text: format!("{quote}{}{quote}", clip::head(written.chars(), 1)),
            meaning: sentence(&meaning),
        }
    });
    pieces.collect()
}

/// What the `separator` does that starts the clause with this number, if its `opener` says more.
fn next_clause(opener: &Directive, number: usize, separator: &Directive) -> Option<String> {
    (opener.symbol == Symbol::Conditional).then(|| match (opener.colon, separator.colon) {
        (true, _) => "starts the clause for anything but NIL".to_owned(),
        (false, true) => "starts the clause for every other number".to_owned(),
        (false, false) => format!("starts clause {number}"),
    })
}

/// The manual's page of directives.
pub(crate) fn manual_page() -> String {
    let code = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let mut page = include_str!("directives_introduction.md").to_owned();
    for &symbol in Symbol::ALL {
        let closes = |other: &Symbol| *other == symbol || symbol.closer() == Some(*other);
        if symbol.opener().is_some() {
            continue;
        }
        page += &format!(
            "\n## `{}`\n\n| Form | What it does |\n| --- | --- |\n",
            words::name(symbol)
        );
        for (form, meaning) in Symbol::ALL.iter().copied().filter(closes).flat_map(rows) {
            page += &format!("| {} | {meaning} |\n", code(&form));
        }
        for remark in words::remarks(symbol, Dialect::FiveMat) {
            page += &format!("\n{remark}\n");
        }
        if let Some(example) = symbol.definition().example {
            page += &format!(
                "\n```console\n$ {}\n{}\n```\n",
                command(example),
                example.output
            );
        }
    }
    page
}
