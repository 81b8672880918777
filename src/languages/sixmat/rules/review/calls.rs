//! Checks the calls in a template against the rules that they could go to.

use sixmat_runtime::stack::with_stack;

use super::Review;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::class::Class;
use crate::languages::sixmat::rules::{CHARACTER_NAME, Instruction, REFUSAL, Rule, signature};
use crate::languages::sixmat::syntax::placeholder::Form;
use crate::languages::sixmat::syntax::{Argument, Call, Item, ItemKind, Name, Operand, Part};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// An instruction with more rules than this is taken to have one for every call.
const MOST_RULES: usize = 256;

/// A call in a template.
pub(super) struct TemplateCall<'a> {
    pub(super) span: Span,
    /// The rules that some arguments could lead it to. Never empty.
    pub(super) candidates: Vec<&'a Rule>,
}

type Checked<T = ()> = Result<T, Box<Diagnostic>>;

/// The calls that `rule` makes, or the error that any use of it would meet.
pub(super) fn of<'a>(rule: &'a Rule, review: Review<'a>) -> Checked<Vec<TemplateCall<'a>>> {
    let mut checker = Checker {
        rule,
        review,
        calls: Vec::new(),
    };
    if let Some(helper) = rule.named_helper()
        && review.rules.find(helper, false).is_none()
    {
        let title = format!("there is no instruction `{helper}` to expand this rule's clauses");
        let diagnostic = Diagnostic::new(codes::UNKNOWN_NAME, title).at(rule.span, "named here");
        return Err(Box::new(
            diagnostic.hint(format!("add rules for `{helper}`")),
        ));
    }
    for part in rule.template.as_ref().map_err(Clone::clone)? {
        if let Part::Code(items) = part {
            checker.items(items)?;
        }
    }
    Ok(checker.calls)
}

struct Checker<'a> {
    rule: &'a Rule,
    review: Review<'a>,
    calls: Vec<TemplateCall<'a>>,
}

impl<'a> Checker<'a> {
    fn items(&mut self, mut items: &'a [Item]) -> Checked {
        while let Some((item, rest)) = items.split_first() {
            items = rest;
            match &item.kind {
                ItemKind::Call(call) => self.call(call, item.span, &mut items)?,
                ItemKind::Body(body) => with_stack(|| self.items(&body.items))?,
                ItemKind::Key(_) => {
                    let title = "these arguments follow no instruction";
                    let diagnostic = Diagnostic::new(codes::NO_INSTRUCTION, title)
                        .at(item.span, "expected an instruction")
                        .hint("put an instruction before them, or take them out of the backticks");
                    return Err(Box::new(diagnostic));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks `call`, and takes from `following` its words, and its body if that holds clauses.
    fn call(&mut self, call: &Call, mut span: Span, following: &mut &'a [Item]) -> Checked {
        let Some(instruction) = self.resolve(&call.name)? else {
            // A macro of the program may take anything, and no later call can be told from its body.
            *following = &[];
            return Ok(());
        };
        let mut classes = self.classes(&call.arguments);
        while let Some((item, rest)) = following.split_first()
            && let ItemKind::Call(word) = &item.kind
            && let Some(class) = word_of(instruction, &word.name)
        {
            *following = rest;
            span = span.to(item.span);
            classes.push(class);
            classes.extend(self.classes(&word.arguments));
        }
        // An instruction that only refuses is a named `ERR`, and is called on purpose.
        let mut rules = instruction.rules.iter();
        if instruction.rules.len() > MOST_RULES || rules.all(|rule| rule.refuses(self.review.rules))
        {
            *following = &[];
            return Ok(());
        }
        let candidates = candidates(instruction, &classes, following.first());
        let Some(first) = candidates.first() else {
            // A mistyped placeholder reads as the next call, and is the better thing to report.
            if let Some(ItemKind::Call(next)) = following.first().map(|next| &next.kind) {
                self.resolve(&next.name)?;
            }
            return Err(Box::new(self.misfit(instruction, &classes, span)));
        };
        if first.named_helper().is_some() || first.clause_family().is_some() {
            self.clauses(following)?;
        }
        self.calls.push(TemplateCall { span, candidates });
        Ok(())
    }

    /// Checks the bodies in a list of clauses. What the keys mean is up to the helper.
    fn clauses(&mut self, following: &mut &'a [Item]) -> Checked {
        if let Some((list, rest)) = following.split_first()
            && let ItemKind::Body(list) = &list.kind
        {
            *following = rest;
            for clause in list
                .items
                .chunks(1)
                .filter(|item| item[0].bracket().is_some())
            {
                self.items(clause)?;
            }
        }
        Ok(())
    }

    /// The instruction called `name`. `None` is for a name that has no rules, but is known.
    fn resolve(&self, name: &Name) -> Checked<Option<&'a Instruction>> {
        let Review {
            rules,
            sources,
            is_macro,
        } = self.review;
        let marked = format!("{}!", name.text);
        let instruction = rules
            .find(&name.text, false)
            .or_else(|| rules.find(&marked, false));
        match instruction {
            _ if &*name.text == REFUSAL => return Ok(None),
            Some(instruction) => return Ok(Some(instruction)),
            None if &*name.text == CHARACTER_NAME => return Ok(None),
            None if is_macro(&name.text) || is_macro(&marked) => return Ok(None),
            None => {}
        }
        let written = &sources.text(name.span.file)[name.span.range()];
        let diagnostic = rules.explain_unknown(name, Some(self.rule), sources).unwrap_or_else(|| {
            let title = format!("there is no instruction `{written}`");
            let diagnostic = Diagnostic::new(codes::UNKNOWN_NAME, title);
            let own = rules.user.keys().map(|name| &**name).filter(|name| name.starts_with('#'));
            match nearest(written, rules.public().map(|known| &*known.name).chain(own)) {
                Some(known) => diagnostic.fix(format!("did you mean `{known}`?"), name.span, known),
                None => diagnostic.hint("add a rule for it, or load its file with `--macros`; text to print goes outside the backticks"),
            }
        });
        Err(Box::new(diagnostic.at(name.span, "unknown name")))
    }

    fn classes(&self, arguments: &[Argument]) -> Vec<Class> {
        let class = |argument: &Argument| match &argument.operand {
            Operand::Value(value) => Class::Exact(value.clone()),
            Operand::Parameter { .. } | Operand::Range(_) => Class::Any,
            Operand::Placeholder(placeholder) => {
                let pattern = &self.rule.patterns.arguments[placeholder.index];
                class_of(placeholder.form, &pattern.class)
            }
        };
        arguments.iter().map(class).collect()
    }

    fn misfit(&self, instruction: &Instruction, classes: &[Class], span: Span) -> Diagnostic {
        let name = &instruction.name;
        let mut refusals = instruction
            .rules
            .iter()
            .filter(|rule| rule.refuses(self.review.rules));
        if let Some(refusal) = refusals.find(|rule| rule.patterns.must_fit(classes)) {
            return Diagnostic::new(
                codes::REFUSED_CALL,
                format!("`{name}` refuses these arguments"),
            )
            .at(span, "never allowed")
            .related(refusal.span, "by this rule")
            .hint("give arguments that another of the instruction's rules takes");
        }
        let forms = signature::signatures(instruction, self.review.rules);
        Diagnostic::new(
            codes::NO_RULE_FITS,
            format!("no form of `{name}` fits this call"),
        )
        .at(span, "whatever the rule's arguments are")
        .note(signature::list(&format!("`{name}` accepts"), forms))
        .hint("write the call in one of these forms, with any body inside the same backticks")
    }
}

/// The word `name`, if a rule of `instruction` has it.
fn word_of(instruction: &Instruction, name: &Name) -> Option<Class> {
    let word = Class::Exact(Value::Word(name.text.clone().into()));
    let mut patterns = instruction
        .rules
        .iter()
        .flat_map(|rule| &rule.patterns.arguments);
    (instruction.takes_words && patterns.any(|pattern| pattern.class == word)).then_some(word)
}

/// The rules that may fit a call. Those that take the body `next` are tried before the others. A
/// standard rule that only refuses is none.
fn candidates<'a>(
    instruction: &'a Instruction,
    classes: &[Class],
    next: Option<&Item>,
) -> Vec<&'a Rule> {
    let mut candidates = Vec::new();
    for bracket in next
        .and_then(Item::bracket)
        .map(Some)
        .into_iter()
        .chain([None])
    {
        let rules = instruction.rules.iter().map(|rule| &**rule);
        for rule in rules.filter(|rule| rule.patterns.admits_body(bracket)) {
            let patterns = &rule.patterns;
            if patterns.may_fit(classes) && !(rule.is_standard && rule.refuses(&Default::default()))
            {
                candidates.push(rule);
            }
            if patterns.admits_situation(Default::default()) && patterns.must_fit(classes) {
                // A default may send the call back to an earlier rule, which then may fit.
                let has_default = patterns
                    .arguments
                    .iter()
                    .any(|pattern| pattern.default.is_some());
                if has_default {
                    candidates.extend(instruction.rules.iter().map(|rule| &**rule));
                }
                return candidates;
            }
        }
    }
    candidates
}

/// What a placeholder can stand for, if its pattern matches `matched`.
fn class_of(form: Form, matched: &Class) -> Class {
    match form {
        Form::Number('%', 0) | Form::Whole | Form::Any | Form::Rest => matched.clone(),
        Form::Number('+', 0 | 1) | Form::Length => Class::Count { bound: None },
        Form::Number(..) => Class::Number,
        Form::Parameter(_) | Form::Literal(_) | Form::First => Class::Character,
        Form::Printed | Form::Tail | Form::FirstHalf | Form::SecondHalf => {
            Class::String { bound: None }
        }
        Form::Read(_) => Class::Read,
        Form::Peek(_) => Class::Peek,
    }
}
