//! Random 6MAT programs, as trees that can be written as source or run on the model.

use proptest::collection::vec;
use proptest::prelude::{Just, Strategy};
use proptest::sample::select;
use proptest::{option, prop_oneof};

use crate::languages::sixmat::value::Value;

/// Named as in the instructions that use them.
#[allow(clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug)]
pub(super) enum Comparison {
    EQ,
    NE,
    LT,
    LE,
    GT,
    GE,
}

type Body = Vec<Instruction>;

#[derive(Clone, Debug)]
pub(super) enum Instruction {
    Print(char),
    Copy(usize),
    PrintPeek(usize),
    /// With no count, `$R`.
    CopyTo(char, Option<usize>),
    CopyBackTo(char, usize),
    Skip(usize),
    Back(usize),
    Goto(isize),
    SkipTo(char, usize),
    BackTo(char, usize),
    BreakOnRead(Comparison, char),
    BreakOnRemaining(Comparison, usize),
    BreakUnlessText(String),
    Block(Body),
    Buffer(Body),
    Loop(Option<usize>, Body),
    IfPeek(Comparison, char, Body),
    GroupIfRemaining(usize, Body),
    CaseCharacter(Vec<(char, Body)>),
    CaseString(Vec<(String, Body)>),
}

/// Mostly two letters, so that tests often match; sometimes the first or the last character.
fn character() -> impl Strategy<Value = char> {
    prop_oneof![8 => select(&['a', 'b'][..]), 1 => select(&['\0', '~', '\\', char::MAX][..])]
}

pub(super) fn text(lengths: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    vec(character(), lengths).prop_map(String::from_iter)
}

fn comparison() -> impl Strategy<Value = Comparison> {
    select(
        &[
            Comparison::EQ,
            Comparison::NE,
            Comparison::LT,
            Comparison::LE,
            Comparison::GT,
            Comparison::GE,
        ][..],
    )
}

fn simple_instruction() -> impl Strategy<Value = Instruction> {
    let count = || 0..3usize;
    prop_oneof![
        4 => character().prop_map(Instruction::Print),
        2 => count().prop_map(Instruction::Copy),
        1 => count().prop_map(Instruction::PrintPeek),
        1 => (character(), option::of(count())).prop_map(|(wanted, count)| Instruction::CopyTo(wanted, count)),
        1 => (character(), count()).prop_map(|(wanted, count)| Instruction::CopyBackTo(wanted, count)),
        3 => count().prop_map(Instruction::Skip),
        2 => count().prop_map(Instruction::Back),
        2 => (-4..9isize).prop_map(Instruction::Goto),
        1 => (character(), count()).prop_map(|(wanted, count)| Instruction::SkipTo(wanted, count)),
        1 => (character(), count()).prop_map(|(wanted, count)| Instruction::BackTo(wanted, count)),
        2 => (comparison(), character()).prop_map(|(comparison, literal)| Instruction::BreakOnRead(comparison, literal)),
        1 => (comparison(), count()).prop_map(|(comparison, count)| Instruction::BreakOnRemaining(comparison, count)),
        1 => text(0..3).prop_map(Instruction::BreakUnlessText),
    ]
}

pub(super) fn program() -> impl Strategy<Value = Body> {
    let instruction = simple_instruction().prop_recursive(3, 24, 3, |inner| {
        let body = || vec(inner.clone(), 0..3);
        prop_oneof![
            body().prop_map(Instruction::Block),
            body().prop_map(Instruction::Buffer),
            (option::of(0..4usize), body())
                .prop_map(|(limit, body)| Instruction::Loop(limit, body)),
            (comparison(), character(), body()).prop_map(|(comparison, literal, body)| {
                Instruction::IfPeek(comparison, literal, body)
            }),
            (prop_oneof![0..5usize, Just(17)], body())
                .prop_map(|(count, body)| Instruction::GroupIfRemaining(count, body)),
            vec((character(), body()), 0..3).prop_map(Instruction::CaseCharacter),
            vec((text(0..4), body()), 0..3).prop_map(Instruction::CaseString),
        ]
    });
    vec(instruction, 1..4)
}

/// The source of `body`.
pub(super) fn source(body: &[Instruction]) -> String {
    body.iter()
        .map(|instruction| instruction.source() + " ")
        .collect()
}

fn clauses<Key>(clauses: &[(Key, Body)], literal: impl Fn(&Key) -> Value) -> String {
    clauses
        .iter()
        .map(|(key, body)| format!("{} {{ {}}} ", literal(key), source(body)))
        .collect()
}

impl Instruction {
    fn source(&self) -> String {
        let character = |character: &char| Value::Character(*character);
        let string = |text: &String| Value::String(text.as_str().into());
        let count_or = |count: &Option<usize>, other: &str| {
            count.map_or(other.to_owned(), |count| count.to_string())
        };
        let break_if = |comparison: &Comparison| format!("BR{comparison:?}").replace("NE", "NE!");
        match self {
            Instruction::Print(literal) => format!("PRINC {}", character(literal)),
            Instruction::Copy(count) => format!("COPY {count}"),
            Instruction::PrintPeek(count) => format!("PRINA ?{count}"),
            Instruction::CopyTo(wanted, count) => {
                format!("COPYC! {}, {}", character(wanted), count_or(count, "$R"))
            }
            Instruction::CopyBackTo(wanted, count) => {
                format!("COPYR! {}, {count}", character(wanted))
            }
            Instruction::Skip(count) => format!("SKIP {count}"),
            Instruction::Back(count) => format!("BACK {count}"),
            Instruction::Goto(position) => format!("GOTO {position}"),
            Instruction::SkipTo(wanted, count) => format!("SKIPC! {}, {count}", character(wanted)),
            Instruction::BackTo(wanted, count) => format!("BACKC! {}, {count}", character(wanted)),
            Instruction::BreakOnRead(comparison, literal) => {
                format!("{} $V, {}", break_if(comparison), character(literal))
            }
            Instruction::BreakOnRemaining(comparison, count) => {
                format!("{} $R, {count}", break_if(comparison))
            }
            Instruction::BreakUnlessText(text) => {
                format!("BRNE! ${}, {}", text.chars().count(), string(text))
            }
            Instruction::Block(body) => format!("{{ {}}}", source(body)),
            Instruction::Buffer(body) => format!("BUFFER {{ {}}}", source(body)),
            Instruction::Loop(limit, body) => {
                format!("LOOP {} {{ {}}}", count_or(limit, ""), source(body))
            }
            Instruction::IfPeek(comparison, literal, body) => format!(
                "IF{comparison:?}! {}, ?V {{ {}}}",
                character(literal),
                source(body)
            ),
            Instruction::GroupIfRemaining(count, body) => {
                format!("IFNR! {count} [ {}]", source(body))
            }
            Instruction::CaseCharacter(list) => format!("CASEV! {{ {}}}", clauses(list, character)),
            Instruction::CaseString(list) => format!("CASES! {{ {}}}", clauses(list, string)),
        }
    }
}
