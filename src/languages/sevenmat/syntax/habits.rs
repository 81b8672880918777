//! Advice for what people bring from C, Python, Rust and their like.

use super::forms::*;
use super::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;

/// Where a statement, a field or an item stops following the grammar.
pub(super) struct Mistake<'a, 'b> {
    /// Its tokens that do follow it.
    pub(super) before: &'b [Token<'a>],
    /// Its other tokens. There are none at the end of the file.
    pub(super) rest: &'b [Token<'a>],
    /// What could have come next.
    pub(super) expected: Vec<Rule>,
    /// What it should have been.
    pub(super) wanted: Rule,
}

impl<'a> Mistake<'a, '_> {
    pub(super) fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// Whether it is complete but for its `;`.
    pub(super) fn lacks_semicolon(&self) -> bool {
        let is_next = |token: &Token<'_>| {
            use Rule::{keyword, name, scalar};
            token.text == "}" || token.starts_line && matches!(token.rule, name | keyword | scalar)
        };
        self.expects(Rule::semicolon) && self.rest.first().is_none_or(is_next)
    }

    /// The index of the innermost bracket that is open.
    pub(super) fn opener(&self) -> Option<usize> {
        let mut depth = 0;
        self.before.iter().rposition(|token| {
            depth += token.nesting();
            depth > 0
        })
    }

    fn token(&self, index: usize) -> Option<&Token<'a>> {
        self.before.iter().chain(self.rest).nth(index)
    }

    /// The text of a token, counted from the start.
    fn word(&self, index: usize) -> &'a str {
        self.token(index).map_or("", |token| token.text)
    }

    /// The text of a token, counted from the one at fault.
    fn ahead(&self, index: usize) -> &'a str {
        self.word(self.before.len() + index)
    }

    fn previous(&self) -> &'a str {
        self.before.last().map_or("", |token| token.text)
    }
}

/// How a message refers to a token.
pub(super) fn quote(token: &Token<'_>) -> String {
    match (token.rule, token.text.chars().next()) {
        (Rule::string, _) => "a string".to_owned(),
        (Rule::integer, _) => "a number".to_owned(),
        (Rule::stray, Some(first)) if !first.is_ascii_graphic() && !first.is_alphabetic() => {
            format!("U+{:04X}", first as u32)
        }
        _ => format!("`{}`", token.text),
    }
}

fn error(token: &Token<'_>, title: impl Into<String>, label: &str) -> Diagnostic {
    Diagnostic::new(codes::SYNTAX, title).at(token.span, label)
}

/// The error of a mistake that has a better account than what was expected and found.
pub(super) fn recognise(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    nested_item(mistake)
        .or_else(|| foreign_start(mistake))
        .or_else(|| increment(mistake))
        .or_else(|| misplaced(mistake))
        .or_else(|| unknown_type(mistake))
}

/// An item inside a function.
fn nested_item(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    let (first, second) = (mistake.token(0)?, mistake.token(1)?);
    let is_item = match first.text {
        "import" | "test" => second.rule == Rule::string,
        "enum" => mistake.word(2) == "{",
        _ => false,
    };
    if is_item && mistake.wanted != Rule::item {
        let title = format!("`{}` must stand outside every function", first.text);
        return Some(
            error(first, title, "inside a block").hint("move it to the top level of the file"),
        );
    }
    None
}

/// A first word that is a keyword elsewhere.
fn foreign_start(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    let first = mistake.token(0)?;
    if matches!(mistake.word(1), "=" | "." | "[" | "+=" | "-=") {
        return None;
    }
    if mistake.wanted == Rule::enumerator {
        return None;
    }
    let diagnostic = error(
        first,
        format!("7MAT has no `{}`", first.text),
        "unknown word",
    );
    let hint = match first.text {
        "elif" | "elsif" | "elseif" => {
            return Some(diagnostic.fix("write `else if`", first.span, "else if"));
        }
        "fn" | "def" | "function" | "fun" | "void" => {
            return Some(diagnostic.fix(FUNCTION, first.span, "func"));
        }
        "let" | "var" | "auto" | "static" | "mut" => DECLARATION,
        "loop" | "do" | "repeat" => "write `while (TRUE) { ... }`, and leave it with `break;`",
        "switch" | "case" | "default" => MATCH,
        "foreach" => FOR,
        "use" | "from" | "include" | "require" => IMPORT,
        "throw" | "raise" => r#"`fail("why");` stops the program"#,
        "del" | "delete" => "`remove(map, key);` takes a key out of a map",
        "class" | "typedef" => "a structure is written `struct point { Int x; Int y; }`",
        "println" | "printf" | "puts" | "echo" => r#"write `print "text", value, "\n";`"#,
        "pass" => "a block may be empty",
        _ => return None,
    };
    Some(diagnostic.hint(hint))
}

/// `i++`, `++i` and their like.
fn increment(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    let found = mistake.before.len();
    let index = (found.saturating_sub(2)..=found).rev().find(|&index| {
        matches!(mistake.word(index), "+" | "-") && mistake.word(index) == mistake.word(index + 1)
    })?;
    let (first, second) = (mistake.token(index)?, mistake.token(index + 1)?);
    let (sign, span) = (first.text, first.span.to(second.span));
    let diagnostic = Diagnostic::new(codes::SYNTAX, format!("7MAT has no `{sign}{sign}`"))
        .at(span, "unknown operator");
    Some(match mistake.expects(Rule::update) {
        true => diagnostic.fix(format!("write `{sign}= 1`"), span, format!(" {sign}= 1")),
        false => diagnostic.hint(format!("write `x {sign}= 1;` as a statement of its own")),
    })
}

/// Something that would be sound elsewhere.
fn misplaced(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    let (first, found) = (mistake.token(0)?, mistake.rest.first()?);
    let is_item = mistake.wanted == Rule::item;
    let is_statement = matches!(first.text, "if" | "while" | "for" | "print" | "return")
        || first.rule == Rule::name && matches!(mistake.word(1), "=" | "(" | "+=" | "-=" | ".");
    Some(match first.text {
        "}" => Diagnostic::new(codes::UNBALANCED, "this `}` closes nothing")
            .at(first.span, "no block is open"),
        ";" => error(first, "this `;` ends nothing", "no statement before it").fix(
            "remove it",
            first.span,
            "",
        ),
        "{" if mistake.wanted != Rule::arm => {
            error(first, "a block cannot stand alone", "follows no head").hint(
                "a block follows `func`, `if`, `else`, `while`, `for` or a label of a `match`",
            )
        }
        "else" if mistake.wanted == Rule::arm => return None,
        "else" if !is_item && !matches!(mistake.word(1), "{" | "if") => {
            error(first, "expected `{` or `if` after `else`", "has no block").hint(BRACES)
        }
        "else" => error(
            first,
            "this `else` has no `if`",
            "follows no block of an `if`",
        ),
        "struct" if !is_item && mistake.word(2) == "{" => error(
            first,
            "a structure cannot be defined here",
            "inside a block",
        )
        .hint("move it to the top level of the file"),
        "const" if mistake.before.len() == 1 && found.rule == Rule::scalar => {
            error(found, "a constant has no type", "not wanted here").hint(CONSTANT)
        }
        "for" if mistake.word(3) == "in" && mistake.before.len() == 4 => error(
            &mistake.before[2],
            "the variable of a `for` needs a type",
            "no type comes before this",
        )
        .hint(FOR),
        _ if is_item && is_statement && first.text != "test" => error(
            first,
            "a statement must be inside a function",
            "outside any function",
        )
        .hint("a program starts at `func main() { ... }`"),
        _ if found.rule == Rule::compare && mistake.expects(Rule::multiply) => error(
            found,
            "comparisons cannot be chained",
            "a second comparison",
        )
        .hint("join two with `&&`, as in `a < b && b < c`"),
        _ if mistake.expects(Rule::name)
            && matches!(found.rule, Rule::keyword | Rule::scalar | Rule::truth)
            && !found.starts_line
            && !mistake.before.is_empty() =>
        {
            let title = format!("`{}` cannot be a name", found.text);
            error(found, title, "a word of the language")
        }
        _ => return None,
    })
}

/// A function that starts with a name as its type, as in `int main()`.
fn unknown_type(mistake: &Mistake<'_, '_>) -> Option<Diagnostic> {
    let [word, name] = mistake.before else {
        return None;
    };
    let is_head = word.rule == Rule::name && name.rule == Rule::name && mistake.ahead(0) == "(";
    is_head.then(|| {
        error(
            word,
            format!("`{}` is not a type", word.text),
            "unknown type",
        )
        .hint(FUNCTION)
    })
}

/// Adds a hint to the plain account of a mistake, if its cause can be guessed.
pub(super) fn advise(mistake: &Mistake<'_, '_>, diagnostic: Diagnostic) -> Diagnostic {
    let Some(found) = mistake.rest.first().filter(|_| diagnostic.hint.is_none()) else {
        return diagnostic;
    };
    let replacement = match found.text {
        "and" if mistake.expects(Rule::and) => Some("&&"),
        "or" if mistake.expects(Rule::or) => Some("||"),
        "=" if matches!(mistake.word(0), "if" | "while") && mistake.expects(Rule::compare) => {
            Some("==")
        }
        "xor" if mistake.expects(Rule::bit_xor) => Some("^"),
        ":" | "of" if mistake.expects(Rule::in_word) => {
            Some(if found.text == ":" { " in" } else { "in" })
        }
        "==" if mistake.expects(Rule::equals) => Some("="),
        "," if mistake.wanted == Rule::field && mistake.rest.len() < 3 => Some(";"),
        ":" if mistake.expects(Rule::arrow) && mistake.ahead(1).starts_with(['I', 'S']) => {
            Some(" ->")
        }
        _ => None,
    };
    match (replacement, advice(mistake, found)) {
        (Some(mark), _) => diagnostic.fix(format!("write `{}`", mark.trim()), found.span, mark),
        (None, Some(hint)) => diagnostic.hint(hint),
        (None, None) => diagnostic,
    }
}

fn advice(mistake: &Mistake<'_, '_>, found: &Token<'_>) -> Option<&'static str> {
    let (first, previous) = (mistake.word(0), mistake.previous());
    let is_declaration =
        mistake.token(0)?.rule == Rule::scalar || matches!(first, "struct" | "enum" | "Map");
    let follows_value = mistake.expects(Rule::multiply);
    let follows_name = is_declaration && mistake.expects(Rule::semicolon) && !follows_value;
    let before_previous = mistake.before.iter().rev().nth(1).map(|mark| mark.text);
    let (follows_field, follows_angle) = (
        before_previous == Some("."),
        before_previous == Some("<") && !follows_value,
    );
    Some(match (previous, found.text) {
        (_, _) if found.rule == Rule::stray && found.text.starts_with(char::is_alphabetic) => {
            "a name holds only ASCII letters, digits and `_`"
        }
        ("not", _) => "write `!` for `not`",
        _ if first == "import" => IMPORT,
        _ if first == "const" && mistake.before.len() < 4 => CONSTANT,
        _ if first == "Map"
            && mistake.word(1) == "<"
            && mistake.before.iter().all(|token| token.text != "=")
            && !follows_value
            && !mistake.expects(Rule::semicolon) =>
        {
            MAP
        }
        _ if first == "test" && mistake.wanted == Rule::item => {
            r#"a test is written `test "name" { ... }`"#
        }
        _ if first == "assert" && mistake.word(1) != "(" => ASSERT,
        _ if mistake.wanted == Rule::enumerator => ENUMERATION,
        _ if mistake.wanted == Rule::arm || first == "match" && mistake.word(1) != "(" => MATCH,
        (_, ">") if follows_angle => "a call names no types: its arguments choose them",
        (_, "{") if follows_value && mistake.ahead(2) == ":" => RECORD,
        ("*", "*") => r#"there is no power operator; `import "std/math";` and write `pow(a, b)`"#,
        ("==" | "!=", "=") => "the comparisons are `==` and `!=`",
        (_, "if") if follows_value && !found.starts_line => "a choice is written `test ? a : b`",
        (_, "in") if follows_value => "`has(map, key)` says whether a map has a key",
        (_, "&" | "*") | ("ref", _) if first == "func" => REFERENCE,
        ("(" | ",", "&") => REFERENCE,
        ("ref", _) => "`ref` comes before a variable, as a whole argument of a call",
        (_, "->") if first != "func" => "a field is written `value.field`",
        (_, "(") if follows_field => "there are no methods; write `len(x)` or `push(list, value)`",
        (_, "(") if follows_name => FUNCTION,
        (_, "[") if follows_name => "the brackets go after the type, as in `Int[10] values;`",
        (_, ",") if is_declaration && mistake.expects(Rule::semicolon) => {
            "give each name a declaration of its own, ending with `;`"
        }
        (_, "=") if mistake.wanted == Rule::field => {
            "a field has no initialiser: it starts at zero"
        }
        _ if mistake.expects(Rule::name) && mistake.expects(Rule::close_brace)
            || mistake.expects(Rule::colon)
                && !follows_value
                && !mistake.expects(Rule::expression) =>
        {
            RECORD
        }
        (",", ")" | ";") => "remove the last comma",
        (_, ":" | ".") if mistake.expects(Rule::close_bracket) => {
            "a slice is written `x[from:to]`, and has no step"
        }
        (_, ",") if first == "print" && mistake.word(1) == "(" => {
            "`print` takes no parentheses: `print a, b;`"
        }
        ("(", ")") | ("print", ";") if first == "print" => {
            r#"for an empty line, write `print "\n";`"#
        }
        ("f", _) if found.rule == Rule::string => {
            r#"write `print "n = ", n;` or `"n = " + Str(n)`"#
        }
        ("if" | "while", _) => "the test goes in parentheses, as in `if (n > 0) { ... }`",
        _ if first == "func" && !mistake.expects(Rule::open_brace) => FUNCTION,
        (_, ";") if first == "func" => "functions may come in any order, and need no prototype",
        (_, ":") if mistake.expects(Rule::open_brace) => "a block goes between `{` and `}`",
        _ if first == "func" => FUNCTION,
        (")", ";") if mistake.expects(Rule::open_brace) => "an empty body is written `{}`",
        (")", _) if mistake.expects(Rule::open_brace) => BRACES,
        _ if first == "for" => FOR,
        (_, ":") if mistake.before.len() <= 1 => DECLARATION,
        _ if mistake.wanted == Rule::field => "a field is written `Int count;`",
        _ if mistake.expects(Rule::update) || mistake.before.is_empty() => {
            return (mistake.wanted == Rule::statement && found.rule != Rule::stray)
                .then_some("a value alone is no statement: assign, print or return it");
        }
        _ if first == "print" && mistake.expects(Rule::semicolon) && found.rule != Rule::stray => {
            "commas separate the values of `print`"
        }
        _ => return None,
    })
}
