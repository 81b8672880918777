//! Random programs that are well typed and that end.
//!
//! A function calls earlier ones, and a recursive one calls any other such with a smaller `depth`. A
//! loop has a counter that nothing else changes. The few programs that still run long are dropped.
//! An operation that could fail is mostly made safe, by its own form or by a *guard*: a test around
//! its statement. Some programs leave a few of those out.

mod collection;
mod expression;
mod integer;
mod place;
mod selection;
mod statement;
mod text;

use std::rc::Rc;

use super::Analysed;
use super::evaluator::{Ending, Run, evaluate};
use crate::languages::sevenmat::check::type_name;
use crate::languages::sevenmat::typed::{
    Enumeration, EnumerationId, Field, Program, Structure, StructureId, Type,
};

/// The work, as the evaluator counts it, within which a case ends.
pub(crate) const WORK: usize = 60_000;

const TEXT: Type = Type::Text { limit: None };
/// A global that holds the first line of the input, which is empty.
const HIDDEN: &str = "empty";
/// What every program starts with.
const PRELUDE: &str = r#"import "std/heap";
import "std/list";
import "std/math";
const SMALL = 0b11 - 1;
const NAME = "n" + "é";
func swap<T>(ref T a, ref T b) { T kept = a; a = b; b = kept; }
func put<T>(ref T place, T value) -> T { T old = place; place = value; return old; }
test "is left out" { fail("a test ran"); }
"#;
const INPUT_LINES: &[&str] = &[
    "0",
    "1",
    "-1",
    "101",
    "0011",
    "-0",
    "",
    "7",
    "zZ",
    "a b",
    "é日🦀",
    "~a~}",
    "\x0C\x01",
    "x\ry",
    "\"\\",
    "-",
    "1 ",
    "11111111111111111111111111",
];

/// A program, its input, and what it must do.
pub(crate) struct Case {
    pub(crate) source: String,
    pub(crate) input: String,
    pub(crate) expected: Run,
}

/// The case of this seed.
pub(crate) fn case(seed: u64) -> Case {
    let mut random = Random(seed);
    loop {
        let source = Generator::new(Random(random.next())).program();
        let input = input(&mut random);
        let expected = evaluate(Analysed::new(&source).program(), &input, WORK);
        if expected.ending != Ending::Unfinished {
            return Case {
                source,
                input,
                expected,
            };
        }
    }
}

fn input(random: &mut Random) -> String {
    let mut input = String::from("\n");
    for _ in 0..random.pick(&[0, 3, 30, 30, 30]) {
        input += random.pick(INPUT_LINES);
        input += random.pick(&["\n", "\n", "\r\n"]);
    }
    input + random.pick(&["", "", "10", "end\r"])
}

/// SplitMix64, so that a seed gives the same case whatever the version of any crate.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    kind: Type,
    /// A loop's counter or a function's depth, which other statements may only read.
    is_counter: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    /// Those after `depth`, and whether each is `ref`.
    parameters: Vec<(Type, bool)>,
    result: Type,
    is_recursive: bool,
}

struct Generator {
    random: Random,
    /// It has structures and enumerations alone.
    types: Program,
    /// The few types that this program uses, so that its variables often meet.
    kinds: Vec<Type>,
    variables: Vec<Variable>,
    /// Those that have been written.
    functions: Vec<Function>,
    /// Those that are still to be written, last first.
    planned: Vec<Function>,
    /// The function being written.
    current: Option<Function>,
    /// The calls that the function being written may still make.
    calls_left: usize,
    guards: Vec<String>,
    takes_risks: bool,
    hides_constants: bool,
    loop_depth: usize,
    names: usize,
    indentation: usize,
    source: String,
}

impl Generator {
    fn new(mut random: Random) -> Generator {
        Generator {
            takes_risks: random.one_in(3),
            hides_constants: !random.one_in(3),
            random,
            types: Program::default(),
            kinds: Vec::new(),
            variables: Vec::new(),
            functions: Vec::new(),
            planned: Vec::new(),
            current: None,
            calls_left: 0,
            guards: Vec::new(),
            loop_depth: 0,
            names: 0,
            indentation: 0,
            source: PRELUDE.to_owned(),
        }
    }

    fn program(mut self) -> String {
        self.line(&format!("Str {HIDDEN} = read_line();"));
        self.choose_types();
        let functions = self.random.below(4);
        self.planned = (0..functions).map(|_| self.signature()).collect();
        for _ in 0..self.random.below(4) {
            self.global();
        }
        while let Some(function) = self.planned.pop() {
            self.function(function);
        }
        if self.random.one_in(3) {
            self.global();
        }
        self.main();
        self.source
    }

    fn line(&mut self, text: &str) {
        self.indentation -= usize::from(text.starts_with('}'));
        self.source += &format!("{}{text}\n", "    ".repeat(self.indentation));
        self.indentation += usize::from(text.ends_with('{'));
    }

    fn fresh(&mut self, letter: char) -> String {
        self.names += 1;
        format!("{letter}{}", self.names)
    }

    fn name_of(&self, kind: &Type) -> String {
        type_name(&self.types, kind)
    }

    fn any_kind(&mut self) -> Type {
        self.random.pick(&self.kinds)
    }

    /// Whether to leave out what keeps an operation from failing.
    fn risks_failure(&mut self) -> bool {
        self.takes_risks && self.random.one_in(12)
    }

    fn declare(&mut self, name: String, kind: Type, is_counter: bool) {
        self.variables.push(Variable {
            name,
            kind,
            is_counter,
        });
    }

    fn choose_types(&mut self) {
        for _ in 0..1 + self.random.below(3) {
            let any_radix = 2 + self.random.below(35) as u32;
            let radix = self.random.pick(&[2, 10, 10, 10, 16, 36, any_radix]);
            let digits = self.random.pick(&[1, 1, 2, 2, 3, 4, 5, 8, 9, 20, 33, 70]);
            let digits = self.random.one_in(2).then_some(digits);
            self.kinds.push(Type::Integer { radix, digits });
        }
        for _ in 0..self.random.below(3) {
            let limit = self.random.pick(&[None, None, Some(1), Some(3), Some(12)]);
            self.kinds.push(Type::Text { limit });
        }
        if self.random.one_in(2) {
            let kind = self.enumeration();
            self.kinds.push(kind);
        }
        let keys = self.kinds.clone();
        for _ in 0..self.random.below(6) {
            let kind = match self.random.below(4) {
                0 => self.structure(),
                3 => Type::Map {
                    key: Rc::new(self.random.pick(&keys)),
                    value: Rc::new(self.any_kind()),
                },
                shape => self.array(shape == 1),
            };
            self.kinds.push(kind);
        }
    }

    fn array(&mut self, is_list: bool) -> Type {
        let element = self.any_kind();
        let lengths: &[u32] = match element {
            Type::Array { .. } | Type::Structure(_) => &[1, 2, 3],
            _ => &[1, 2, 3, 3, 4, 10, 12, 104],
        };
        Type::Array {
            element: Rc::new(element),
            length: (!is_list).then(|| self.random.pick(lengths)),
        }
    }

    fn enumeration(&mut self) -> Type {
        let (name, count) = (self.fresh('e'), self.random.pick(&[1, 2, 3, 3, 4, 12]));
        let values: Vec<_> = (0..count).map(|_| self.fresh('E')).collect();
        self.line(&format!("enum {name} {{ {} }}", values.join(", ")));
        self.types.enumerations.push(Enumeration { name, values });
        Type::Enumeration(EnumerationId(self.types.enumerations.len() - 1))
    }

    fn structure(&mut self) -> Type {
        let name = self.fresh('s');
        self.line(&format!("struct {name} {{"));
        let mut fields = Vec::new();
        for _ in 0..self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 3, 5]) {
            let (name, kind) = (self.fresh('m'), self.any_kind());
            self.line(&format!("{} {name};", self.name_of(&kind)));
            fields.push(Field { name, kind });
        }
        self.line("}");
        self.types.structures.push(Structure { name, fields });
        Type::Structure(StructureId(self.types.structures.len() - 1))
    }

    fn global(&mut self) {
        let (name, kind) = (self.fresh('g'), self.any_kind());
        self.calls_left = 1;
        let value = self.value_for(&kind, 2);
        let head = format!("{} {name}", self.name_of(&kind));
        match std::mem::take(&mut self.guards).is_empty() && !self.random.one_in(4) {
            true => self.line(&format!("{head} = {value};")),
            false => self.line(&format!("{head};")),
        }
        self.declare(name, kind, false);
    }

    fn signature(&mut self) -> Function {
        Function {
            name: self.fresh('f'),
            parameters: (0..self.random.below(4))
                .map(|_| (self.any_kind(), self.random.one_in(4)))
                .collect(),
            result: match self.random.one_in(4) {
                true => Type::Nothing,
                false => self.any_kind(),
            },
            is_recursive: self.random.one_in(2),
        }
    }

    fn function(&mut self, function: Function) {
        let globals = self.variables.len();
        self.head(&function);
        self.current = Some(Function {
            is_recursive: false,
            ..function.clone()
        });
        self.calls_left = 3;
        if function.is_recursive {
            self.line("if (depth < 1) {");
            self.last_return(&function.result);
            self.line("}");
        }
        self.current = Some(function.clone());
        self.statements(4, 2);
        self.last_return(&function.result);
        self.line("}");
        self.variables.truncate(globals);
        self.current = None;
        self.functions.push(function);
    }

    fn head(&mut self, function: &Function) {
        let mut parameters = Vec::new();
        if function.is_recursive {
            parameters.push("Int depth".to_owned());
            self.declare("depth".to_owned(), expression::INTEGER, true);
        }
        for (kind, is_reference) in &function.parameters {
            let name = self.fresh('p');
            let mark = if *is_reference { "ref " } else { "" };
            parameters.push(format!("{mark}{} {name}", self.name_of(kind)));
            self.declare(name, kind.clone(), false);
        }
        let arrow = match &function.result {
            Type::Nothing => String::new(),
            result => format!(" -> {}", self.name_of(result)),
        };
        let parameters = parameters.join(", ");
        self.line(&format!("func {}({parameters}){arrow} {{", function.name));
    }

    fn main(&mut self) {
        self.line("func main() {");
        self.calls_left = 6;
        for _ in 0..1 + self.random.below(3) {
            self.declaration();
        }
        self.statements(8, 2);
        for variable in self.variables.clone() {
            self.show(&variable.name, &variable.kind);
        }
        self.line("}");
    }
}
