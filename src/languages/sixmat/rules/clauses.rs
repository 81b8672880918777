//! Which helper expands the clauses of a rule that does not name one.

use super::{Instruction, Rule, Rules, built_in};
use crate::languages::sixmat::syntax::Bracket;
use crate::languages::sixmat::value::Value;

/// The instruction that each clause of a list becomes a call of.
#[derive(Clone, Copy)]
pub(crate) struct ClauseHelper<'a> {
    pub(crate) instruction: &'a Instruction,
    /// Whether the clause's number, from 0, is passed before its key.
    pub(crate) takes_number: bool,
}

impl ClauseHelper<'_> {
    /// A helper that is given just the key and the body.
    pub(crate) fn new(instruction: &Instruction) -> ClauseHelper<'_> {
        ClauseHelper {
            instruction,
            takes_number: false,
        }
    }
}

/// The two starts of a name that make a rule's body a list of clauses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ClauseFamily {
    Case,
    Just,
}

impl Rule {
    /// The family that the rule's name puts it in, if it takes a block or a group.
    pub(crate) fn clause_family(&self) -> Option<ClauseFamily> {
        let body = self.patterns.body.as_ref()?;
        match self.name.get(..4)? {
            _ if body.brackets == [Bracket::Raw] => None,
            "CASE" => Some(ClauseFamily::Case),
            "JUST" => Some(ClauseFamily::Just),
            _ => None,
        }
    }

    /// The helper that the body's pattern names, as `{#ITEM...}` does.
    pub(crate) fn named_helper(&self) -> Option<&str> {
        self.patterns.body.as_ref()?.clause_rule.as_deref()
    }
}

impl Rules {
    /// The user's own `#CASE` or `#JUST`.
    pub(crate) fn own_helper(&self, family: ClauseFamily) -> Option<ClauseHelper<'_>> {
        let name = match family {
            ClauseFamily::Case => "#CASE",
            ClauseFamily::Just => "#JUST",
        };
        let instruction = self.user.get(name)?;
        // A helper that a pattern names, as in a copy of `instructions.g`, expects no number.
        let mut rules = self
            .user
            .values()
            .flat_map(|instruction| &instruction.rules);
        Some(ClauseHelper {
            instruction,
            takes_number: !rules.any(|rule| rule.named_helper() == Some(name)),
        })
    }
}

impl ClauseFamily {
    /// The built-in helper for a list whose first clause has `key`.
    pub(crate) fn built_in_helper(self, key: Option<&Value>) -> Option<ClauseHelper<'static>> {
        let name = match (self, key) {
            (ClauseFamily::Just, _) => "#JUST",
            (_, Some(Value::String(_))) => "#CASES",
            (_, Some(Value::Integer(_) | Value::Default)) => "#CASER",
            _ => "#CASEV",
        };
        built_in::find(name).map(ClauseHelper::new)
    }
}
