//! Deals tokens into indented lines.

use std::collections::HashSet;

use super::width;
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::languages::sixmat::syntax::{Role, roles};

const INDENT: &str = "    ";

/// The bytes that laying out takes for a token and for a line, and how much room it may hold
/// for their text, in strings that double as they grow.
const TOKEN_MEMORY: usize = size_of::<Token<'_>>() + size_of::<Role>() + size_of::<Word<'_>>();
const LINE_MEMORY: usize = 2 * size_of::<Line<'_>>();
const COPIES: usize = 5;

/// One line of output, before anything is aligned with its neighbours.
#[derive(Default)]
pub(super) struct Line<'a> {
    pub(super) follows_blank_line: bool,
    /// The indentation and the tokens before any comment.
    pub(super) code: String,
    /// Where in `code` the body starts, if the line holds a whole clause or definition.
    pub(super) body_start: Option<usize>,
    pub(super) comment: Option<Comment<'a>>,
}

pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// Whether it follows code, or was written straight below a comment that does.
    pub(super) is_trailing: bool,
    source_column: usize,
}

/// The lines of a program whose brackets match.
///
/// The author's line breaks stay. The only new ones give a body that spans lines an opening bracket
/// that ends a line and a closing bracket that starts one.
pub(super) fn split<'a>(
    text: &'a str,
    allowance: &mut Allowance,
) -> Result<Vec<Line<'a>>, Box<Diagnostic>> {
    let mut tokens = Vec::new();
    for token in lexer::tokens(text) {
        allowance.grow(TOKEN_MEMORY + COPIES * token.text.len())?;
        tokens.push(token);
    }
    let words = words(text, tokens);
    let takes_no_arguments =
        |pair: &&[Word<'_>]| pair[0].role == Role::MacroName && pair[1].token.rule == Rule::open;
    let bare_macros = words.windows(2).filter(takes_no_arguments);
    let mut writer = Writer {
        text,
        bare_macros: bare_macros
            .map(|pair| pair[0].token.text.to_uppercase())
            .collect(),
        ..Writer::default()
    };
    for word in words {
        if writer.starts_line(word) {
            allowance.grow(LINE_MEMORY + COPIES * INDENT.len() * writer.depth)?;
        }
        writer.add(word);
    }
    Ok(writer.lines)
}

/// A token, and how it lies among the lines of the source.
#[derive(Clone, Copy)]
struct Word<'a> {
    token: Token<'a>,
    role: Role,
    breaks_before: usize,
    /// Whether it is a bracket with a line break between it and its partner.
    spans_lines: bool,
}

impl Word<'_> {
    /// Whether it is a body that has no brackets: a block parameter where it is used.
    fn is_block_use(&self) -> bool {
        matches!(self.role, Role::Parameter { declaration, is_block: true } if declaration != self.token.offset)
    }

    fn is_in_argument_list(&self) -> bool {
        self.token.rule.is_in_argument_list()
            && !matches!(self.role, Role::Parameter { is_block: true, .. })
    }

    /// Whether no space comes between it and the word that it `follows`.
    fn touches(&self, follows: &Word<'_>) -> bool {
        match (follows.token.rule, self.token.rule) {
            (_, Rule::comma | Rule::dots) | (Rule::dots, _) | (Rule::open, Rule::close) => true,
            (Rule::open, _) => follows.role == Role::ParameterBrace,
            (_, Rule::close) => self.role == Role::ParameterBrace,
            _ => false,
        }
    }
}

fn words<'a>(text: &'a str, tokens: Vec<Token<'a>>) -> Vec<Word<'a>> {
    let mut words: Vec<Word<'_>> = Vec::with_capacity(tokens.len());
    let (mut openers, mut line) = (Vec::new(), 0);
    for (&token, role) in tokens.iter().zip(roles(text, &tokens)) {
        let gap_start = words.last().map_or(0, |last| last.token.end());
        let breaks_before = text[gap_start..token.offset].matches('\n').count();
        line += breaks_before;
        let mut spans_lines = false;
        if token.rule == Rule::open {
            openers.push((words.len(), line));
        } else if token.rule == Rule::close
            && let Some((opener, first_line)) = openers.pop()
        {
            spans_lines = first_line != line;
            words[opener].spans_lines = spans_lines;
        }
        words.push(Word {
            token,
            role,
            breaks_before,
            spans_lines,
        });
    }
    words
}

#[derive(Default)]
struct Writer<'a> {
    text: &'a str,
    built_in: Rules,
    /// The file's macros that take no arguments, in upper case.
    bare_macros: HashSet<String>,
    lines: Vec<Line<'a>>,
    previous: Option<Word<'a>>,
    depth: usize,
    /// Whether an argument here would belong to an instruction or key that has already begun.
    is_in_arguments: bool,
    /// Whether the call in hand is of no built-in instruction, and whether it may have all its
    /// arguments. If both, one more on a new line is the key of a clause.
    is_in_macro: bool,
    may_be_complete: bool,
    /// Whether the line starts a clause or a definition, whose body is still to come.
    awaits_body: bool,
    starts_clause: bool,
}

impl<'a> Writer<'a> {
    fn add(&mut self, word: Word<'a>) {
        let rule = word.token.rule;
        self.depth -= usize::from(rule == Rule::close);
        if self.starts_line(word) {
            self.start_line(word);
        }
        if rule == Rule::comment {
            self.add_comment(word);
        } else {
            self.add_code(word);
            self.follow_arguments(word);
        }
        self.depth += usize::from(rule == Rule::open);
        self.previous = Some(word);
    }

    fn follow_arguments(&mut self, word: Word<'_>) {
        let rule = word.token.rule;
        self.is_in_arguments = rule == Rule::name || word.is_in_argument_list();
        if rule == Rule::name {
            let name = word.token.text.to_uppercase();
            self.is_in_macro = word.role == Role::Plain && !self.is_built_in(&name);
            self.may_be_complete = self.bare_macros.contains(&name);
        } else {
            self.is_in_macro &= self.is_in_arguments;
            self.may_be_complete = !matches!(rule, Rule::comma | Rule::dots);
        }
    }

    fn starts_line(&self, word: Word<'_>) -> bool {
        self.previous.is_none_or(|previous| match word.token.rule {
            _ if word.breaks_before > 0 => true,
            Rule::comment => false,
            Rule::close if word.spans_lines => true,
            _ => previous.token.rule == Rule::open && previous.spans_lines,
        })
    }

    fn start_line(&mut self, word: Word<'_>) {
        let Token { rule, text, .. } = word.token;
        let ends_macro =
            self.is_in_macro && self.may_be_complete && !matches!(rule, Rule::comma | Rule::dots);
        let continues_arguments = self.is_in_arguments && !ends_macro && word.is_in_argument_list();
        let starts_clause = !continues_arguments && word.is_in_argument_list();
        self.is_in_macro &= !starts_clause;
        self.starts_clause = starts_clause;
        self.awaits_body = starts_clause
            || text.eq_ignore_ascii_case("OVER")
            || text.eq_ignore_ascii_case("DEFINE");
        let is_at_edge = rule == Rule::close
            || self
                .previous
                .is_none_or(|previous| previous.token.rule == Rule::open);
        self.lines.push(Line {
            follows_blank_line: word.breaks_before > 1 && !is_at_edge,
            code: INDENT.repeat(self.depth + usize::from(continues_arguments)),
            ..Line::default()
        });
    }

    fn add_code(&mut self, word: Word<'_>) {
        let Token { rule, text, .. } = word.token;
        let needs_space = !self.starts_line(word)
            && !self
                .previous
                .is_some_and(|previous| word.touches(&previous));
        let starts_body = match rule {
            Rule::open => word.role != Role::ParameterBrace,
            Rule::name => self.starts_clause && text.ends_with('!'),
            _ => word.is_block_use(),
        };
        let is_built_in = match rule {
            Rule::variable | Rule::keyword => true,
            Rule::name => word.role == Role::Keyword || self.is_built_in(&text.to_uppercase()),
            _ => false,
        };
        let Some(line) = self.lines.last_mut() else {
            return;
        };
        if starts_body && std::mem::take(&mut self.awaits_body) && !word.spans_lines {
            line.body_start = Some(line.code.len());
        }
        line.code.extend(needs_space.then_some(' '));
        if is_built_in {
            line.code += &text.to_uppercase();
        } else {
            line.code += text;
        }
    }

    /// Whether the upper-case `name` is built in. A macro may be written without its `!`.
    fn is_built_in(&self, name: &str) -> bool {
        let exists = |name: &str| self.built_in.find(name, false).is_some();
        name == "OVER" || exists(name) || exists(&format!("{name}!"))
    }

    fn add_comment(&mut self, word: Word<'a>) {
        let source_column = width(&self.text[..word.token.offset]);
        let line_above = self.lines.iter().nth_back(1);
        let continues_comment = word.breaks_before == 1
            && line_above
                .and_then(|line| line.comment.as_ref())
                .is_some_and(|above| above.is_trailing && above.source_column == source_column);
        let is_trailing = !self.starts_line(word) || continues_comment;
        if let Some(line) = self.lines.last_mut() {
            line.comment = Some(Comment {
                text: word.token.text.trim_end(),
                is_trailing,
                source_column,
            });
        }
    }
}
