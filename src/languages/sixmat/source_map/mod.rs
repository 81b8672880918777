//! From a piece of compiled FORMAT back to the calls that made it.
//!
//! The `context` of each span in the FORMAT tree is a frame: one use of one expansion.

use sixmat_runtime::syntax as format;

use super::backtrace::{self, Step};
use super::graph::{ExpansionId, Graph, Origin};
use super::stepping;
use crate::backend::Origins;
use crate::backend::stepping::sites::Sites;
use crate::diagnostic::{Diagnostic, Label};
use crate::source::{FileId, Sources, Span};

/// Names one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FrameId(u32);

impl FrameId {
    /// The program itself, which no call made.
    pub(crate) const ROOT: FrameId = FrameId(0);
}

impl From<FrameId> for u32 {
    fn from(frame: FrameId) -> u32 {
        frame.0
    }
}

struct Frame {
    site: Span,
    callee: ExpansionId,
    parent: FrameId,
    /// The frame in whose text this call's body was written.
    body_author: FrameId,
    /// The nearest frame, this one included, whose call is written in the program itself.
    own_call: FrameId,
}

/// Every frame of one program.
pub(crate) struct Frames {
    program: FileId,
    frames: Vec<Frame>,
}

impl Frames {
    pub(crate) fn new(program: FileId) -> Frames {
        Frames {
            program,
            frames: Vec::new(),
        }
    }

    pub(crate) fn enter(
        &mut self,
        parent: FrameId,
        site: Span,
        callee: ExpansionId,
        forwards_body: bool,
    ) -> FrameId {
        let id = FrameId(self.frames.len() as u32 + 1);
        let body_author = if forwards_body {
            self.where_body_was_written(parent)
        } else {
            parent
        };
        let own_call = if site.file == self.program {
            id
        } else {
            self.get(parent)
                .map_or(FrameId::ROOT, |parent| parent.own_call)
        };
        self.frames.push(Frame {
            site,
            callee,
            parent,
            body_author,
            own_call,
        });
        id
    }

    pub(crate) fn where_body_was_written(&self, frame: FrameId) -> FrameId {
        self.get(frame)
            .map_or(FrameId::ROOT, |frame| frame.body_author)
    }

    fn get(&self, frame: FrameId) -> Option<&Frame> {
        self.frames.get((frame.0 as usize).checked_sub(1)?)
    }
}

/// Says where each piece of a compiled program came from.
pub(crate) struct SourceMap<'a> {
    pub(super) sources: &'a Sources,
    pub(super) graph: Graph,
    pub(super) frames: Frames,
}

impl SourceMap<'_> {
    fn frame(&self, span: format::Span) -> Option<&Frame> {
        self.frames.get(FrameId(span.context))
    }

    /// The rule or the raw text in which `span` was written.
    pub(crate) fn origin(&self, span: format::Span) -> Option<&Origin> {
        Some(&self.graph[self.frame(span)?.callee].origin)
    }

    /// Where the call that `span` was written in stands, if that is in the program itself.
    pub(crate) fn direct_call(&self, span: format::Span) -> Option<Span> {
        Some(self.frame(span)?.site).filter(|site| site.file == self.frames.program)
    }

    /// The call that made the frame numbered `context`, and the number of the frame it lies in.
    pub(super) fn call(&self, context: u32) -> Option<(Step, u32)> {
        let frame = self.frames.get(FrameId(context))?;
        Some((self.step(frame), frame.parent.into()))
    }

    fn step(&self, frame: &Frame) -> Step {
        Step {
            site: frame.site,
            origin: self.graph[frame.callee].origin.clone(),
        }
    }

    /// The macros and rules that `span` lies in, outermost first.
    pub(crate) fn steps(&self, span: format::Span) -> Vec<Step> {
        let frames = std::iter::successors(self.frame(span), |frame| self.frames.get(frame.parent));
        let mut steps: Vec<_> = frames.map(|frame| self.step(frame)).collect();
        steps.reverse();
        steps
    }
}

impl Origins for SourceMap<'_> {
    fn place(&self, span: format::Span) -> Option<Span> {
        Some(self.frames.get(self.frame(span)?.own_call)?.site)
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

    fn sites(&self, tree: &format::Sequence) -> Sites {
        stepping::sites(self, self.frames.program, tree)
    }

    fn guards_start_of_tape(&self, span: format::Span) -> bool {
        self.origin(span)
            .is_some_and(|origin| origin.is("#RETREAT"))
    }
}
