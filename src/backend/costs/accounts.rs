//! The functions and lines that costs are charged to.

use std::ops::AddAssign;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::language::costs::{Cost, Costs};
use crate::language::editor::{Symbol, WordKind};
use crate::language::{Language, Request};
use crate::source::{FileId, Span};

/// A line's text is cut to this many characters.
const LONGEST_NAME: usize = 72;

/// The number of a function or a line.
pub(super) type AccountId = usize;

/// A function by its name, or a line by its text. Code of no function or line has no span.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Account {
    Function(Option<Span>),
    Line(Option<Span>),
}

/// What is counted exactly, and what a share is worked out from: characters, time or directives.
#[derive(Clone, Copy, Default)]
pub(super) struct Charge {
    pub(super) count: u64,
    pub(super) work: f64,
}

impl AddAssign for Charge {
    fn add_assign(&mut self, other: Charge) {
        self.count += other.count;
        self.work += other.work;
    }
}

/// The charges so far, by account.
#[derive(Clone, Default)]
pub(super) struct Tally(Vec<Charge>);

impl Tally {
    pub(super) fn add(&mut self, account: AccountId, charge: Charge) {
        if account >= self.0.len() {
            self.0.resize(account + 1, Charge::default());
        }
        self.0[account] += charge;
    }
}

/// The accounts of one program, each opened when it is first needed.
pub(crate) struct Accounts<'a> {
    language: &'a dyn Language,
    request: Request<'a>,
    opened: IndexSet<Account, FxBuildHasher>,
    by_place: FxHashMap<Option<Span>, [AccountId; 2]>,
    /// The functions, macros and outer blocks of each file, in source order.
    functions: FxHashMap<FileId, Vec<Symbol>>,
}

impl<'a> Accounts<'a> {
    /// Those of the line and the function that pay for code which has no place.
    pub(super) const SHARED: [AccountId; 2] = [0, 1];

    pub(crate) fn new(language: &'a dyn Language, request: Request<'a>) -> Accounts<'a> {
        Accounts {
            language,
            request,
            opened: IndexSet::from_iter([Account::Line(None), Account::Function(None)]),
            by_place: FxHashMap::from_iter([(None, Self::SHARED)]),
            functions: FxHashMap::default(),
        }
    }

    /// The accounts of the line and of the function that `place` starts in.
    pub(super) fn of(&mut self, place: Option<Span>) -> [AccountId; 2] {
        if let Some(&known) = self.by_place.get(&place) {
            return known;
        }
        let line = Account::Line(place.and_then(|place| self.line_at(place)));
        let function = Account::Function(place.and_then(|place| self.function_at(place)));
        let accounts = [line, function].map(|account| self.opened.insert_full(account).0);
        self.by_place.insert(place, accounts);
        accounts
    }

    /// The line without its indentation.
    fn line_at(&self, place: Span) -> Option<Span> {
        let file = self.request.sources.file(place.file);
        let line = file.line_range(file.position(place.range().start).line)?;
        let start = line.end - file.text[line.clone()].trim_start().len();
        Some(Span::new(place.file, start..line.end))
    }

    fn function_at(&mut self, place: Span) -> Option<Span> {
        let functions = self.functions.entry(place.file).or_insert_with(|| {
            let request = Request {
                file: place.file,
                ..self.request
            };
            let mut symbols = self.language.analyze(request).symbols();
            symbols.retain(|symbol| matches!(symbol.kind, WordKind::Function | WordKind::Keyword));
            symbols
        });
        let started = functions.partition_point(|function| function.span.start <= place.start);
        let mut around = functions[..started].iter().rev();
        Some(
            around
                .find(|function| place.start < function.span.end)?
                .name_span,
        )
    }

    /// The accounts that have been charged, by count and then by share.
    pub(super) fn costs(&self, tally: &Tally, total: u64) -> Costs {
        let charged = || {
            self.opened
                .iter()
                .zip(&tally.0)
                .filter(|(_, charge)| charge.count > 0)
        };
        let lines = charged().filter(|(account, _)| matches!(account, Account::Line(_)));
        let all_work = lines
            .map(|(_, charge)| charge.work)
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        let (mut functions, mut lines) = (Vec::new(), Vec::new());
        for (&account, charge) in charged() {
            let (list, span, nameless) = match account {
                Account::Function(span) => (&mut functions, span, "(no function)"),
                Account::Line(span) => (&mut lines, span, "(no line)"),
            };
            list.push(Cost {
                name: span.map_or(nameless.to_owned(), |span| self.name(span)),
                span,
                count: charge.count,
                share: charge.work / all_work,
            });
        }
        for list in [&mut functions, &mut lines] {
            list.sort_by(|a, b| {
                (b.count.cmp(&a.count))
                    .then(b.share.total_cmp(&a.share))
                    .then(a.span.cmp(&b.span))
            });
        }
        Costs {
            total,
            is_estimate: false,
            functions,
            lines,
        }
    }

    fn name(&self, span: Span) -> String {
        let text = self.request.sources.text_at(span).trim_end();
        match text.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        }
    }
}
