//! Follows a wrong value from the parameter that holds it back to where it was written.

use super::{Expander, Failed};
use crate::diagnostic::{Diagnostic, Label};
use crate::languages::sixmat::backtrace::{self, Step};
use crate::languages::sixmat::graph::{Bindings, Origin};
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::languages::sixmat::syntax::split_amount;
use crate::source::Span;

/// The most macros that a message shows a value passing through.
const SHOWN_PASSES: usize = 8;

impl Expander<'_> {
    /// Reports that the argument at `span` has a wrong value. If a macro's caller gave that value,
    /// the fault is the caller's.
    pub(super) fn report_value(
        &mut self,
        mut diagnostic: Diagnostic,
        span: Span,
        message: impl Into<String>,
    ) -> Failed {
        let (mut written, mut depth, mut passes) = (span, self.stack.len(), Vec::new());
        while let Some((caller, argument)) = self.passed_for(written, depth) {
            passes.push((caller, written));
            (written, depth) = (argument, caller);
        }
        let sources = self.request.sources;
        let label = |&(caller, span): &(usize, Span)| Label {
            span,
            message: format!("`{}` uses it here", self.stack[caller].describe(sources)),
        };
        diagnostic
            .backtrace
            .extend(passes.iter().take(SHOWN_PASSES).rev().map(label));
        // A fix holds a value, which would be wrong for a parameter's other values.
        let is_literal = |span| !self.text_at(span).starts_with('@');
        let has_amount = passes
            .iter()
            .any(|&(_, used)| !split_amount(self.text_at(used)).1.is_empty());
        if let Some(mut fix) = diagnostic.fix.take_if(|fix| fix.span == span) {
            fix.span = written;
            let is_own = backtrace::own_files(&self.stack, sources)(written.file);
            diagnostic.fix = (is_own && is_literal(written) && !has_amount).then_some(fix);
        }
        let inner = self.stack.split_off(depth);
        let failed = self.report(diagnostic, written, message);
        self.stack.extend(inner);
        failed
    }

    /// If `span` is a macro's parameter inside the first `depth` steps, the step that uses that macro
    /// and the argument that it gives.
    fn passed_for(&self, span: Span, depth: usize) -> Option<(usize, Span)> {
        let name = split_amount(self.text_at(span)).0;
        let position = |bindings: &Bindings| {
            let mut names = bindings.names.iter();
            names.position(|&known| self.text_at(known).eq_ignore_ascii_case(name))
        };
        let is_other_turn = |step: &Step| matches!(&step.origin, Origin::Turn(variables) if position(variables).is_none());
        let caller = self.stack[..depth]
            .iter()
            .rposition(|step| !is_other_turn(step))?;
        let Step {
            site,
            origin: Origin::Definition(used),
        } = &self.stack[caller]
        else {
            return None;
        };
        let index = position(&used.arguments)?;
        let arguments = arguments_of(*site, self.text_at(*site));
        let is_plain = self.is_in_program(*site) && arguments.len() == used.arguments.names.len();
        is_plain.then(|| (caller, arguments[index]))
    }
}

/// The arguments of the call `text` at `site`. Steps do not keep them, since only errors need them.
fn arguments_of(site: Span, text: &str) -> Vec<Span> {
    let tokens = lexer::tokens(text).skip(1);
    let tokens: Vec<_> = tokens.filter(|token| token.rule != Rule::comment).collect();
    let groups = tokens.split(|token| token.rule == Rule::comma);
    let span =
        |group: &[lexer::Token<'_>]| Some(site.part(group.first()?.offset..group.last()?.end()));
    groups.filter_map(span).collect()
}
