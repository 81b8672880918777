//! From a checked program to the intermediate form.
//!
//! Lists and long strings live on the heap, where copies share a block until one of them changes. So
//! an expression's value is either *owned*, and must be stored or released, or *borrowed* from a
//! variable that outlives it.

mod arithmetic;
mod builder;
mod calls;
mod conditions;
mod division;
mod expressions;
mod intrinsics;
mod lists;
mod maps;
mod places;
mod printing;
mod scaling;
mod statements;
mod strings;
mod usage;
mod values;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compilation::Mode;
use super::ir::{self, Action, BlockId, Exit, Operand, Register, Storage};
use super::layout::parts::{Parts, Strings};
use super::typed::{self, ExpressionKind, FunctionId, StatementKind, VariableId};
use crate::source::Span;
use builder::Builder;
use usage::Usage;

/// A program in the intermediate form, and what the later phases need to know of its source.
pub(super) struct Lowered {
    pub(super) program: ir::Program,
    pub(super) strings: Strings,
    /// Whether a text that is longer than a chunk may be indexed.
    pub(super) indexes_long_texts: bool,
    /// The parts of each of the user's variables.
    pub(super) variables: FxHashMap<VariableId, Vec<Operand>>,
    pub(super) functions: FxHashMap<FunctionId, ir::FunctionId>,
    pub(super) counting: Counting,
}

/// The library's functions that count the handles to a block, if the program can have any.
#[derive(Clone, Copy, Default)]
pub(super) struct Counting {
    pub(super) share: Option<ir::FunctionId>,
    pub(super) release: Option<ir::FunctionId>,
}

/// Why a program cannot be lowered, and where.
pub(super) enum Refusal {
    TooManyParts(Span),
    TooMuchCode(Span),
}

/// Lowers what `main` reaches. For the debugger, every statement pauses and every variable is kept.
/// The result may have at most `budget` operands.
pub(super) fn lower(
    (checked, main): (&typed::Program, FunctionId),
    library: &typed::Program,
    mode: Mode,
    budget: usize,
) -> Result<Lowered, Refusal> {
    let usage = Usage::of(checked, Some(main));
    if let Some(span) = usage.too_many_parts {
        return Err(Refusal::TooManyParts(span));
    }
    let strings = usage.strings;
    let names = library.functions.iter().enumerate();
    let mut lowering = Lowering {
        unit: Unit::new(checked, usage, strings),
        other: Unit::new(library, Usage::of(library, None), Strings::Bare),
        library_names: names
            .map(|(id, function)| (&function.name[..], FunctionId(id)))
            .collect(),
        code: Builder::new(budget),
        is_debugged: mode == Mode::Debugged,
        is_fast: mode == Mode::Fast,
        divisions_left: if mode == Mode::Fast {
            division::MOST_DIVISIONS
        } else {
            0
        },
        has_nested_lists: false,
        counting: Counting::default(),
        owners: FxHashSet::default(),
        cleanups: Vec::new(),
        loops: Vec::new(),
        references: Vec::new(),
    };
    lowering.entry(main);
    lowering.queued_functions();
    // The library comes last, because it leaves out what the user's functions have no need of.
    lowering.swap_units();
    lowering.queued_functions();
    lowering.swap_units();
    match lowering.code.overflow {
        Some(span) => Err(Refusal::TooMuchCode(span)),
        None => Ok(Lowered {
            program: lowering.code.program,
            strings,
            indexes_long_texts: strings == Strings::Flat && lowering.unit.usage.indexes_strings,
            variables: lowering.unit.variables,
            functions: lowering.unit.functions,
            counting: lowering.counting,
        }),
    }
}

/// The user's program, or the run-time library.
struct Unit<'a> {
    checked: &'a typed::Program,
    parts: Parts<'a>,
    usage: Usage,
    variables: FxHashMap<VariableId, Vec<Operand>>,
    functions: FxHashMap<FunctionId, ir::FunctionId>,
    /// The functions that are called, and not lowered yet.
    queue: Vec<FunctionId>,
}

impl<'a> Unit<'a> {
    fn new(checked: &'a typed::Program, usage: Usage, strings: Strings) -> Self {
        Unit {
            checked,
            parts: Parts::new(&checked.structures, strings),
            usage,
            variables: FxHashMap::default(),
            functions: FxHashMap::default(),
            queue: Vec::new(),
        }
    }

    fn is_library(&self) -> bool {
        self.parts.strings == Strings::Bare
    }

    /// The number that a function has, or will have once it is lowered.
    fn function(&mut self, id: FunctionId, program: &mut ir::Program) -> ir::FunctionId {
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        let function = &self.checked.functions[id.0];
        let variables = function
            .parameters
            .iter()
            .map(|id| &self.checked.variables[id.0]);
        let references = variables.filter(|variable| variable.is_reference);
        let mut results = Vec::new();
        for kind in [&function.result]
            .into_iter()
            .chain(references.map(|variable| &variable.kind))
        {
            results.extend(self.parts.of(kind).iter().map(|part| part.class()));
        }
        program.functions.push(ir::Function {
            name: function.name.clone(),
            results,
            is_library: self.is_library(),
            ..ir::Function::default()
        });
        self.queue.push(id);
        self.functions.insert(id, program.functions.len() - 1);
        program.functions.len() - 1
    }
}

struct Lowering<'a> {
    /// The unit whose code is being lowered.
    unit: Unit<'a>,
    other: Unit<'a>,
    library_names: FxHashMap<&'a str, FunctionId>,
    code: Builder,
    is_debugged: bool,
    /// Whether speed matters more than size.
    is_fast: bool,
    divisions_left: usize,
    /// Whether any list has elements that hold handles.
    has_nested_lists: bool,
    counting: Counting,
    /// The registers of variables that own the handles in them.
    owners: FxHashSet<Register>,
    /// What must be done on leaving the open blocks, outermost first.
    cleanups: Vec<Action>,
    loops: Vec<Loop>,
    /// The parts of the `ref` parameters, which the function gives back after its result.
    references: Vec<Operand>,
}

/// Where `continue` and `break` go, and how many cleanups they leave undone.
#[derive(Clone, Copy)]
struct Loop {
    next: BlockId,
    end: BlockId,
    cleanups: usize,
}

impl Lowering<'_> {
    fn swap_units(&mut self) {
        std::mem::swap(&mut self.unit, &mut self.other);
    }

    fn entry(&mut self, main: FunctionId) {
        self.code.program.functions.push(ir::Function::default());
        self.swap_units();
        self.initialise_globals();
        self.swap_units();
        self.initialise_globals();
        self.code
            .begin_statement(self.unit.checked.functions[main.0].name_span);
        let main = self.unit.function(main, &mut self.code.program);
        self.code.call_function(main, Vec::new());
        self.code.finish(ir::Program::ENTRY, Vec::new());
    }

    /// The globals that start with a literal before any code can look get no zero first.
    fn initialise_globals(&mut self) {
        let checked = self.unit.checked;
        let mut rest = &checked.initialisers[..];
        while let [first, later @ ..] = rest
            && (!self.is_debugged || self.unit.is_library())
            && let StatementKind::Assign(place, value) = &first.kind
            && let ExpressionKind::Variable(variable) = place.kind
            && self
                .unit
                .usage
                .is_literal(value, |id| self.unit.variables.contains_key(&id))
        {
            self.begin_statement(first.span, false);
            let value = self.owned(value);
            self.declare(variable, value);
            rest = later;
        }
        let assigned = FxHashSet::from_iter(rest.iter().filter_map(walk::changed_variable));
        for (id, variable) in checked.variables.iter().enumerate() {
            let id = VariableId(id);
            if variable.owner.is_none() && !self.unit.variables.contains_key(&id) {
                self.unit.usage.changed.extend(assigned.get(&id));
                self.begin_statement(variable.span, false);
                let zero = self.zero(&variable.kind);
                self.declare(id, zero);
            }
        }
        self.cleanups.clear();
        rest.iter().for_each(|statement| self.statement(statement));
    }

    fn queued_functions(&mut self) {
        while let Some(id) = self.unit.queue.pop() {
            self.function(id);
        }
    }

    fn function(&mut self, id: FunctionId) {
        let (checked, mut parameters) = (self.unit.checked, Vec::new());
        let function = &checked.functions[id.0];
        self.begin_statement(function.name_span, false);
        for &parameter in &function.parameters {
            let variable = &checked.variables[parameter.0];
            let registers = self.add_variable(parameter);
            let parts = values::operands(&registers);
            if variable.is_reference || self.unit.usage.changed.contains(&parameter) {
                self.owners.extend(&registers);
            }
            if variable.is_reference {
                self.references.extend(parts);
            } else if self.unit.usage.changed.contains(&parameter) {
                let releases = self.releases(&variable.kind, &parts);
                self.cleanups.extend(releases);
            }
            parameters.extend(registers);
        }
        function
            .body
            .iter()
            .for_each(|statement| self.statement(statement));
        if function.result == typed::Type::Nothing {
            self.leave_function(Vec::new());
        }
        self.code.exit(Exit::Halt);
        self.cleanups.clear();
        self.references.clear();
        self.code.finish(self.unit.functions[&id], parameters);
    }

    fn add_variable(&mut self, id: VariableId) -> Vec<Register> {
        let variable = &self.unit.checked.variables[id.0];
        let storage = match variable.owner {
            None => Storage::Global,
            Some(_) if self.is_debugged && !self.unit.is_library() => Storage::Pinned,
            Some(_) => Storage::Local,
        };
        let parts = self.unit.parts.of(&variable.kind);
        let add = |part: &super::layout::parts::Part| {
            self.code.program.add_register(part.class(), storage)
        };
        let registers = Vec::from_iter(parts.iter().map(add));
        self.unit.variables.insert(id, values::operands(&registers));
        registers
    }

    /// Gives a variable its first value, which is owned. One that never changes may need no register.
    fn declare(&mut self, id: VariableId, parts: Vec<Operand>) {
        let is_short = |part: &Operand| part.constant().is_some_and(|cells| cells.len() < 200);
        if !self.is_debugged && !self.unit.usage.changed.contains(&id) && parts.iter().all(is_short)
        {
            self.unit.variables.insert(id, parts);
            return;
        }
        let registers = self.add_variable(id);
        self.code.copy_all(&registers, parts);
        self.owners.extend(&registers);
        let kind = &self.unit.checked.variables[id.0].kind;
        let releases = self.releases(kind, &values::operands(&registers));
        self.cleanups.extend(releases);
    }

    fn begin_statement(&mut self, span: Span, pauses: bool) {
        if !self.unit.is_library() {
            self.code.begin_statement(span);
            if pauses && self.is_debugged {
                self.code.push(Action::Pause);
            }
        }
    }
}
