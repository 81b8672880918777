//! Writes an expansion graph as lines of 6MAT, which the formatter then indents.

use std::collections::{HashSet, VecDeque};

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self as format, Symbol, Token};

use super::comments::Comments;
use super::published::Published;
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::languages::sixmat::build;
use crate::languages::sixmat::expand::Expanded;
use crate::languages::sixmat::graph::{ExpansionId, Graph, Invocation, MacroUse, Origin, Piece};
use crate::languages::sixmat::syntax::Bracket;
use crate::source::Span;

/// Macros may nest blocks deeper than source can. From this depth on, a body becomes a macro.
const DEEPEST: usize = 200;
/// The longest body of one instruction that stays on the line of its call.
const SHORT_BODY: usize = 48;
/// Laying the text out takes at least this many times its length, so writing may as well stop.
const COPIES_OF_TEXT: usize = 4;

pub(super) fn write(request: Request<'_>, expanded: &Expanded) -> Result<String, Box<Diagnostic>> {
    let graph = &expanded.graph;
    let macro_name = |origin: &Origin| match origin {
        Origin::Definition(used) => Some(marked(request.sources.text_at(used.name)).to_uppercase()),
        _ => None,
    };
    let mut writer = Writer {
        request,
        graph,
        published: Published::new(graph),
        comments: Comments::new(request.file, request.text()),
        allowance: Allowance::of(request.sources),
        refusal: None,
        text: String::new(),
        beside: None,
        raw: Vec::new(),
        needs_filler: false,
        depth: 0,
        definitions: VecDeque::new(),
        defined: HashSet::new(),
        names: graph
            .expansions()
            .iter()
            .filter_map(|expansion| macro_name(&expansion.origin))
            .collect(),
    };
    writer.allowance.spend(graph.memory());
    for line in std::mem::take(&mut writer.comments.header)
        .into_iter()
        .chain([""])
    {
        writer.line(line);
    }
    writer.outer_pieces(expanded.root);
    while let Some((name, site, contents)) = writer.definitions.pop_front() {
        writer.line("");
        site.into_iter().for_each(|site| writer.comment(site));
        writer.with_body(&format!("DEFINE {name}"), Bracket::Block, |writer| {
            writer.pieces(contents)
        });
    }
    for line in std::mem::take(&mut writer.comments.footer) {
        writer.line(line);
    }
    writer.refusal.map_or(Ok(writer.text), Err)
}

fn marked(name: &str) -> String {
    format!("{}!", name.trim_end_matches('!'))
}

struct Writer<'a> {
    request: Request<'a>,
    graph: &'a Graph,
    published: Published<'a>,
    comments: Comments<'a>,
    allowance: Allowance,
    /// Once the text has outgrown the memory, no more is added.
    refusal: Option<Box<Diagnostic>>,
    text: String,
    /// A comment for the end of the next line.
    beside: Option<&'a str>,
    /// Directives and text that are yet to be written between bars.
    raw: Vec<Token>,
    /// Whether a template's `~{` has been followed by only an empty body. `~{~}` would be no loop.
    needs_filler: bool,
    depth: usize,
    /// The macros that are yet to be written: a name, where it was defined, and its body.
    definitions: VecDeque<(String, Option<Span>, ExpansionId)>,
    /// The numbers of the program's macros that have been kept.
    defined: HashSet<usize>,
    /// Every macro's name, in upper case.
    names: HashSet<String>,
}

impl Writer<'_> {
    /// Writes what stands outside every outer block. The compiler adds a directive after anything
    /// there that is no outer block, so only what was given one may be written as an instruction.
    fn outer_pieces(&mut self, id: ExpansionId) {
        let graph = self.graph;
        for piece in &graph[id].pieces {
            if self.is_full() {
                return;
            }
            let (Piece::Call { callee: inner, .. } | Piece::Contents(inner)) = *piece else {
                continue;
            };
            if let Piece::Call { site, .. } = *piece {
                self.comment(site);
            }
            let is_call = |piece: &Piece| matches!(piece, Piece::Call { .. } | Piece::Contents(_));
            let origin = &graph[inner].origin;
            let is_outer_block = origin.rule().is_some_and(|rule| rule.is_outer_block());
            if let Some(call) = self.published.instruction(inner).filter(|_| is_outer_block) {
                self.instruction(call, None);
            } else if let Some((site, call)) = self.lone_outside_call(inner) {
                self.call(site, call);
            } else if graph[inner].extent.size == 0 {
                continue;
            } else if graph[inner].pieces.iter().all(is_call) {
                with_stack(|| self.outer_pieces(inner));
            } else {
                self.raw_line(&build::text(graph, inner, usize::MAX));
            }
        }
    }

    /// The one instruction that `id` makes stand outside the outer blocks, if that is what it does.
    fn lone_outside_call(&mut self, id: ExpansionId) -> Option<(Span, ExpansionId)> {
        let Origin::Rule(wrapper) = &self.graph[id].origin else {
            return None;
        };
        let mut inner = wrapper.body.filter(|_| wrapper.rule.is("#OUTSIDE"))?.1;
        loop {
            let [Piece::Call { site, callee, .. }] = self.graph[inner].pieces[..] else {
                return None;
            };
            if self.graph[callee].origin.rule().is_some() {
                return self.published.instruction(callee).map(|_| (site, callee));
            }
            inner = callee;
        }
    }

    fn pieces(&mut self, id: ExpansionId) {
        let graph = self.graph;
        for piece in &graph[id].pieces {
            if self.is_full() {
                return;
            }
            match piece {
                Piece::Token(token) => self.token(&graph[*token]),
                Piece::Verbatim(control) => self.raw_line(&format::encode_escapes(control)),
                Piece::Call { site, callee, .. } => with_stack(|| self.call(*site, *callee)),
                Piece::Contents(inner) if graph[*inner].extent.size == 0 => {
                    self.pass_over_nothing()
                }
                Piece::Contents(inner) => with_stack(|| self.pieces(*inner)),
            }
        }
    }

    fn call(&mut self, site: Span, callee: ExpansionId) {
        self.comment(site);
        let expansion = &self.graph[callee];
        if expansion.extent.size == 0 {
            return self.pass_over_nothing();
        }
        match (self.published.instruction(callee), &expansion.origin) {
            (Some(call), _) => self.instruction(call, Some(site)),
            (_, Origin::Raw) => self.raw_line(&build::text(self.graph, callee, usize::MAX)),
            (_, Origin::Definition(used)) if self.can_stay(used) => {
                let name = marked(self.request.sources.text_at(used.name));
                self.line(&name);
                if self.defined.insert(used.index) {
                    self.definitions.push_back((name, Some(used.name), callee));
                }
            }
            _ => self.pieces(callee),
        }
    }

    /// Whether every use of this macro gives the same text. A user's rule may ask where it stands.
    fn can_stay(&self, used: &MacroUse) -> bool {
        used.arguments.values.is_empty()
            && used.body.is_none()
            && !used.is_spliced
            && !self.published.has_own_rules
    }

    fn instruction(&mut self, call: &Invocation, site: Option<Span>) {
        let name = &*call.rule.name;
        // Defaults are left out where the program left out every argument.
        let was_bare = site.is_some_and(|site| {
            self.request
                .sources
                .text_at(site)
                .eq_ignore_ascii_case(name)
        });
        let head = match name {
            "#BLOCK" => String::new(),
            _ if was_bare || call.arguments.is_empty() => name.to_owned(),
            _ => format!("{name} {}", argument_list(call)),
        };
        match self.published.body(call) {
            Some((bracket, list)) if call.rule.named_helper().is_some() => {
                self.with_body(&head, bracket, |writer| writer.clauses(list))
            }
            Some((bracket, contents)) => {
                self.with_body(&head, bracket, |writer| writer.body(contents))
            }
            None => self.line(&head),
        }
    }

    fn clauses(&mut self, list: ExpansionId) {
        let graph = self.graph;
        for piece in &graph[list].pieces {
            let (Piece::Call { callee: inner, .. } | Piece::Contents(inner)) = *piece else {
                continue;
            };
            if let Piece::Call { site, .. } = *piece {
                self.comment(site);
            }
            let Origin::Rule(clause) = &graph[inner].origin else {
                with_stack(|| self.clauses(inner));
                continue;
            };
            if let Some((bracket, contents)) = self.published.body(clause) {
                // `OVER` reads as a name, though it is matched as an argument.
                let list = argument_list(clause);
                let key = list
                    .strip_prefix("OVER,")
                    .map_or(list.clone(), |rest| format!("OVER{rest}"));
                self.with_body(&key, bracket, |writer| writer.body(contents));
            }
        }
    }

    fn body(&mut self, contents: ExpansionId) {
        if self.depth < DEEPEST || self.graph[contents].extent.size == 0 {
            return self.pieces(contents);
        }
        let mut names = (self.names.len()..).map(|number| format!("part-{number}!"));
        let name = names
            .find(|name| !self.names.contains(&name.to_uppercase()))
            .unwrap_or_default();
        self.names.insert(name.to_uppercase());
        self.line(&name);
        self.definitions.push_back((name, None, contents));
    }

    fn with_body(&mut self, head: &str, bracket: Bracket, write: impl FnOnce(&mut Self)) {
        let (open, close) = bracket.pair();
        let has_comment = self.beside.is_some();
        self.line(&format!("{head} {open}"));
        let start = self.text.len();
        self.depth += 1;
        write(self);
        self.depth -= 1;
        self.end_raw();
        if let Some(comment) = self.beside.take() {
            self.line(comment);
        }
        let body = &self.text[start..];
        if !has_comment
            && body.len() <= SHORT_BODY
            && body.lines().count() <= 1
            && !body.contains([';', '{', '['])
        {
            let body = self.text.split_off(start - 1).replace('\n', " ");
            self.text += &body;
        }
        self.line(&close.to_string());
    }

    fn is_full(&mut self) -> bool {
        if self.refusal.is_none() {
            let bytes = COPIES_OF_TEXT * self.text.len() + size_of_val(&self.raw[..]);
            self.refusal = self.allowance.refusal(bytes as u64).map(Box::new);
        }
        self.refusal.is_some()
    }

    fn token(&mut self, token: &Token) {
        let is_end_of_loop =
            matches!(token, Token::Directive(directive) if directive.symbol == Symbol::EndLoop);
        if std::mem::take(&mut self.needs_filler) && is_end_of_loop {
            self.raw_line("~0*");
        }
        self.raw.push(token.clone());
    }

    fn pass_over_nothing(&mut self) {
        self.needs_filler |= matches!(self.raw.last(), Some(Token::Directive(directive)) if directive.symbol == Symbol::Loop);
    }

    fn end_raw(&mut self) {
        let tokens = std::mem::take(&mut self.raw);
        self.needs_filler = false;
        if !tokens.is_empty() {
            self.raw_line(&format::print_tokens(&tokens));
        }
    }

    /// Writes FORMAT, as a `.5mat` file spells it, between bars.
    fn raw_line(&mut self, control: &str) {
        let control = control.replace('|', "\\x7c").replace('\n', "\\n");
        self.line(&format!("|{control}|"));
    }

    fn comment(&mut self, site: Span) {
        let attached = self.comments.take(site);
        // A comment waits beside the first line that its call gives, unless the call gave none.
        let unplaced = self
            .beside
            .take_if(|_| attached.beside.is_some() || !attached.above.is_empty());
        for line in unplaced.into_iter().chain(attached.above) {
            self.text.extend([line, "\n"]);
        }
        self.beside = attached.beside.or(self.beside);
    }

    fn line(&mut self, code: &str) {
        self.end_raw();
        self.text
            .extend([code, self.beside.take().unwrap_or_default(), "\n"]);
    }
}

fn argument_list(call: &Invocation) -> String {
    let arguments: Vec<_> = call.arguments.iter().map(ToString::to_string).collect();
    arguments.join(", ")
}
