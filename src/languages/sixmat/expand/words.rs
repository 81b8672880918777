//! Words as arguments. The parser takes every word for a call, since only the rules can tell.

use super::call::Site;
use super::definitions::Use;
use super::keys::is_key;
use super::{Attempt, Expander, Following, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::{Item, ItemKind, Name, SharedCall, Side};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

fn as_call(item: &Item) -> Option<&SharedCall> {
    match &item.kind {
        ItemKind::Call(call) => Some(call),
        _ => None,
    }
}

/// The name that `items` starts with, if a comma stands before it.
pub(super) fn name_after_comma(items: &[Item]) -> Option<&Name> {
    let call = as_call(items.first()?).filter(|call| call.comma() == Some(Side::Before))?;
    Some(&call.name)
}

impl Site<'_> {
    /// Whether `item` is a word that one of the rules takes next.
    pub(super) fn takes_word(&self, item: &Item) -> bool {
        as_call(item).is_some_and(|call| {
            let mut words = self.instruction.words_after(&self.values);
            words.any(|word| matches!(word, Value::Word(word) if **word == *call.word()))
        })
    }
}

impl Expander<'_> {
    /// Adds to `site` each word that follows it and that its rules take, with the arguments after
    /// that word.
    #[inline(never)]
    pub(super) fn take_words(
        &mut self,
        site: &mut Site<'_>,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        while let Some((item, rest)) = following.split_first()
            && let Some(call) = as_call(item)
            && (site.takes_word(item) || self.is_wrong_word(site, &call.name))
        {
            *following = rest;
            site.values.push(Value::Word(call.name.text.clone().into()));
            site.values.extend(self.evaluate(&call.arguments, scope)?);
            site.span = site.span.to(item.span);
        }
        Ok(())
    }

    /// Adds to `used`, while its macro needs more arguments, each word that some rule takes.
    pub(super) fn take_words_for_macro(
        &mut self,
        used: &mut Use<'_>,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        while used.values.len() < self.definitions.parameter_count(used.index)
            && let Some((item, rest)) = following.split_first()
            && let Some(call) = as_call(item)
            && (is_key(item) || self.rules.has_word(call.word()))
        {
            *following = rest;
            used.values.push(Value::Word(call.name.text.clone().into()));
            used.values.extend(self.evaluate(&call.arguments, scope)?);
            used.span = used.span.to(item.span);
        }
        Ok(())
    }

    /// Whether `name` means nothing, and stands where `site` needs a word. Taking it for that word
    /// gives one error, which lists the right ones.
    fn is_wrong_word(&self, site: &Site<'_>, name: &Name) -> bool {
        site.instruction.words_after(&site.values).next().is_some()
            && site.body_that_fits(site.values.clone()).is_none()
            && self.rules.find(&name.text, false).is_none()
            && self.definitions.index_of(&name.text).is_none()
    }

    /// Fails if the arguments of a call go on, after a comma, with a name that is no word of it.
    pub(super) fn refuse_name_after_comma(
        &mut self,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        match name_after_comma(following) {
            Some(name) => self.stray_comma(name, following, scope),
            None => Ok(()),
        }
    }

    /// Reports the comma beside `name`, and passes over the rest of that list of arguments.
    #[inline(never)]
    pub(super) fn stray_comma(
        &mut self,
        name: &Name,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let text = self.request.sources.text(name.span.file);
        let end = name.span.end as usize;
        match text[end..].find(',') {
            Some(offset) if name.comma == Some(Side::After) => {
                let comma = Span::new(name.span.file, end + offset..end + offset + 1);
                let title = "no argument comes before this comma";
                let hint = "remove it, or write `NIL` before it for the default";
                let diagnostic = Diagnostic::new(codes::MISPLACED_COMMA, title);
                self.report(diagnostic.fix(hint, comma, ""), comma, "unexpected comma");
            }
            _ => {
                let diagnostic =
                    Diagnostic::new(codes::MISPLACED_COMMA, "an argument must follow a comma")
                        .hint(
                            "put text in quotes, or remove the comma if this starts an instruction",
                        );
                self.report(diagnostic, name.span, "this is a name");
            }
        }
        while name_after_comma(following).is_some() {
            *following = &following[1..];
        }
        self.salvage(following, scope)
    }
}
