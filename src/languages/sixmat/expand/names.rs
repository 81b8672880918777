//! Finds what a name refers to.

use super::call::is_built_in;
use super::{Attempt, Expander, Failed};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sixmat::rules::{CHARACTER_NAME, Instruction, REFUSAL};
use crate::languages::sixmat::syntax::Name;
use crate::languages::sixmat::{codes, library};

/// Past this many diagnostics, searching for a suggestion for each would take too long.
const MOST_SUGGESTIONS: usize = 200;

pub(super) enum Callee<'a> {
    Instruction(&'a Instruction),
    /// A `DEFINE`d macro, by index.
    Definition(usize),
    /// `ERR`, in a template.
    Refusal,
    /// `#NAME`, in a template.
    CharacterName,
}

impl<'a> Expander<'a> {
    #[inline(never)]
    pub(super) fn resolve(&mut self, name: &Name) -> Attempt<Callee<'a>> {
        let in_program = self.is_in_program(name.span);
        match &*name.text {
            REFUSAL if !in_program => return Ok(Callee::Refusal),
            CHARACTER_NAME if !in_program && self.look_up(CHARACTER_NAME, name).is_none() => {
                return Ok(Callee::CharacterName);
            }
            "#INCLUDE" | "#DEFINE" if in_program => {
                let word = &name.text[1..];
                let diagnostic = Diagnostic::new(
                    codes::INTERNAL_INSTRUCTION,
                    format!("`{word}` takes no `#`"),
                )
                .fix(format!("write `{word}`"), name.span, word);
                return Err(self.report(diagnostic, name.span, "6MAT has no preprocessor"));
            }
            text if text.starts_with('#') && in_program => {
                let diagnostic = Diagnostic::new(codes::INTERNAL_INSTRUCTION, format!("`{text}` is an internal name"))
                    .hint("call the public instruction that uses it; if this is a comment, start it with `;`");
                return Err(self.report(
                    diagnostic,
                    name.span,
                    "only a template may use a name that starts with `#`",
                ));
            }
            _ => {}
        }
        if let Some(callee) = self.look_up(&name.text, name) {
            return Ok(callee);
        }
        let Some(callee) = self.look_up(&format!("{}!", name.text), name) else {
            return Err(self.report_unknown(name));
        };
        self.report(missing_mark(name, self.written(name)), name.span, "no `!`");
        Ok(callee)
    }

    fn look_up(&self, text: &str, name: &Name) -> Option<Callee<'a>> {
        let instruction = self
            .rules
            .find(text, is_built_in(name.span))
            .map(Callee::Instruction);
        instruction.or_else(|| self.definitions.index_of(text).map(Callee::Definition))
    }

    /// `name` in the case in which it was written.
    fn written(&self, name: &Name) -> &'a str {
        self.text_at(name.span)
    }

    fn report_unknown(&mut self, name: &Name) -> Failed {
        let caller = self.stack.last().and_then(|step| step.origin.rule());
        if let Some(diagnostic) = self
            .rules
            .explain_unknown(name, caller, self.request.sources)
        {
            return self.report(diagnostic, name.span, "unknown name");
        }
        if let Some((diagnostic, label)) = misused_word(&name.text) {
            return self.report(diagnostic, name.span, label);
        }
        let written = self.written(name);
        let diagnostic = Diagnostic::new(
            codes::UNKNOWN_NAME,
            format!("there is no instruction or macro `{written}`"),
        );
        if let Some((path, found)) = library::find(written) {
            let hint = format!(
                "for the library's `{}`, write `INCLUDE \"{path}\"` outside every block",
                found.name()
            );
            return self.report(diagnostic.hint(hint), name.span, "unknown name");
        }
        let instructions = self.rules.public().map(|instruction| &*instruction.name);
        let macros = self.definitions.names().map(|name| self.written(name));
        let suggestion = (self.diagnostics.len() < MOST_SUGGESTIONS)
            .then(|| nearest(written, instructions.chain(macros)))
            .flatten();
        let diagnostic = match suggestion {
            _ if &*name.text == "OVER" => {
                diagnostic.hint("`OVER` is only the first clause of a `JUST`")
            }
            Some(suggestion) if name.text.strip_suffix('!') == Some(suggestion) => diagnostic.fix(
                format!("write `{suggestion}`: only macros end in `!`"),
                name.span,
                suggestion,
            ),
            Some(suggestion) => diagnostic.fix(
                format!("did you mean `{suggestion}`?"),
                name.span,
                suggestion,
            ),
            None if written.ends_with('!') => diagnostic.hint(format!(
                "define it with `DEFINE {written} {{ ... }}`, or load its rules with `--macros`"
            )),
            None => diagnostic
                .hint("`sixmat explain` lists every instruction; text to print goes in quotes"),
        };
        self.report(diagnostic, name.span, "unknown name")
    }
}

/// The error and its label for a word of the language, or of other languages, that is used as a call.
fn misused_word(name: &str) -> Option<(Diagnostic, &'static str)> {
    Some(match name.trim_end_matches('!') {
        "ELSE" => (no_else("6MAT has no `ELSE`"), "not an instruction"),
        "EACH" => (
            Diagnostic::new(codes::MALFORMED_EACH, "`EACH` needs a variable, `IN` and a list")
                .hint("write `EACH @c IN \"abc\" { ... }`, or `EACH @n IN 1..9 { ... }`"),
            "no variable and `IN` follow this",
        ),
        "INCLUDE" => (
            Diagnostic::new(codes::BAD_INCLUDE, "`INCLUDE` cannot stand inside a block")
                .hint("write `INCLUDE \"file.6mat\"` outside every block; its macros can then be used anywhere"),
            "only allowed at the top level",
        ),
        "IMPORT" | "REQUIRE" if !name.ends_with('!') => (
            Diagnostic::new(codes::UNKNOWN_NAME, format!("6MAT has no `{name}`"))
                .hint("write `INCLUDE \"file.6mat\"` or `INCLUDE \"std/NAME\"`, outside every block"),
            "unknown name",
        ),
        _ => return None,
    })
}

/// The refusal of code that is to run only if no earlier body did.
pub(super) fn no_else(title: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::NO_ELSE, title)
        .note("after a body has moved the pointer, FORMAT has nothing left that says whether it ran")
        .hint(
            "test again for the opposite, from the same place; or give the other characters a clause, with \
             ranges as keys; or leave early, as in `{ BREQ $V, 'a' ... }`. `sixmat explain E0224` shows each way",
        )
}

/// The warning for a macro's name, `written` without its `!`.
pub(super) fn missing_mark(name: &Name, written: &str) -> Diagnostic {
    let marked = format!("{written}!");
    Diagnostic::new(
        codes::MISSING_MARK,
        format!("the macro `{marked}` is written without its `!`"),
    )
    .fix(format!("write `{marked}`"), name.span, marked)
}
