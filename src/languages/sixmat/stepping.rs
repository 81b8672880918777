//! Finds the 6MAT instructions in a compiled tree, so that a debugger can pause at each.
//!
//! Frames are numbered in the order of their first tokens. So a token whose frame is later than
//! any so far begins all the frames up to its own, even those that have no directive themselves.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self as format, Node, Sequence};

use super::backtrace::Step;
use super::graph::Origin;
use super::source_map::SourceMap;
use crate::backend::stepping::sites::{Arguments, SiteId, Sites};
use crate::source::{FileId, Span};

/// Built-in rules that are no step: `INIT` is passed over in all but one lifetime, and `#OUTSIDE`
/// shares its place with the instruction that it wraps.
const UNSEEN_RULES: [&str; 2] = ["INIT", "#OUTSIDE"];

/// A site for each call that the user wrote, for each turn of an `EACH`, and for each directive in the user's own rules.
pub(super) fn sites(map: &SourceMap<'_>, program: FileId, tree: &Sequence) -> Sites {
    let mut finder = Finder {
        map,
        sites: Sites::new(program),
        owners: vec![None],
    };
    finder.sequence(tree, finder.sites.list.len());
    finder.sites
}

struct Finder<'a> {
    map: &'a SourceMap<'a>,
    sites: Sites,
    /// For each frame that has begun, the innermost site that it is or lies in.
    owners: Vec<Option<SiteId>>,
}

impl Finder<'_> {
    /// `first` is the earliest site that waits for a node: a separator can begin one.
    fn sequence(&mut self, sequence: &Sequence, mut first: SiteId) {
        for node in sequence.iter() {
            let owner = self.begin_frames(node.span());
            let owner = self.directive_of_rule(node.span(), owner).or(owner);
            self.sites.attach(node, first, owner);
            first = self.sites.list.len();
            let Node::Block(block) = node else { continue };
            for clause in &block.clauses {
                with_stack(|| self.sequence(&clause.body, first));
                first = self.sites.list.len();
                self.begin_frames(clause.end.span);
            }
        }
    }

    /// Adds the sites of the frames that the token at `span` begins, and gives the token's own.
    fn begin_frames(&mut self, span: format::Span) -> Option<SiteId> {
        let own = span.context as usize;
        while self.owners.len() <= own {
            let (call, parent) = self.map.call(self.owners.len() as u32)?;
            let caller = self.owners[parent as usize];
            let is_seen = call.site.file != FileId::BUILT_IN
                && !UNSEEN_RULES.iter().any(|name| call.origin.is(name));
            let site = is_seen.then(|| self.add_call(&call, caller));
            self.owners.push(site.or(caller));
        }
        self.owners[own]
    }

    fn add_call(&mut self, call: &Step, caller: Option<SiteId>) -> SiteId {
        let site = self.sites.add(call.site, caller);
        self.sites.list[site].name = match &call.origin {
            Origin::Rule(invocation) => Some(&*invocation.rule.name),
            Origin::Definition(used) => Some(self.map.sources.text_at(used.name)),
            _ => None,
        }
        .filter(|name| !name.starts_with('#'))
        .map(Box::from);
        let bindings = match &call.origin {
            Origin::Definition(used) => Some(&used.arguments),
            Origin::Turn(variables) => Some(&**variables),
            _ => None,
        };
        let arguments = bindings
            .filter(|bindings| !bindings.values.is_empty())
            .map(|bindings| Arguments {
                text: bindings.describe(self.map.sources),
                sees_outer_names: matches!(call.origin, Origin::Turn(_)),
            });
        self.sites.list[site].arguments = arguments.map(Box::new);
        site
    }

    /// Adds a site for the token at `span`, if it is written in a rule of the user's.
    fn directive_of_rule(&mut self, span: format::Span, caller: Option<SiteId>) -> Option<SiteId> {
        let rule = self.map.origin(span)?.rule()?;
        let place = Span {
            file: rule.span.file,
            start: span.start,
            end: span.end,
        };
        (!rule.is_built_in()).then(|| self.sites.add(place, caller))
    }
}
