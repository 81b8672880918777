//! Picks the rule for a call, and applies it.

use std::mem::replace;
use std::sync::Arc;

use super::definitions::Use;
use super::memo::Digest;
use super::names::Callee;
use super::repetition::skip_malformed_each;
use super::{Attempt, Expander, Following, Place, Scope};
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::graph::{ExpansionId, Invocation, Origin};
use crate::languages::sixmat::rules::{Instruction, Rule, Situation};
use crate::languages::sixmat::syntax::{Argument, Bracket, Call, Item, ItemKind};
use crate::languages::sixmat::value::Value;
use crate::source::{FileId, Span};

/// A call whose name has been resolved and whose arguments have been evaluated.
pub(super) struct Site<'a> {
    pub(super) instruction: &'a Instruction,
    pub(super) values: Vec<Value>,
    /// The arguments as written.
    pub(super) arguments: &'a [Argument],
    pub(super) situation: Situation,
    pub(super) span: Span,
}

/// A rule, and the arguments with their defaults.
pub(super) type Choice = (Arc<Rule>, Arc<[Value]>);

impl Site<'_> {
    /// The first rule that fits, if the call has this kind of body.
    #[inline(never)]
    pub(super) fn choose(&self, bracket: Option<Bracket>) -> Option<Choice> {
        let first_fit = |values: &[Value]| {
            let mut rules = self.instruction.rules.iter().filter(|rule| {
                rule.patterns.admits_body(bracket) && rule.patterns.admits_situation(self.situation)
            });
            rules.find_map(|rule| {
                Some((
                    Arc::clone(rule),
                    Arc::from(rule.patterns.bind(values).ok()?),
                ))
            })
        };
        let (rule, completed): Choice = first_fit(&self.values)?;
        // A default means the same as writing it, so an earlier rule may fit the completed call.
        if *completed == *self.values {
            Some((rule, completed))
        } else {
            first_fit(&completed)
        }
    }
}

/// An expanded body.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub(super) id: ExpansionId,
    /// Whether it is just the enclosing rule's `...`.
    pub(super) is_forwarded: bool,
}

impl Expander<'_> {
    pub(super) fn call(
        &mut self,
        call: &Call,
        span: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        if call.name.comma.is_some() {
            return self.stray_comma(&call.name, following, scope);
        }
        let Ok(callee) = self.resolve(&call.name) else {
            skip_malformed_each(&call.name, following)?;
            return self.salvage(following, scope);
        };
        let Ok(values) = self.evaluate(&call.arguments, scope) else {
            return self.salvage(following, scope);
        };
        if let Callee::Instruction(instruction) = callee {
            let mut site = Site {
                instruction,
                values,
                arguments: &call.arguments,
                situation: scope.situation(),
                span,
            };
            if instruction.takes_words {
                self.take_words(&mut site, following, scope)?;
            }
            self.refuse_name_after_comma(following, scope)?;
            return self.instruction(&site, following, scope);
        }
        if let Callee::Definition(index) = callee {
            let mut used = Use {
                index,
                values,
                arguments: &call.arguments,
                span,
            };
            self.take_words_for_macro(&mut used, following, scope)?;
            self.refuse_name_after_comma(following, scope)?;
            return self.use_definition(used, following, scope);
        }
        self.refuse_name_after_comma(following, scope)?;
        match callee {
            Callee::CharacterName => self.character_name(&values, span),
            _ => Err(self.refuse(&values, span)),
        }
    }

    pub(super) fn instruction(
        &mut self,
        site: &Site<'_>,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let next = following.first().and_then(|next| scope.body(next));
        if self
            .check_place(site, scope)
            .and_then(|()| self.check_tape_arguments(site, next, scope))
            .is_err()
        {
            return self.salvage(following, scope);
        }
        if let Some(body) = next
            && let Some(choice) = site.choose(body.bracket())
        {
            *following = &following[1..];
            return self.apply_with_body((site.span, site.situation), choice, body, scope);
        }
        match site.choose(None) {
            Some((rule, arguments)) => self.apply(
                Invocation {
                    rule,
                    arguments,
                    body: None,
                    situation: site.situation,
                },
                site.span,
                false,
                scope,
            ),
            None => {
                self.report_misfit(site, next.or(following.first()), scope);
                self.salvage(following, scope)
            }
        }
    }

    #[inline(never)]
    pub(super) fn apply_with_body(
        &mut self,
        (site, situation): (Span, Situation),
        (rule, arguments): Choice,
        body: &Item,
        scope: Scope<'_>,
    ) -> Attempt {
        let is_init = &*rule.name == "INIT"
            || scope.place == Place::Outside && self.rules.runs_body_in_init(&rule);
        let place = if is_init {
            Place::Init
        } else {
            scope.place.inside()
        };
        let inner = Scope { place, ..scope };
        let (Some(pattern), Some(bracket)) = (&rule.patterns.body, body.bracket()) else {
            return Ok(());
        };
        let mut contents = match self.clause_helper(&rule, body, inner)? {
            Some(helper) => self.clauses(&rule, helper, body, inner)?,
            None => self.contents(body, inner)?,
        };
        if bracket == Bracket::Block && pattern.brackets.contains(&Bracket::Group) {
            let id = self.gather(Origin::Contents, |expander| {
                expander.wrap("#BLOCK", body.span, contents, inner)
            })?;
            contents = Contents {
                id,
                is_forwarded: false,
            };
        }
        let invocation = Invocation {
            rule,
            arguments,
            body: Some((bracket, contents.id)),
            situation,
        };
        self.apply(invocation, site, contents.is_forwarded, scope)
    }

    /// Expands a block, a group or raw directives, without their brackets.
    pub(super) fn contents(&mut self, body: &Item, scope: Scope<'_>) -> Attempt<Contents> {
        if matches!(body.kind, ItemKind::Elsewhere(_)) {
            return self.block_contents(scope);
        }
        if let Some(id) = scope.contents.filter(|_| is_only_contents(body)) {
            // Keeping the id lets a rule that recurses with its body share its expansions.
            return Ok(Contents {
                id,
                is_forwarded: true,
            });
        }
        let id = self.gather(Origin::Contents, |expander| match &body.kind {
            ItemKind::Body(body) => expander.items(&body.items, scope),
            ItemKind::Raw(parts) => expander.lone_raw(parts, body.span, scope),
            _ => Ok(()),
        })?;
        Ok(Contents {
            id,
            is_forwarded: false,
        })
    }

    /// Applies the built-in helper `name`, which has one rule and takes only a body.
    pub(super) fn wrap(
        &mut self,
        name: &str,
        site: Span,
        contents: Contents,
        scope: Scope<'_>,
    ) -> Attempt {
        let Some(rule) = self
            .rules
            .find(name, true)
            .map(|helper| Arc::clone(&helper.rules[0]))
        else {
            return Ok(());
        };
        let body = rule
            .patterns
            .body
            .as_ref()
            .map(|pattern| (pattern.brackets[0], contents.id));
        let invocation = Invocation {
            rule,
            arguments: Arc::default(),
            body,
            situation: scope.situation(),
        };
        self.apply(invocation, site, contents.is_forwarded, scope)
    }

    fn apply(
        &mut self,
        mut invocation: Invocation,
        site: Span,
        forwards_body: bool,
        scope: Scope<'_>,
    ) -> Attempt {
        // What stands outside the outer blocks is judged by what it holds, so there the body stays in.
        let body = match &mut invocation.body {
            Some((_, body))
                if self.shares_templates
                    && scope.place != Place::Outside
                    && self.graph[*body].extent.size > 0 =>
            {
                Some(replace(body, ExpansionId::BODY))
            }
            _ => None,
        };
        let digest = Digest::of(&invocation);
        let is_equal = |id: ExpansionId| matches!(&self.graph[id].origin, Origin::Rule(known) if *known == invocation);
        let callee = match self.memo.get(digest, &(), is_equal) {
            Some(callee) => callee,
            None => {
                self.check_progress(site)?;
                let callee = self.fill_template(&invocation, site, scope.place)?;
                // A body that was written in the program is never seen twice.
                if invocation.body.is_none() || body.is_some() || forwards_body {
                    self.memo.insert(digest, (), callee);
                }
                callee
            }
        };
        let body = body.unwrap_or(ExpansionId::BODY);
        self.push_call_with_body(site, callee, body, forwards_body);
        Ok(())
    }

    fn fill_template(
        &mut self,
        invocation: &Invocation,
        site: Span,
        place: Place,
    ) -> Attempt<ExpansionId> {
        let scope = Scope {
            arguments: &invocation.arguments,
            contents: invocation.body.map(|body| body.1),
            ..Scope::new(place)
        };
        self.stack.push(Step {
            site,
            origin: Origin::Rule(invocation.clone()),
        });
        let callee = match &invocation.rule.template {
            Ok(parts) => self.gather(Origin::Rule(invocation.clone()), |expander| {
                expander.parts(parts, scope)
            }),
            Err(error) => Err(self.report_again(error)),
        };
        self.stack.pop();
        callee
    }
}

impl Scope<'_> {
    pub(super) fn situation(&self) -> Situation {
        Situation {
            in_init: self.place == Place::Init,
            ..Situation::default()
        }
    }
}

/// Whether `body` holds nothing but the enclosing rule's `...`.
pub(super) fn is_only_contents(body: &Item) -> bool {
    matches!(&body.kind, ItemKind::Body(body)
        if matches!(&body.items[..], [only] if matches!(only.kind, ItemKind::Contents)))
}

/// Whether `span` lies in `instructions.g`.
pub(super) fn is_built_in(span: Span) -> bool {
    span.file == FileId::BUILT_IN
}
