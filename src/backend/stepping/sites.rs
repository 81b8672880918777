//! The places in a FORMAT tree at which a person would want to pause.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sixmat_runtime::reference::Step;
use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self, Node, Sequence, Symbol};

use crate::source::{FileId, Span};

/// An index into [`Sites::list`].
pub(crate) type SiteId = usize;

/// One 5MAT directive, or one 6MAT instruction in one use of each macro around it.
pub(crate) struct Site {
    pub(crate) place: Span,
    /// The macro use or the bracket that it lies in.
    pub(crate) caller: Option<SiteId>,
    /// How many callers it has.
    pub(crate) depth: usize,
    /// The macro or instruction that it uses, or the function that it begins, for `break NAME`.
    pub(crate) name: Option<Box<str>>,
    pub(crate) arguments: Option<Box<Arguments>>,
}

impl Site {
    pub(super) fn argument_text(&self) -> &str {
        self.arguments
            .as_ref()
            .map_or("", |arguments| &arguments.text)
    }
}

/// The values that a site gives to names, while the program is compiled.
pub(crate) struct Arguments {
    /// As `NAME = VALUE, …`.
    pub(crate) text: String,
    /// Whether its caller's names can be used here too, as they can in a repetition.
    pub(crate) sees_outer_names: bool,
}

/// The sites of one tree, which must not change while they are in use.
pub(crate) struct Sites {
    pub(crate) list: Vec<Site>,
    /// The sites that each node begins, outermost first. Nodes go by address, as spans can repeat.
    begun: FxHashMap<*const Node, Range<SiteId>>,
    /// The innermost site that the node at each span is part of.
    owners: FxHashMap<syntax::Span, SiteId>,
}

impl Sites {
    /// Stands for the program as a whole, when nothing in it can be pointed at.
    pub(crate) const PROGRAM: SiteId = 0;

    pub(crate) fn new(program: FileId) -> Sites {
        let mut sites = Sites {
            list: Vec::new(),
            begun: FxHashMap::default(),
            owners: FxHashMap::default(),
        };
        sites.add(Span::new(program, 0..0), None);
        sites
    }

    /// A site for every node of a tree that was parsed from `file`.
    pub(crate) fn of_directives(file: FileId, tree: &Sequence) -> Sites {
        let mut sites = Sites::new(file);
        sites.add_directives(file, tree, None);
        sites
    }

    fn add_directives(&mut self, file: FileId, sequence: &Sequence, caller: Option<SiteId>) {
        for node in sequence.iter() {
            let syntax::Span { start, end, .. } = node.span();
            let site = self.add(Span { file, start, end }, caller);
            self.attach(node, site, Some(site));
            if let Node::Block(block) = node {
                for clause in &block.clauses {
                    with_stack(|| self.add_directives(file, &clause.body, Some(site)));
                }
            }
        }
    }

    pub(crate) fn add(&mut self, place: Span, caller: Option<SiteId>) -> SiteId {
        let depth = caller.map_or(0, |caller| self.list[caller].depth + 1);
        self.list.push(Site {
            place,
            caller,
            depth,
            name: None,
            arguments: None,
        });
        self.list.len() - 1
    }

    /// Records that `node` begins every site from `first` on, and is part of `owner`.
    pub(crate) fn attach(&mut self, node: &Node, first: SiteId, owner: Option<SiteId>) {
        if first < self.list.len() {
            self.begun.insert(node, first..self.list.len());
        }
        self.owners.extend(owner.map(|site| (node.span(), site)));
    }

    /// The sites to pause at, in order, before `step`.
    pub(crate) fn before(&self, step: &Step<'_>) -> Range<SiteId> {
        let begun = self.begun.get(&std::ptr::from_ref(step.node));
        begun.cloned().unwrap_or_default()
    }

    /// The sites that `site` lies in, innermost first.
    pub(super) fn callers(&self, site: SiteId) -> impl Iterator<Item = &Site> {
        let caller = |site: &Site| Some(&self.list[site.caller?]);
        std::iter::successors(caller(&self.list[site]), move |site| caller(site))
    }

    /// The arguments that the source of `site` can name, outermost first. The callers of a block
    /// that is passed to a macro are those of the place where it was written.
    pub(crate) fn visible_arguments(&self, site: SiteId) -> Vec<&str> {
        let mut visible = Vec::new();
        for arguments in self
            .callers(site)
            .map_while(|caller| caller.arguments.as_deref())
        {
            visible.push(arguments.text.as_str());
            if !arguments.sees_outer_names {
                break;
            }
        }
        visible.reverse();
        visible
    }

    /// The site to blame for a fault at `span`.
    pub(super) fn owner(&self, span: syntax::Span) -> SiteId {
        self.owners.get(&span).copied().unwrap_or(Sites::PROGRAM)
    }
}

/// The pointer to show before `step`. A loop that is about to enter the tape will start at 0.
pub(crate) fn pointer(step: &Step<'_>) -> Option<usize> {
    let enters = matches!(step.node, Node::Block(block) if block.open.symbol == Symbol::Loop && !block.open.at);
    step.pointer.or(enters.then_some(0))
}
