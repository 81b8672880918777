//! The functions that every program has.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Length,
    Push,
    Pop,
    Ord,
    Chr,
    ReadLine,
    ReadCharacter,
}

impl Builtin {
    pub(crate) const ALL: [Builtin; 7] = [
        Builtin::Length,
        Builtin::Push,
        Builtin::Pop,
        Builtin::Ord,
        Builtin::Chr,
        Builtin::ReadLine,
        Builtin::ReadCharacter,
    ];

    pub(crate) fn named(name: &str) -> Option<Builtin> {
        Self::ALL.into_iter().find(|builtin| builtin.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        self.usage().split('(').next().unwrap_or_default()
    }

    /// A call of it, with a word for each argument.
    pub(crate) fn usage(self) -> &'static str {
        match self {
            Builtin::Length => "len(value)",
            Builtin::Push => "push(list, value)",
            Builtin::Pop => "pop(list)",
            Builtin::Ord => "ord(character)",
            Builtin::Chr => "chr(code)",
            Builtin::ReadLine => "read_line()",
            Builtin::ReadCharacter => "read_char()",
        }
    }

    pub(super) fn parameter_count(self) -> usize {
        match self {
            Builtin::ReadLine | Builtin::ReadCharacter => 0,
            Builtin::Length | Builtin::Pop | Builtin::Ord | Builtin::Chr => 1,
            Builtin::Push => 2,
        }
    }
}
