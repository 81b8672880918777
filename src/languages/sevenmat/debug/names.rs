//! What the files of a program declare outside their functions, for expressions that the user types.

use super::values::Value;
use crate::language::Request;
use crate::languages::sevenmat::check::{self, Literal, Symbol};
use crate::languages::sevenmat::files::Files;
use crate::languages::sevenmat::typed::{Program, VariableId};
use crate::source::{FileId, Span};

pub(super) enum Meaning {
    Global(VariableId),
    /// A constant, or a value of an enumeration.
    Fixed(Value),
}

/// Each name, with its declaration and its meaning, in source order.
pub(super) struct OuterNames<'a>(Vec<(&'a str, Span, Meaning)>);

impl<'a> OuterNames<'a> {
    /// A checked `program` has lost the names of its constants, so its files are checked again.
    pub(super) fn new(request: Request<'a>, program: &Program) -> Self {
        let checked = check::check(&Files::load(request, &mut Vec::new()), &mut Vec::new());
        let fixed = checked.declarations.iter().filter_map(|(&symbol, &span)| {
            let value = match symbol {
                Symbol::Constant(index) => match checked.constants[index].clone()? {
                    Literal::Integer(value) => Value::decimal(value),
                    Literal::Text(text) => Value::Text(text),
                    Literal::Enumerator(_) => return None,
                },
                Symbol::Enumerator(_, position) => {
                    let name = request.sources.text_at(span).to_owned();
                    Value::Enumerator { position, name }
                }
                _ => return None,
            };
            Some((span, Meaning::Fixed(value)))
        });
        let variables = program.variables.iter().enumerate();
        let globals = variables
            .filter(|(_, variable)| variable.owner.is_none())
            .map(|(index, global)| (global.span, Meaning::Global(VariableId(index))));
        let named = |(span, meaning)| (request.sources.text_at(span), span, meaning);
        let mut names = Vec::from_iter(fixed.chain(globals).map(named));
        names.sort_by_key(|name| name.1);
        OuterNames(names)
    }

    /// What `name` means in `file`, or failing that in any other.
    pub(super) fn find(&self, name: &str, file: FileId) -> Option<&Meaning> {
        let named = self.0.iter().filter(|known| known.0 == name);
        Some(&named.min_by_key(|known| known.1.file != file)?.2)
    }
}
