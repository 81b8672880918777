//! What each directive prints, which `sixmat-format` defines, for the values that 5MAT has.

pub(crate) use sixmat_format::semantics::{characters, layout, printed};

use sixmat_format::semantics::item::{Item, List};

pub(crate) mod value {
    pub(crate) use sixmat_format::semantics::scalar::{Scalar as Value, breaks};
}

pub(crate) mod printing {
    use sixmat_format::ErrorKind;
    pub(crate) use sixmat_format::printing::MAX_PARAMETERS;

    use super::printed::Printed;
    use super::value::Value;
    use super::{Item, Tape};
    use crate::syntax::Directive;

    /// Prints `argument` as `directive` does. `tape` is what [`Value::Other`] stands for.
    pub(crate) fn print_argument(
        printed: &mut Printed,
        directive: &Directive,
        parameters: [Value; MAX_PARAMETERS],
        argument: Value,
        tape: &[char],
    ) -> Result<(), ErrorKind> {
        let argument = match argument {
            Value::Nil => Item::Nil,
            Value::Integer(integer) => Item::Integer(integer),
            Value::Character(character) => Item::Character(character),
            Value::Other => Tape::item(tape),
        };
        sixmat_format::printing::print_argument(printed, directive, &parameters, argument)
    }
}

/// The only lists of arguments that a lifetime has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tape<'a> {
    pub(crate) characters: &'a [char],
    /// Whether this is the top level, whose one argument is the list of the characters.
    pub(crate) is_whole: bool,
}

impl<'a> Tape<'a> {
    fn item(characters: &'a [char]) -> Item<'a, Self> {
        if characters.is_empty() {
            Item::Nil
        } else {
            Item::List(Tape {
                characters,
                is_whole: false,
            })
        }
    }
}

impl<'a> List<'a> for Tape<'a> {
    const EMPTY: Self = Tape {
        characters: &[],
        is_whole: false,
    };
    const IS_GENERAL: bool = false;

    #[inline]
    fn length(self) -> usize {
        if self.is_whole {
            1
        } else {
            self.characters.len()
        }
    }

    #[inline]
    fn get(self, index: usize) -> Item<'a, Self> {
        if self.is_whole {
            Tape::item(self.characters)
        } else {
            Item::Character(self.characters[index])
        }
    }
}
