//! Finds, reads and changes places.

use super::value::{Value, position, zero};
use super::{Cause, Ending, Machine};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type, VariableId};

/// A variable, and the indexes, keys and field positions that lead into it.
pub(super) struct Place<'a> {
    variable: VariableId,
    /// Each step, with the expression that ends in it.
    path: Vec<(Value, &'a Expression)>,
}

/// What becomes of a key that a place names and its map lacks.
#[derive(Clone, Copy, PartialEq)]
enum Missing {
    Fails,
    IsAdded,
}

fn is_place(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Variable(_) => true,
        // A character of a string is a new string.
        ExpressionKind::Index(base, _) if matches!(base.result, Type::Text { .. }) => false,
        ExpressionKind::Index(base, _) | ExpressionKind::Field(base, _) => is_place(base),
        _ => false,
    }
}

impl Machine<'_> {
    /// Evaluates the indexes of a place, without looking at its variable.
    pub(super) fn place<'a>(&mut self, expression: &'a Expression) -> Result<Place<'a>, Ending> {
        let (mut place, step) = match &expression.kind {
            &ExpressionKind::Variable(variable) => {
                return Ok(Place {
                    variable,
                    path: Vec::new(),
                });
            }
            ExpressionKind::Index(base, index) => (self.place(base)?, self.value(index)?),
            ExpressionKind::Field(base, position) => {
                (self.place(base)?, Value::Integer((*position).into()))
            }
            _ => panic!("not a place"),
        };
        place.path.push((step, expression));
        Ok(place)
    }

    /// Gives `work` a value and what `indexes` gives. If the value is at a place, that is looked at last.
    pub(super) fn look_into<I, T>(
        &mut self,
        whole: &Expression,
        indexes: impl FnOnce(&mut Self) -> Result<I, Ending>,
        work: impl FnOnce(&mut Value, I) -> Result<T, Ending>,
    ) -> Result<T, Ending> {
        if !is_place(whole) {
            return work(&mut self.value(whole)?, indexes(self)?);
        }
        let (place, indexes) = (self.place(whole)?, indexes(self)?);
        work(self.find(&place, Missing::Fails)?, indexes)
    }

    /// The value at a place that is about to be changed. No key is added yet.
    pub(super) fn old_value(&mut self, place: &Place<'_>) -> Result<Value, Ending> {
        match self.find(place, Missing::Fails) {
            Err(Ending::Failed(Cause::MissingKey, _)) => {
                let before = self.variable(place.variable).clone();
                let value = self.slot(place).cloned();
                *self.variable(place.variable) = before;
                value
            }
            found => found.cloned(),
        }
    }

    /// Where a value is stored.
    pub(super) fn slot(&mut self, place: &Place<'_>) -> Result<&mut Value, Ending> {
        self.find(place, Missing::IsAdded)
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> &mut Value {
        let global = self.globals.get_mut(&variable);
        global.or(self.locals.get_mut(&variable)).unwrap()
    }

    fn find(&mut self, place: &Place<'_>, missing: Missing) -> Result<&mut Value, Ending> {
        let program = self.program;
        let mut slot = self.variable(place.variable);
        for (step, part) in &place.path {
            slot = match slot {
                Value::Map(entries) => {
                    let found = entries.iter().position(|entry| entry.0 == *step);
                    let index = found.unwrap_or(entries.len());
                    match (found, missing) {
                        (None, Missing::Fails) => {
                            return Err(Ending::Failed(Cause::MissingKey, part.span));
                        }
                        (None, Missing::IsAdded) => {
                            entries.push((step.clone(), zero(program, &part.result)))
                        }
                        (Some(_), _) => {}
                    }
                    &mut entries[index].1
                }
                _ => {
                    let position = position(step.integer(), slot.len(), part.span)?;
                    &mut slot.items()[position]
                }
            };
        }
        Ok(slot)
    }
}
