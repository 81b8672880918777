//! Expands a syntax tree into a [`Graph`], by the rules.
//!
//! Bodies are expanded before the rule that takes them, so a template only ever sees values. An
//! error inside a template abandons the user's whole call; the next one is still expanded, so that
//! one run reports every independent error.
//!
//! A rule may recurse very deeply, so whatever builds a diagnostic or a token is kept out of line,
//! and so out of the stack frames that pile up.

mod advice;
mod arguments;
mod blocks;
mod call;
mod clause_helper;
mod clauses;
mod definitions;
mod keys;
mod limits;
mod memo;
mod misfit;
mod names;
mod outer;
mod own_rules;
mod parameters;
mod passed;
mod recovery;
mod repeated_calls;
mod repetition;
mod size;
mod template;
mod words;

use std::collections::HashSet;

use rustc_hash::{FxHashMap, FxHashSet};
use sixmat_runtime::stack::with_stack;

use super::backtrace::Step;
use super::codes;
use super::graph::{ExpansionId, Graph, Origin, Piece, TokenId};
use super::include::Files;
use super::rules::Rules;
use super::syntax::take_from;
use super::syntax::{Body, Bracket, Item, ItemKind, Part};
use super::value::Value;
use crate::backend::code::memory::{Allowance, Purpose};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::{FileId, Span};
use blocks::Block;
use definitions::Definitions;
use memo::Memo;
use repeated_calls::RepeatedCalls;

/// A whole program, expanded. After errors it holds the calls that did expand.
pub(crate) struct Expanded {
    pub(crate) graph: Graph,
    pub(crate) root: ExpansionId,
    /// The program, and the 6MAT files that it includes.
    pub(crate) files: Vec<FileId>,
    /// Each call that is written in a 6MAT file, in source order, with its first expansion. Only
    /// for [`Goal::Describe`].
    pub(crate) calls: Vec<(Span, ExpansionId)>,
}

/// What an expansion is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// To be built. Calls that differ only in their bodies share an expansion.
    Build(Purpose),
    /// To be shown call by call. The graph holds no [`ExpansionId::BODY`].
    Describe,
}

/// Expands the program in `files`.
pub(crate) fn expand(
    request: Request<'_>,
    files: &Files,
    rules: &Rules,
    goal: Goal,
    diagnostics: &mut Vec<Diagnostic>,
) -> Expanded {
    let mut expander = Expander {
        request,
        rules,
        goal,
        // Finding the rule that left a bracket open takes each call's own expansion.
        shares_templates: goal != Goal::Describe && !own_rules::may_leave_brackets(rules),
        allowance: files.allowance,
        included: files.trees[1..].iter().map(|(file, _)| *file).collect(),
        is_balanced: files.trees.iter().all(|(_, tree)| tree.is_balanced),
        definitions: Definitions::collect(files, rules, diagnostics),
        diagnostics,
        reported: HashSet::new(),
        graph: Graph::default(),
        pending: Vec::new(),
        stack: Vec::new(),
        memo: Memo::default(),
        fixed_tokens: FxHashMap::default(),
        repeated_calls: RepeatedCalls::default(),
        reports: 0,
        calls: Vec::new(),
        work_left: limits::work_budget(request, files),
        turns: 0,
        blocks: 0,
        hidden_depth: 0,
        failures: 0,
        is_surveying: false,
        has_given_up: false,
        is_checking_unused: false,
        is_trying_advice: false,
    };
    let scope = Scope::new(Place::Outside);
    let _ = expander.items(&files.trees[0].1.items, scope);
    let root = expander.finish(0, Origin::Contents);
    expander.check_unused_definitions(scope, expander.graph[root].pieces.is_empty());
    expander.check_size(root);
    expander.check_own_rules(root);
    let Expander {
        graph, mut calls, ..
    } = expander;
    calls.sort_by_key(|call| call.0);
    calls.dedup_by_key(|call| call.0);
    let files = files.trees.iter().map(|(file, _)| *file).collect();
    Expanded {
        graph,
        root,
        files,
        calls,
    }
}

/// An error has been reported, and the call in progress is abandoned.
struct Failed;

type Attempt<T = ()> = Result<T, Failed>;

/// Which outer block an item is in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Outside,
    Init,
    Do,
}

/// What placeholders, `...` and parameters stand for, and where the code lands.
#[derive(Clone, Copy)]
struct Scope<'a> {
    arguments: &'a [Value],
    contents: Option<ExpansionId>,
    /// The values of the enclosing macro's parameters, and then those of each enclosing `EACH`.
    parameters: &'a [Value],
    block: Option<&'a Block<'a>>,
    place: Place,
}

impl Scope<'_> {
    fn new(place: Place) -> Self {
        Scope {
            arguments: &[],
            contents: None,
            parameters: &[],
            block: None,
            place,
        }
    }
}

/// The items after the one in hand. A call takes its body from here.
type Following<'a, 'b> = &'b mut &'a [Item];

struct Expander<'a> {
    request: Request<'a>,
    rules: &'a Rules,
    goal: Goal,
    shares_templates: bool,
    /// What it has spent is the syntax trees, and the tables that are kept about them.
    allowance: Allowance,
    /// The included 6MAT files.
    included: FxHashSet<FileId>,
    /// If not, items may be at the wrong depth, and their places are not held against them.
    is_balanced: bool,
    definitions: Definitions<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// A macro is expanded once for each [`Place`], but each of its faults is reported once.
    reported: HashSet<(Span, &'static str)>,
    graph: Graph,
    /// The pieces of every unfinished expansion, outermost first.
    pending: Vec<Piece>,
    /// The rules, macros and turns being expanded, outermost first.
    stack: Vec<Step>,
    /// How many steps are left out of `stack`, because they only carried a block to its use.
    hidden_depth: usize,
    memo: Memo<()>,
    fixed_tokens: FxHashMap<*const Part, TokenId>,
    repeated_calls: RepeatedCalls,
    /// How many faults have been found, even if they were not worth showing.
    reports: usize,
    calls: Vec<(Span, ExpansionId)>,
    work_left: usize,
    /// How many turns of `EACH`, how many [`Block`]s and how many failed items there have been.
    turns: u64,
    blocks: usize,
    failures: usize,
    /// Whether a list of clauses is only being looked through, and nothing is to be kept.
    is_surveying: bool,
    has_given_up: bool,
    /// Whether the program is done, and the macros that it never used are being expanded.
    is_checking_unused: bool,
    /// Whether the call in hand is being expanded only to see if it can be suggested.
    is_trying_advice: bool,
}

impl Expander<'_> {
    fn items(&mut self, mut items: &[Item], scope: Scope<'_>) -> Attempt {
        while let Some((item, rest)) = items.split_first() {
            items = rest;
            let first_piece = self.pending.len();
            self.check_memory(item.span)?;
            match with_stack(|| self.item(item, &mut items, scope)) {
                Ok(()) if scope.place == Place::Outside => self.check_outside(item, first_piece)?,
                Ok(()) => {}
                Err(Failed) => self.carry_on(item.span, first_piece)?,
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Item, following: Following<'_, '_>, scope: Scope<'_>) -> Attempt {
        match &item.kind {
            ItemKind::Call(call) => self.shared_call(call, item.span, following, scope),
            ItemKind::Body(body) => self.lone_body(item, body, scope),
            ItemKind::Raw(parts) => self.lone_raw(parts, item.span, scope),
            ItemKind::Contents => self.plain_part(&Part::Contents, scope),
            ItemKind::Define(signature) => {
                self.definition(&signature.name, item.span, following, scope)
            }
            ItemKind::Each(each) => self.repeat(each, item.span, following, scope, Self::items),
            ItemKind::BlockParameter | ItemKind::Elsewhere(_) => {
                self.lone_block_parameter(item.span, scope)
            }
            ItemKind::Include => Ok(()),
            ItemKind::Key(_) => {
                self.report_lone_arguments(item.span, following.first());
                self.salvage(following, scope)
            }
            ItemKind::Fault => self.salvage(following, scope),
        }
    }

    #[inline(never)]
    fn report_lone_arguments(&mut self, span: Span, next: Option<&Item>) {
        let hint = if next.is_some_and(|next| next.body_items().is_some()) {
            "a key and a body are a clause, which belongs in `CASEV!` or in another instruction whose name starts with `CASE`"
        } else {
            "put an instruction before them, such as `PRINA` to print"
        };
        let diagnostic = Diagnostic::new(
            codes::NO_INSTRUCTION,
            "these arguments follow no instruction",
        );
        self.report(diagnostic.hint(hint), span, "expected an instruction");
    }

    #[inline(never)]
    fn lone_body(&mut self, item: &Item, body: &Body, scope: Scope<'_>) -> Attempt {
        match body.bracket {
            Bracket::Block => {
                let contents = self.contents(
                    item,
                    Scope {
                        place: scope.place.inside(),
                        ..scope
                    },
                )?;
                self.wrap("#BLOCK", item.span, contents, scope)
            }
            _ => self.items(&body.items, scope),
        }
    }

    #[inline(never)]
    fn lone_raw(&mut self, parts: &[Part], site: Span, scope: Scope<'_>) -> Attempt {
        if !self.is_in_program(site) {
            return self.parts(parts, scope);
        }
        let callee = self.gather(Origin::Raw, |expander| expander.parts(parts, scope))?;
        self.push_call(site, callee, false);
        Ok(())
    }

    /// Makes one expansion of the pieces that `fill` adds inside `step`. A survey makes none.
    fn frame(
        &mut self,
        step: Step,
        fill: impl FnOnce(&mut Self) -> Attempt,
    ) -> Attempt<Option<ExpansionId>> {
        let (origin, first_piece) = (step.origin.clone(), self.pending.len());
        self.stack.push(step);
        let result = fill(self);
        self.stack.pop();
        result?;
        Ok((!self.is_surveying).then(|| self.finish(first_piece, origin)))
    }

    /// Makes one expansion of the pieces that `fill` adds.
    fn gather(
        &mut self,
        origin: Origin,
        fill: impl FnOnce(&mut Self) -> Attempt,
    ) -> Attempt<ExpansionId> {
        let first_piece = self.pending.len();
        fill(self)?;
        Ok(self.finish(first_piece, origin))
    }

    #[inline(never)]
    fn finish(&mut self, first_piece: usize, origin: Origin) -> ExpansionId {
        self.work_left = self
            .work_left
            .saturating_sub(1 + self.pending.len() - first_piece);
        self.graph
            .add(origin, take_from(&mut self.pending, first_piece))
    }

    fn push_call(&mut self, site: Span, callee: ExpansionId, forwards_body: bool) {
        self.push_call_with_body(site, callee, ExpansionId::BODY, forwards_body);
    }

    fn push_call_with_body(
        &mut self,
        site: Span,
        callee: ExpansionId,
        body: ExpansionId,
        forwards_body: bool,
    ) {
        self.pending.push(Piece::Call {
            site,
            callee,
            body,
            forwards_body,
        });
        if self.goal == Goal::Describe && self.is_in_program(site) {
            self.calls.push((site, callee));
        }
    }

    /// Whether `span` lies in a 6MAT file, and so not in a template.
    fn is_in_program(&self, span: Span) -> bool {
        span.file == self.request.file
            || span.file != FileId::BUILT_IN && self.included.contains(&span.file)
    }
}

impl<'a> Expander<'a> {
    fn text_at(&self, span: Span) -> &'a str {
        self.request.sources.text_at(span)
    }
}

impl Place {
    /// The place of a body that is written here and belongs to no `INIT`.
    fn inside(self) -> Place {
        if self == Place::Init {
            Place::Init
        } else {
            Place::Do
        }
    }
}
