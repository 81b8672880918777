//! From a piece of compiled FORMAT back to the calls that made it.
//!
//! A *frame* is one use of one call's expansion. The `context` of a span in the FORMAT tree is the
//! number of the frame in whose text it was written. No frame is stored: each is worked out from
//! the graph when it is asked for.

mod cursor;

use std::cell::RefCell;

use sixmat_runtime::syntax::{self as format, Token};

use super::backtrace::{self, Step};
use super::graph::{ExpansionId, Graph, Origin, Piece};
use super::{library, stepping};
use crate::backend::Origins;
use crate::backend::code::Provenance;
use crate::backend::codes::UNBALANCED_BRACKETS;
use crate::backend::stepping::sites::Sites;
use crate::diagnostic::{Diagnostic, Label};
use crate::language::Request;
use crate::source::{FileId, Sources, Span};
use cursor::{Cursor, Frame};

/// Says where each piece of a compiled program came from.
pub(crate) struct SourceMap<'a> {
    pub(super) sources: &'a Sources,
    pub(super) graph: Graph,
    pub(super) root: ExpansionId,
    program: FileId,
    cursor: RefCell<Cursor>,
}

impl<'a> SourceMap<'a> {
    /// The map of `root`, which must be within the limit on an expansion's size.
    pub(super) fn new(request: Request<'a>, graph: Graph, root: ExpansionId) -> SourceMap<'a> {
        SourceMap {
            sources: request.sources,
            cursor: Cursor::new(&graph, root, request.file).into(),
            graph,
            root,
            program: request.file,
        }
    }

    /// Where a token of the code was written in its template, with its frame as the context.
    pub(crate) fn span(&self, from: Provenance) -> format::Span {
        let mut cursor = self.cursor.borrow_mut();
        let Some((Piece::Token(token), frame)) = cursor.token(&self.graph, from.0) else {
            return format::Span::default();
        };
        let written = match &self.graph[*token] {
            Token::Text(text) => text.span,
            Token::Directive(directive) => directive.span,
        };
        format::Span {
            context: frame.map_or(0, |frame| frame.number),
            ..written
        }
    }

    fn frame(&self, number: u32) -> Option<Frame> {
        self.cursor.borrow_mut().frame(&self.graph, number)
    }

    /// A frame that the one found last refers to.
    fn related(&self, place: usize) -> Option<Frame> {
        self.cursor.borrow().at(place).copied()
    }

    /// The rule or the raw text in which `span` was written.
    pub(crate) fn origin(&self, span: format::Span) -> Option<&Origin> {
        Some(&self.graph[self.frame(span.context)?.callee].origin)
    }

    /// Where the call that `span` was written in stands, if that is in the program itself.
    pub(crate) fn direct_call(&self, span: format::Span) -> Option<Span> {
        Some(self.frame(span.context)?.site).filter(|site| site.file == self.program)
    }

    /// The innermost call that `span` lies in and that is written in the program itself.
    pub(crate) fn own_call(&self, span: format::Span) -> Option<(Span, &Origin)> {
        let call = self.related(self.frame(span.context)?.own_call)?;
        Some((call.site, &self.graph[call.callee].origin))
    }

    /// How many uses of macros `span` lies in.
    pub(crate) fn macro_depth(&self, span: format::Span) -> usize {
        self.frame(span.context).map_or(0, |frame| frame.macros)
    }

    /// The call that made the frame numbered `context`, and the number of the frame it lies in.
    pub(super) fn call(&self, context: u32) -> Option<(Step, u32)> {
        let frame = self.frame(context)?;
        let parent = self.related(frame.parent).map_or(0, |parent| parent.number);
        Some((self.step(frame), parent))
    }

    fn step(&self, frame: Frame) -> Step {
        Step {
            site: frame.site,
            origin: self.graph[frame.callee].origin.clone(),
        }
    }

    /// The frames that `span` lies in, innermost first.
    fn frames(&self, span: format::Span) -> impl Iterator<Item = Frame> {
        std::iter::successors(self.frame(span.context), |frame| self.related(frame.parent))
    }

    /// The macros and rules that `span` lies in, outermost first.
    pub(crate) fn steps(&self, span: format::Span) -> Vec<Step> {
        let mut steps: Vec<_> = self.frames(span).map(|frame| self.step(frame)).collect();
        steps.reverse();
        steps
    }
}

impl Origins for SourceMap<'_> {
    fn place(&self, span: format::Span) -> Option<Span> {
        Some(self.own_call(span)?.0)
    }

    fn payer(&self, span: format::Span) -> Option<Span> {
        let steps = self.steps(span);
        let is_own = backtrace::own_files(&steps, self.sources);
        steps
            .iter()
            .map(|step| step.site)
            .rfind(|site| is_own(site.file))
    }

    /// Shows the user's macros and rules with their source, and built-in rules on one line.
    fn blame(&self, mut diagnostic: Diagnostic, span: format::Span, message: &str) -> Diagnostic {
        /// The most built-in rules that are named.
        const NAMED: usize = 6;
        let mut steps = self.steps(span);
        let built_in = steps
            .iter()
            .rev()
            .take_while(|step| step.origin.rule().is_some_and(|rule| rule.is_built_in()))
            .count();
        let built_in = steps.split_off(steps.len() - built_in);
        let fault = match (
            built_in.first(),
            steps.last().and_then(|step| step.origin.rule()),
        ) {
            (Some(call), _) => Some(call.site),
            (None, Some(rule)) => Some(Span {
                file: rule.span.file,
                start: span.start,
                end: span.end,
            }),
            (None, None) => steps.pop().map(|raw| raw.site),
        };
        let Some(fault) = fault else {
            return diagnostic;
        };
        if built_in.len() > 1 {
            let calls = built_in
                .iter()
                .take(NAMED)
                .map(|step| step.describe(self.sources));
            let calls: Vec<_> = calls
                .chain((built_in.len() > NAMED).then(|| "…".to_owned()))
                .collect();
            diagnostic
                .notes
                .insert(0, format!("expanded as: {}", calls.join(" → ")));
        }
        let is_field = (built_in.first()).is_some_and(|step| step.origin.is("#JUST"));
        if is_field && diagnostic.code == UNBALANCED_BRACKETS {
            diagnostic = diagnostic
                .note("a rule whose name starts with `JUST` joins its clauses with `~;`")
                .hint("put the rule's `...` between `~<` and `~>`, or give the rule another name");
        }
        // A fault inside the library nearly always comes from where the program left the pointer.
        let is_own = backtrace::own_files(&steps, self.sources);
        let own_call = steps.iter().rfind(|step| is_own(step.site.file));
        let contract = own_call.filter(|_| !is_own(fault.file));
        (diagnostic.notes).extend(contract.and_then(|step| step.contract(self.sources)));
        backtrace::attach(
            diagnostic,
            &steps,
            Label {
                span: fault,
                message: message.to_owned(),
            },
            self.sources,
        )
    }

    fn chain(&self, span: format::Span) -> Vec<Label> {
        let label = |step: Step| Label {
            span: step.site,
            message: step.describe(self.sources),
        };
        self.steps(span).into_iter().map(label).collect()
    }

    fn call_sites(&self, span: format::Span) -> Vec<Span> {
        let mut sites: Vec<_> = self.frames(span).map(|frame| frame.site).collect();
        sites.reverse();
        sites
    }

    fn sites(&self, tree: &format::Sequence) -> Sites {
        stepping::sites(self, self.program, tree)
    }

    fn guards_start_of_tape(&self, span: format::Span) -> bool {
        self.origin(span)
            .is_some_and(|origin| origin.is("#RETREAT"))
    }

    fn cause(&self, span: format::Span) -> Option<&'static str> {
        self.frames(span)
            .find_map(|frame| match &self.graph[frame.callee].origin {
                Origin::Definition(used) => {
                    library::cause_of_crash(self.sources.text_at(used.name))
                }
                _ => None,
            })
    }
}
