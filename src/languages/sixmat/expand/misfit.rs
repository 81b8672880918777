//! Explains a call that fits none of its instruction's rules.

use super::arguments::break_cannot_peek;
use super::call::Site;
use super::{Expander, Failed, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::call_text;
use crate::languages::sixmat::rules::signature::{self, list};
use crate::languages::sixmat::syntax::placeholder::Form;
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind, Operand};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

const BODIES: [Option<Bracket>; 4] = [
    None,
    Some(Bracket::Block),
    Some(Bracket::Group),
    Some(Bracket::Raw),
];

/// The most arguments of a call that are tried with other values.
const MOST_SUSPECTS: usize = 8;

fn does_not_fit(value: &Value) -> String {
    format!("{} does not fit here", value.description())
}

/// What is wrong with a call.
pub(super) struct Misfit {
    pub(super) span: Span,
    pub(super) label: String,
    pub(super) hint: String,
    /// Whether the call would fit with another value at `span`.
    pub(super) is_of_value: bool,
}

impl Expander<'_> {
    /// Reports `site`, which the item `next` follows.
    #[inline(never)]
    pub(super) fn report_misfit(
        &mut self,
        site: &Site<'_>,
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> Failed {
        let name = &site.instruction.name;
        if site.is_break_with_last_peek() {
            let diagnostic = break_cannot_peek(site);
            let diagnostic = self.advise(diagnostic, site, site.values.clone(), next, scope);
            let peek = site.argument_span(site.values.len() - 1);
            return self.report(diagnostic, peek, "a peek");
        }
        // A mistyped placeholder reads as the next call, and is the better thing to report.
        if let Some(ItemKind::Call(next)) = next.map(|next| &next.kind)
            && !self.is_in_program(next.name.span)
            && self.resolve(&next.name).is_err()
        {
            return Failed;
        }
        let body = next.filter(|next| next.bracket().is_some());
        let mut diagnostic = Diagnostic::new(
            codes::NO_RULE_FITS,
            format!(
                "no form of `{name}` fits `{}`",
                call_text(name, &site.values, None)
            ),
        );
        let signatures = signature::signatures(site.instruction, self.rules);
        if !signatures.is_empty() {
            diagnostic = diagnostic.note(list(&format!("`{name}` accepts"), signatures));
        }
        let legend = signature::legend(site.instruction, self.rules);
        if !legend.is_empty() {
            diagnostic = diagnostic.note(list("where", legend));
        }
        if site.instruction.replaces_built_in() {
            let message = format!("your rules replace every built-in form of `{name}`");
            diagnostic = diagnostic.related(site.instruction.rules[0].span, message);
        }
        self.report_as(diagnostic, site.misfit(body))
    }

    /// Gives `diagnostic` the place and the words of `misfit`, and reports it.
    pub(super) fn report_as(&mut self, diagnostic: Diagnostic, misfit: Misfit) -> Failed {
        let diagnostic = diagnostic.hint(misfit.hint);
        if misfit.is_of_value {
            self.report_value(diagnostic, misfit.span, misfit.label)
        } else {
            self.report(diagnostic, misfit.span, misfit.label)
        }
    }
}

impl Site<'_> {
    /// A body with which the call would fit, if its arguments were `values`.
    pub(super) fn body_that_fits(&self, values: Vec<Value>) -> Option<Option<Bracket>> {
        let site = Site { values, ..*self };
        BODIES
            .into_iter()
            .find(|&bracket| site.choose(bracket).is_some())
    }

    fn fits_with(&self, index: usize, value: &Value) -> bool {
        let mut values = self.values.clone();
        values[index] = value.clone();
        self.body_that_fits(values).is_some()
    }

    /// Whether this is a break that would fit if it read its last argument instead of peeking.
    fn is_break_with_last_peek(&self) -> bool {
        let read = self.values.last().and_then(Value::as_read);
        self.is_break() && read.is_some_and(|read| self.fits_with(self.values.len() - 1, &read))
    }

    pub(super) fn misfit(&self, body: Option<&Item>) -> Misfit {
        if let Some(wanted) = self.body_that_fits(self.values.clone()) {
            return self.body_misfit(wanted, body);
        }
        let patterns = self.instruction.rules.iter().map(|rule| &rule.patterns);
        let matched = patterns
            .filter(|patterns| patterns.admits_situation(self.situation))
            .filter_map(|patterns| patterns.bind(&self.values).err())
            .max();
        let index = matched.unwrap_or(0);
        let Some(value) = self.values.get(index) else {
            let hint = match self.instruction.words_after(&self.values).next() {
                Some(word) => format!(
                    "add a word such as `{word}`; if the rule meant to print that, write the two spaces after it as `\\x20\\x20`"
                ),
                None => "add the rest of the arguments, separated by commas".to_owned(),
            };
            return Misfit {
                span: self.span,
                label: "an argument is missing".into(),
                hint,
                is_of_value: false,
            };
        };
        if let Some(misfit) = self.value_misfit(index) {
            return misfit;
        }
        let is_surplus = index > 0
            && self.body_that_fits(self.values[..index].to_vec()).is_some()
            && self.is_past_every_rule(index);
        let (label, hint) = if is_surplus {
            ("one argument too many".to_owned(), "remove it")
        } else if self.is_past_every_rule(0) {
            (
                "this instruction takes no arguments".to_owned(),
                "remove it",
            )
        } else {
            (does_not_fit(value), "write the call in one of these forms")
        };
        Misfit {
            span: self.argument_span(index),
            label,
            hint: hint.to_owned(),
            is_of_value: false,
        }
    }

    /// The one argument whose value is wrong, if that can be told. Rules are matched from the left,
    /// and fail at `stop`, but the fault may lie before it: in a literal with the wrong quotes, or in
    /// what a macro was given.
    fn value_misfit(&self, stop: usize) -> Option<Misfit> {
        let suspects = || (0..=stop).rev().take(MOST_SUSPECTS);
        let respelt = |index| Some((index, self.respelling_hint(index, &self.respelling(index)?)));
        let passed = |index| {
            let kinds = self
                .is_parameter(index)
                .then(|| self.kinds_that_fit(index))?;
            (!kinds.is_empty()).then(|| (index, format!("pass {}", kinds.join(" or "))))
        };
        let (index, hint) = suspects()
            .find_map(respelt)
            .or_else(|| suspects().find_map(passed))?;
        Some(Misfit {
            span: self.argument_span(index),
            label: does_not_fit(&self.values[index]),
            hint,
            is_of_value: true,
        })
    }

    /// The sorts of value with which the call would fit, at `index`.
    fn kinds_that_fit(&self, index: usize) -> Vec<&'static str> {
        let samples = [
            Value::Character('a'),
            Value::Integer(1),
            Value::String("a".into()),
            Value::ReadCharacter,
        ];
        let fitting = samples
            .iter()
            .filter(|sample| self.fits_with(index, sample));
        let kinds: Vec<_> = fitting.map(Value::description).collect();
        if kinds.contains(&self.values[index].description()) {
            return vec!["a value that one of these forms takes"];
        }
        kinds
    }

    fn is_past_every_rule(&self, index: usize) -> bool {
        self.instruction
            .rules
            .iter()
            .all(|rule| rule.patterns.most_arguments() <= index)
    }

    /// In a template, it is the placeholder that needs another spelling, and not its value.
    fn respelling_hint(&self, index: usize, respelt: &Value) -> String {
        let form = match self.arguments.get(index).map(|argument| &argument.operand) {
            Some(Operand::Placeholder(placeholder)) => Some(placeholder.form),
            _ => None,
        };
        match (form, respelt) {
            (Some(Form::Printed), _) => "put the placeholder's letter between apostrophes: between backticks, double quotes make it a string".to_owned(),
            (Some(Form::Whole), Value::Character(_)) => "put the placeholder's letter between apostrophes, for the string's first character".to_owned(),
            (Some(Form::Literal(0) | Form::Parameter(0)), Value::String(_)) => "put the placeholder's letter between double quotes, to make it a string".to_owned(),
            _ if self.is_parameter(index) => format!("make the value `{respelt}`"),
            _ => format!("write `{respelt}`"),
        }
    }

    /// The same text as another type of literal, if that would fit.
    fn respelling(&self, index: usize) -> Option<Value> {
        let respelt = match &self.values[index] {
            Value::Character(character) => match character.to_digit(10) {
                Some(digit) if self.fits_with(index, &Value::Integer(digit.into())) => {
                    Value::Integer(digit.into())
                }
                _ => Value::String(character.to_string().as_str().into()),
            },
            Value::String(string) => Value::Character(
                string
                    .split_first()
                    .filter(|(_, rest)| rest.as_str().is_empty())?
                    .0,
            ),
            Value::Integer(digit @ 0..=9) => Value::Character(char::from_digit(*digit as u32, 10)?),
            _ => return None,
        };
        self.fits_with(index, &respelt).then_some(respelt)
    }

    fn body_misfit(&self, wanted: Option<Bracket>, found: Option<&Item>) -> Misfit {
        let describe = |bracket| match bracket {
            Some(Bracket::Block) => ("a block", "`{ ... }`"),
            Some(Bracket::Group) => ("a group", "`[ ... ]`"),
            _ => ("raw directives", "`|...|`"),
        };
        let (noun, form) = describe(wanted);
        match found {
            Some(body) => Misfit {
                span: body.span,
                label: format!("expected {noun}, found {}", describe(body.bracket()).0),
                hint: format!("write {form}; a break leaves a block, but passes through a group"),
                is_of_value: false,
            },
            None => Misfit {
                span: self.span,
                label: format!("{noun} must follow this"),
                hint: format!("add {form}"),
                is_of_value: false,
            },
        }
    }
}
