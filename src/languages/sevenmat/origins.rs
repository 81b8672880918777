//! Traces FORMAT back through the generated 6MAT to the statement that a person wrote.

use std::rc::Rc;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self as format, Node, Sequence};

use super::compilation::Compilation;
use crate::backend::Origins;
use crate::backend::stepping::sites::{SiteId, Sites};
use crate::backend::targets::failures::FailureTable;
use crate::diagnostic::{Diagnostic, Label};
use crate::source::{FileId, Sources, Span};

pub(super) struct StatementOrigins<'a> {
    pub(super) compilation: Rc<Compilation>,
    pub(super) sources: &'a Sources,
    pub(super) source: FileId,
    pub(super) generated: FileId,
    /// The origins in the generated 6MAT.
    pub(super) inner: Box<dyn Origins + 'a>,
}

impl StatementOrigins<'_> {
    /// The statement that the innermost of `calls` outside the routines was written for.
    fn statement(&self, calls: &[Span]) -> Option<Span> {
        let listing = &self.compilation.listing;
        let sites = calls
            .iter()
            .rev()
            .filter(|call| call.file == self.generated);
        let site = sites
            .map(|call| call.range().start)
            .find(|&start| start < listing.routines_start)?;
        let later = listing
            .origins
            .partition_point(|&(offset, _)| offset <= site);
        listing.origins[later.checked_sub(1)?].1
    }

    /// Adds a site wherever the code goes on to another of the user's statements.
    fn add_sites(&self, sequence: &Sequence, mut current: Option<SiteId>, sites: &mut Sites) {
        for node in sequence.iter() {
            let first = sites.list.len();
            let place = self
                .place(node.span())
                .filter(|place| place.file == self.source);
            if let Some(place) =
                place.filter(|&place| current.is_none_or(|site| sites.list[site].place != place))
            {
                current = Some(sites.add(place, None));
            }
            sites.attach(node, first, current);
            if let Node::Block(block) = node {
                for clause in &block.clauses {
                    with_stack(|| self.add_sites(&clause.body, current, sites));
                }
            }
        }
    }
}

impl Origins for StatementOrigins<'_> {
    fn place(&self, span: format::Span) -> Option<Span> {
        self.statement(&self.inner.call_sites(span))
    }

    fn chain(&self, span: format::Span) -> Vec<Label> {
        let mut calls = self.inner.chain(span);
        if let Some(span) = self.place(span) {
            let statement = self.sources.text(span.file)[span.range()].lines().next();
            let message = statement.unwrap_or_default().to_owned();
            calls.insert(0, Label { span, message });
        }
        calls
    }

    fn call_sites(&self, span: format::Span) -> Vec<Span> {
        let calls = self.inner.call_sites(span);
        self.statement(&calls).into_iter().chain(calls).collect()
    }

    fn address_width(&self) -> Option<usize> {
        Some(self.compilation.addresses().width)
    }

    fn state_place(&self, address: &str) -> Option<Span> {
        let Compilation {
            machine, lowered, ..
        } = &*self.compilation;
        let origin = match address {
            "" => *machine.start.origins.last()?,
            _ => self.compilation.state(address)?.0.origin,
        };
        Some(lowered.program.site(origin?).statement)
    }

    fn intermediate(&self) -> Option<FileId> {
        Some(self.generated)
    }

    fn sites(&self, tree: &Sequence) -> Sites {
        let mut sites = Sites::new(self.source);
        self.add_sites(tree, None, &mut sites);
        sites
    }

    fn failure(&self, tape: &str) -> Option<Diagnostic> {
        self.compilation.failure(tape)
    }

    fn locate_growth(&self, stop: Diagnostic, tape: &str) -> Diagnostic {
        self.compilation.locate_growth(stop, tape)
    }

    fn failure_table(&self) -> Option<FailureTable> {
        Some(self.compilation.failure_table(self.sources))
    }
}
