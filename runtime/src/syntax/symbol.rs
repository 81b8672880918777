//! The directives that FORMAT has.

use std::fmt;

/// Defines [`Symbol`] from rows of: name, character and meaning.
macro_rules! symbols {
    ($($name:ident $character:literal $meaning:literal;)*) => {
        /// Which directive a `~` introduces: every one that CLISP's FORMAT knows.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Symbol {
            $(#[doc = $meaning] $name,)*
        }

        impl Symbol {
            /// The directive that `character` names, in either case.
            pub fn from_character(character: char) -> Option<Symbol> {
                match character.to_ascii_lowercase() {
                    $($character => Some(Symbol::$name),)*
                    _ => None,
                }
            }

            /// The character that names the directive, in lower case.
            pub fn character(self) -> char {
                match self {
                    $(Symbol::$name => $character,)*
                }
            }
        }
    };
}

symbols! {
    Break '^' "`~^` leaves the innermost loop or justification, if its test holds.";
    Move '*' "`~*` moves the pointer.";
    Crash '?' "`~?` takes a control string from the arguments, none of which is one.";
    Call '/' "`~/name/` calls a function, which reads input.";
    Log '!' "`~!` adds to the log.";

    Loop '{' "`~{` opens a loop.";
    EndLoop '}' "`~}` closes a loop.";
    Conditional '[' "`~[` opens a choice between clauses.";
    EndConditional ']' "`~]` closes a choice.";
    Justify '<' "`~<` opens a justification, whose clauses are buffered and padded.";
    EndJustify '>' "`~>` closes a justification.";
    Case '(' "`~(` opens a case conversion.";
    EndCase ')' "`~)` closes a case conversion.";
    Separator ';' "`~;` separates two clauses.";

    Character 'c' "`~c` prints a character.";
    Aesthetic 'a' "`~a` prints an argument for people.";
    Standard 's' "`~s` prints an argument in Lisp syntax.";
    Write 'w' "`~w` prints an argument as `~s` does.";
    Decimal 'd' "`~d` prints an argument as a decimal integer.";
    Binary 'b' "`~b` prints an argument as a binary integer.";
    Octal 'o' "`~o` prints an argument as an octal integer.";
    Hexadecimal 'x' "`~x` prints an argument as a hexadecimal integer.";
    Radix 'r' "`~r` prints an argument as an integer in any radix.";
    Fixed 'f' "`~f` prints an argument as a number with a point.";
    Exponential 'e' "`~e` prints an argument as a number with an exponent.";
    General 'g' "`~g` prints an argument as `~f` or `~e` does.";
    Monetary '$' "`~$` prints an argument as a sum of money.";
    Plural 'p' "`~p` prints the plural ending for an argument.";

    Newline '%' "`~%` prints newlines.";
    FreshLine '&' "`~&` prints a newline unless the column is 0.";
    ElasticNewline '.' "`~.` prints a newline that absorbs the next.";
    Page '|' "`~|` prints form feeds.";
    Tilde '~' "`~~` prints tildes.";
    Tabulate 't' "`~t` prints spaces up to a column.";

    Continuation '\n' "A `~` before a line break joins two lines of the control string.";
    Indent 'i' "`~i` matters only to the pretty printer.";
    OptionalNewline '_' "`~_` matters only to the pretty printer.";
}

/// The symbols that open and close each kind of block.
const BRACKETS: [(Symbol, Symbol); 4] = [
    (Symbol::Case, Symbol::EndCase),
    (Symbol::Conditional, Symbol::EndConditional),
    (Symbol::Loop, Symbol::EndLoop),
    (Symbol::Justify, Symbol::EndJustify),
];

impl Symbol {
    /// The symbol that closes the block that this one opens.
    #[inline]
    pub fn closer(self) -> Option<Symbol> {
        Some(BRACKETS.iter().find(|pair| pair.0 == self)?.1)
    }

    /// The symbol that opens the block that this one closes.
    #[inline]
    pub fn opener(self) -> Option<Symbol> {
        Some(BRACKETS.iter().find(|pair| pair.1 == self)?.0)
    }

    /// Whether the directive consumes an argument and prints something for it.
    #[inline]
    pub fn prints_argument(self) -> bool {
        self.printing_parameters().is_some()
    }

    /// How many parameters the directive takes, if it [prints an argument](Self::prints_argument).
    #[inline]
    pub(crate) fn printing_parameters(self) -> Option<usize> {
        Some(match self {
            Symbol::Character | Symbol::Plural => 0,
            Symbol::Aesthetic | Symbol::Standard | Symbol::Write | Symbol::Monetary => 4,
            Symbol::Decimal | Symbol::Binary | Symbol::Octal | Symbol::Hexadecimal => 4,
            Symbol::Radix | Symbol::Fixed => 5,
            Symbol::Exponential | Symbol::General => 7,
            _ => return None,
        })
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Write::write_char(out, self.character())
    }
}
