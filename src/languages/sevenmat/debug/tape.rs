//! Reads variables back from the tape at a statement.

use super::values::Value;
use crate::languages::sevenmat::compilation::Compilation;
use crate::languages::sevenmat::ir::characters::{
    CHUNK, ELEMENT_END, GLOBALS, HEAP, PLAIN_END, TEXT_END, UNIT,
};
use crate::languages::sevenmat::ir::number::{self, Radix};
use crate::languages::sevenmat::ir::{Operand, Storage};
use crate::languages::sevenmat::layout::parts::{Parts, map, radix_of};
use crate::languages::sevenmat::typed::{Type, Variable, VariableId};
use crate::source::Span;

/// The most values that are read for one variable. Shared blocks can make a small heap hold far more.
pub(super) const MOST_VALUES: usize = 2_000_000;

/// Whether `statement` lies where a local can be seen. A loop's head can see its own variable.
pub(super) fn is_in_scope(local: &Variable, statement: Span) -> bool {
    let last = statement.range().end.saturating_sub(1);
    local.scope.file == statement.file
        && local.scope.range().contains(&last)
        && local.span.end <= statement.end
}

/// The variables that a statement can see.
pub(super) struct Scope<'a> {
    compilation: &'a Compilation,
    statement: Span,
    frame: Vec<&'a str>,
    globals: Vec<&'a str>,
    heap: &'a [char],
    parts: Parts<'a>,
    /// The state's function, since the instances of a function over any type share their text.
    function: usize,
    values_left: usize,
}

impl<'a> Scope<'a> {
    /// `text` and `cells` are the same tape.
    pub(super) fn new(
        compilation: &'a Compilation,
        text: &'a str,
        cells: &'a [char],
    ) -> Option<Scope<'a>> {
        let (state, rest) = compilation.state(text)?;
        let globals = rest
            .find(GLOBALS)
            .and_then(|start| compilation.machine.globals.split(&rest[start..]));
        Some(Scope {
            compilation,
            statement: compilation.lowered.program.site(state.origin?).statement,
            frame: compilation.machine.frames[state.function].split(rest)?,
            globals: globals.unwrap_or_default(),
            heap: cells
                .iter()
                .position(|&cell| cell == HEAP)
                .map_or(&[], |start| &cells[start + 1..]),
            parts: Parts::new(&compilation.checked.structures, compilation.lowered.strings),
            function: state.function,
            values_left: 0,
        })
    }

    /// The names that can be seen, the locals first, since those hide globals.
    pub(super) fn variables(&self) -> Vec<(&'a str, VariableId)> {
        let (
            Compilation {
                checked, lowered, ..
            },
            here,
        ) = (self.compilation, self.statement);
        let is_visible = |&(_, variable): &(usize, &Variable)| match variable.owner {
            None => variable.span.file == here.file,
            Some(owner) => {
                lowered.functions.get(&owner) == Some(&self.function) && is_in_scope(variable, here)
            }
        };
        let visible = checked.variables.iter().enumerate().filter(is_visible);
        let mut variables =
            Vec::from_iter(visible.map(|(id, variable)| (&variable.name[..], VariableId(id))));
        variables.sort_by_key(|&(_, id)| checked.variables[id.0].owner.is_none());
        variables
    }

    /// The value of the visible variable that has this name.
    pub(super) fn named(&mut self, name: &str) -> Option<Value> {
        let (_, id) = self
            .variables()
            .into_iter()
            .find(|variable| variable.0 == name)?;
        self.value(id, MOST_VALUES)
    }

    /// Lists are cut short once `most` values have been read.
    pub(super) fn value(&mut self, id: VariableId, most: usize) -> Option<Value> {
        let Compilation {
            checked,
            lowered,
            machine,
            ..
        } = self.compilation;
        let field = |part: &Operand| {
            let register = part.register()?;
            let is_global = lowered.program.info(register).storage == Storage::Global;
            let fields = if is_global {
                &self.globals
            } else {
                &self.frame
            };
            fields.get(*machine.fields.get(&register)?).copied()
        };
        let parts: Vec<&str> = lowered
            .variables
            .get(&id)?
            .iter()
            .map(field)
            .collect::<Option<_>>()?;
        self.values_left = most;
        self.decode(&checked.variables[id.0].kind, &parts)
    }

    fn decode(&mut self, kind: &Type, parts: &[&str]) -> Option<Value> {
        let checked = &self.compilation.checked;
        self.values_left = self.values_left.saturating_sub(1);
        Some(match *kind {
            Type::Integer { radix, digits } => {
                let cells = parts.first().filter(|cells| !cells.is_empty())?;
                Value::Integer {
                    value: radix_of(kind).read(cells),
                    radix,
                    digits,
                }
            }
            Type::Enumeration(id) => {
                let position = count(parts.first()?)?;
                Value::Enumerator {
                    position,
                    name: checked.enumerations[id.0].values.get(position)?.clone(),
                }
            }
            Type::Text { .. } => {
                let chunks = match parts {
                    [handle, length, _] => (0..count(length)? / CHUNK)
                        .map(|chunk| self.element(handle, chunk))
                        .collect::<Option<_>>()?,
                    _ => String::new(),
                };
                Value::Text(chunks + parts.last()?)
            }
            Type::Array { ref element, .. } => {
                let mut items = Vec::new();
                while items.len() < count(parts.get(1)?)? && self.values_left > 0 {
                    items.push(self.typed_element(element, parts[0], items.len())?);
                }
                Value::List(items)
            }
            Type::Map { ref key, ref value } => self.decode_map(key, value, parts)?,
            Type::Structure(id) => {
                let mut fields = Vec::new();
                for (position, field) in checked.structures[id.0].fields.iter().enumerate() {
                    let own = parts.get(self.parts.field(id, position))?;
                    fields.push((field.name.clone(), self.decode(&field.kind, own)?));
                }
                Value::Structure(fields)
            }
            Type::Flexible | Type::Nothing => return None,
        })
    }

    fn decode_map(&mut self, key: &Type, value: &Type, parts: &[&str]) -> Option<Value> {
        let mut entries = Vec::new();
        for position in 0..count(parts.get(map::USED)?)? {
            let element = self.element(parts[map::KEYS], position)?;
            let (next, cells) = element.trim_end_matches(TEXT_END).split_once(PLAIN_END)?;
            if next != map::REMOVED && self.values_left > 0 {
                let key = match key {
                    Type::Text { .. } => Value::Text(cells.split_once('+')?.1.to_owned()),
                    _ => self.decode(key, &[cells])?,
                };
                entries.push((
                    key,
                    self.typed_element(value, parts[map::VALUES], position)?,
                ));
            }
        }
        Some(Value::Map(entries))
    }

    fn typed_element(&mut self, kind: &Type, handle: &str, index: usize) -> Option<Value> {
        let (element, mut parts) = (self.element(handle, index)?, Vec::new());
        let mut rest = &element[..];
        for part in self.parts.of(kind).iter() {
            let (cells, after) = rest.split_once(part.class().end())?;
            parts.push(cells);
            rest = after;
        }
        self.decode(kind, &parts)
    }

    /// The cells of an element, as `routines/lists.7mat` lays them out.
    fn element(&self, handle: &str, index: usize) -> Option<String> {
        let (high, low) = handle.get(3..)?.split_once('/')?.0.split_once('+')?;
        let address = count(&format!("{low}{high}+"))? + index * 10usize.pow(low.len() as u32);
        let slot = self.heap.get(address.checked_mul(UNIT)? + 1..)?;
        Some(
            slot.iter()
                .take_while(|&&cell| cell != ELEMENT_END)
                .collect(),
        )
    }
}

/// A field that has not been written yet holds no number.
fn count(cells: &str) -> Option<usize> {
    usize::try_from(Radix::Decimal.read(cells))
        .ok()
        .filter(|_| number::split(cells).1 == "+")
}
