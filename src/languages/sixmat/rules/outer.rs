//! What makes a user's `INIT` or `DO` an outer block like the built-in ones.

use sixmat_runtime::syntax::{self as format, Builder, Directive, Symbol, Token};

use super::{Rule, Rules};
use crate::languages::sixmat::syntax::{Item, ItemKind, Part};

/// Through how many rules a body is followed on its way to an `INIT`.
const SEARCH_DEPTH: usize = 8;

impl Rule {
    /// Whether this is a rule of `INIT` or `DO`, whoever wrote it.
    pub(crate) fn is_outer_block(&self) -> bool {
        matches!(&*self.name, "INIT" | "DO")
    }

    /// The directives that the template writes itself, without those of the calls in it.
    pub(crate) fn directives(&self) -> impl Iterator<Item = &Directive> {
        let parts = self.template.iter().flatten();
        parts.filter_map(|part| match part {
            Part::Directive(directive, _) => Some(directive),
            _ => None,
        })
    }

    /// Each outer block expects the tape to be FORMAT's next argument. So a template that consumes
    /// the tape and stays past it, as `~:[...~;~]` does, is given a `~@*` to end with.
    pub(super) fn rewind_after_outer_block(&mut self) {
        if !self.is_outer_block() || !self.stays_past_tape() {
            return;
        }
        let span = format::Span {
            start: self.span.start,
            end: self.span.end,
            context: 0,
        };
        let rewind = Directive {
            at: true,
            ..Directive::new(Symbol::Move, span)
        };
        if let Ok(parts) = &mut self.template {
            parts.push(Part::Directive(rewind, Vec::new()));
        }
    }

    fn stays_past_tape(&self) -> bool {
        // A bracket that is left open belongs to a frame of the user's own design.
        let mut builder = Builder::default();
        self.directives()
            .for_each(|directive| builder.push(Token::Directive(directive.clone())));
        let consumes = |directive: &Directive| {
            directive.symbol == Symbol::Conditional && directive.colon
                || directive.symbol == Symbol::Loop && !directive.at
        };
        builder.finish().is_ok()
            && self.directives().any(consumes)
            && self
                .directives()
                .last()
                .is_some_and(|last| last.symbol != Symbol::Move)
    }
}

impl Rules {
    /// Whether the body that `rule` takes runs only inside an `INIT`.
    pub(crate) fn runs_body_in_init(&self, rule: &Rule) -> bool {
        self.reaches_init(rule, SEARCH_DEPTH)
    }

    fn reaches_init(&self, rule: &Rule, depth: usize) -> bool {
        if &*rule.name == "INIT" || rule.is_standard || depth == 0 {
            return &*rule.name == "INIT";
        }
        let mut uses = Vec::new();
        for part in rule.template.iter().flatten() {
            match part {
                Part::Contents => return false,
                Part::Code(items) => uses.extend(
                    (0..items.len())
                        .filter(|&index| holds_contents(&items[index]))
                        .map(|index| items[..index].last()),
                ),
                _ => {}
            }
        }
        let opens_init = |owner: &Option<&Item>| match owner.map(|owner| &owner.kind) {
            Some(ItemKind::Call(call)) => self
                .find(&call.name.text, false)
                .is_some_and(|callee| self.reaches_init(&callee.rules[0], depth - 1)),
            _ => false,
        };
        !uses.is_empty() && uses.iter().all(opens_init)
    }
}

fn holds_contents(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Body(body) => {
            sixmat_runtime::stack::with_stack(|| body.items.iter().any(holds_contents))
        }
        kind => matches!(kind, ItemKind::Contents),
    }
}
