//! The directives that FORMAT has, each described once: for the parser, the warnings and the manual.
//!
//! A match that must know every directive has no wildcard, so that a new row here does not compile
//! until each has an arm for it. The patterns at the end of this file keep such matches short.

use std::fmt;

use super::definition::ParameterKind::{Any, Character, Integer};
use super::definition::{Definition, Parameters, does};

/// Defines [`Symbol`] from rows of: name, character and definition.
macro_rules! symbols {
    ($($name:ident $character:literal $definition:expr;)*) => {
        /// Which directive a `~` introduces: every one that CLISP's FORMAT knows.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Symbol {
            $(#[doc = concat!("The directive `", stringify!($character), "`.")] $name,)*
        }

        impl Symbol {
            /// Every directive, in the manual's order.
            pub const ALL: &[Symbol] = &[$(Symbol::$name),*];

            /// The directive that `character` names, in either case.
            #[inline]
            pub fn from_character(character: char) -> Option<Symbol> {
                match character.to_ascii_lowercase() {
                    $($character => Some(Symbol::$name),)*
                    _ => None,
                }
            }

            /// The character that names the directive, in lower case.
            #[inline]
            pub fn character(self) -> char {
                match self {
                    $(Symbol::$name => $character,)*
                }
            }

            /// What the directive takes, and what it does.
            #[inline]
            pub fn definition(self) -> &'static Definition {
                static DEFINITIONS: [Definition; Symbol::ALL.len()] = [$($definition),*];
                &DEFINITIONS[self as usize]
            }
        }
    };
}

const COUNT: Parameters = &[("count", Integer)];
const FIELD: Parameters = &[
    ("width", Integer),
    ("step", Integer),
    ("padding", Integer),
    ("fill", Character),
];
const RADIX: Parameters = &[
    ("radix", Integer),
    ("width", Integer),
    ("fill", Character),
    ("separator", Character),
    ("group", Integer),
];
const EXPONENT: Parameters = &[
    ("width", Integer),
    ("places", Integer),
    ("exponent digits", Integer),
    ("scale", Integer),
    ("overflow", Character),
    ("fill", Character),
    ("marker", Character),
];

const SIGNED: &str = "with a sign even if it is positive";
const GROUPED: &str = "with separators between groups of digits";
const ONLY_PADS: &str = "No argument is ever a number, so it prints the next as `~a` does, padded on the left to its first parameter.";

const fn object(meaning: &'static str) -> Definition {
    does(meaning)
        .takes(FIELD)
        .colon("with NIL as `()`")
        .at("padded on the left")
}

const fn integer(meaning: &'static str) -> Definition {
    does(meaning)
        .takes(RADIX.split_at(1).1)
        .colon(GROUPED)
        .at(SIGNED)
        .on_a_tape(ONLY_PADS)
}

const fn float(meaning: &'static str, parameters: Parameters) -> Definition {
    does(meaning)
        .takes(parameters)
        .at(SIGNED)
        .on_a_tape(ONLY_PADS)
}

symbols! {
    Aesthetic 'a' object("prints an argument for people")
        .remark("It adds the least padding, and then more, a step at a time, until the width is reached. The padding goes on the right.")
        .on_a_tape("The whole tape prints as `(a b c)`, and the empty tape as `NIL`.")
        .example("~6a|", &["ada"], "ada   |");
    Standard 's' object("prints an argument in Lisp syntax")
        .remark("A character beyond ASCII is named, as in `#\\LATIN_SMALL_LETTER_E_WITH_ACUTE`.")
        .example("~s", &["(1 \"b\" #\\c)"], "(1 \"b\" #\\c)");
    Write 'w' does("prints an argument as `~s` does").takes(FIELD).at("padded on the left");
    Character 'c' does("prints a character")
        .forms(&[
            (0, "@", "prints a character in Lisp syntax, such as `#\\a`"),
            (0, ":", "prints a character, or its name if it is a space or cannot be seen"),
            (0, ":@", "prints a character as `~:c` does"),
        ])
        .example("~:c", &["#\\Space"], "Space");

    Decimal 'd' integer("prints an integer in decimal")
        .remark("The padding goes on the left. By default a comma separates groups of three. Anything but an integer is printed as by `~a`.")
        .example("~:d", &["1048576"], "1,048,576");
    Binary 'b' integer("prints an integer in binary").example("~8,'0b", &["5"], "00000101");
    Octal 'o' integer("prints an integer in octal").example("~o", &["493"], "755");
    Hexadecimal 'x' integer("prints an integer in hexadecimal").example("~4,'0x", &["255"], "00FF");
    Radix 'r' does("prints an integer in English words")
        .takes(RADIX)
        .forms(&[
            (0, ":", "prints an integer as an English ordinal, such as `third`"),
            (0, "@", "prints an integer from 1 to 3,999 in Roman numerals"),
            (0, ":@", "prints an integer from 1 to 4,999 in old Roman numerals, such as `IIII`"),
            (1, "", "prints an integer in a radix from 2 to 36"),
        ])
        .colon(GROUPED)
        .at(SIGNED)
        .on_a_tape("No argument is ever a number. With a radix it prints the next as `~a` does, and with none it crashes.")
        .example("~r, ~:r, ~@r", &["42", "3", "1987"], "forty-two, third, MCMLXXXVII");
    Plural 'p' does("prints `s` unless the argument is 1")
        .forms(&[(0, "@", "prints `y` if the argument is 1, and otherwise `ies`")])
        .colon("reading the previous argument again")
        .example("~d file~:p", &["3"], "3 files");

    Fixed 'f' float("prints a number with a decimal point", &[("width", Integer), ("places", Integer), ("scale", Integer), ("overflow", Character), ("fill", Character)])
        .remark("With no places given, it prints as many as fit the width, or as the number needs. The number is first multiplied by ten to the scale. If it cannot fit, the overflow character fills the width.")
        .example("~,2f", &["2/3"], "0.67");
    Exponential 'e' float("prints a number with an exponent", EXPONENT)
        .remark("The scale, 1 by default, is the number of digits before the point. The marker stands for the `E`.")
        .example("~,2e", &["31415.9"], "3.14E+4");
    General 'g' float("prints a number as `~f` does, or as `~e` does if it is very large or small", EXPONENT)
        .example("~,2g", &["0.00042"], "4.20E-4");
    Monetary '$' float("prints a number as money, to two places by default", &[("places", Integer), ("whole digits", Integer), ("width", Integer), ("fill", Character)])
        .colon("with the sign before the padding")
        .remark("Zeros make up the whole digits, of which there is one by default.")
        .example("~$", &["4.5"], "4.50");

    Newline '%' does("prints a newline").takes(COUNT);
    FreshLine '&' does("prints a newline unless the column is 0").takes(COUNT).remark("With a count, one fewer than that follow in any case.");
    ElasticNewline '.' does("prints a newline that absorbs one that comes straight after it").takes(COUNT);
    Page '|' does("prints a form feed").takes(COUNT).on_a_tape("Only what follows a tape's last form feed is output.");
    Tilde '~' does("prints a tilde").takes(COUNT);
    Tabulate 't' does("prints spaces up to a column, or past it by a multiple of the step")
        .takes(&[("column", Integer), ("step", Integer)])
        .forms(&[(0, "@", "prints that many columns of spaces, and then more up to a multiple of the step")])
        .remark("Both are 1 by default. Columns count from 0, and a printed tab moves to the next multiple of 8.")
        .example("ab~6tc", &[], "ab    c");
    Continuation '\n' does("skips the line break, and the white space after it")
        .forms(&[
            (0, ":", "skips the line break, and keeps the white space after it"),
            (0, "@", "keeps the line break, and skips the white space after it"),
        ]);

    Loop '{' does("takes a list, and repeats the body on its elements until they are used up")
        .takes(&[("most turns", Integer)])
        .forms(&[
            (0, ":", "takes a list of lists, and runs the body on the elements of each"),
            (0, "@", "repeats the body until the remaining arguments are used up"),
            (0, ":@", "runs the body on the elements of each remaining argument"),
        ])
        .remark("A turn of `~{` cannot move back past where it began, and `~@*` counts from there; in `~@{` all the arguments stay in reach. An empty body is taken from the arguments, as a string. A loop that can never end is an error.")
        .on_a_tape("The only list is the tape, so a turn of `~:{` crashes if it reads. An empty body crashes as soon as a turn begins.")
        .example("~{~a~^, ~}", &["(1 2 3)"], "1, 2, 3");
    EndLoop '}' does("ends a loop").colon("running its first turn even if no argument is left");
    Break '^' does("breaks if no argument is left")
        .takes(&[("a", Any), ("b", Any), ("c", Any)])
        .forms(&[
            (0, ":", "ends a whole `~:{` if its last list has been reached"),
            (1, "", "breaks if a is 0"),
            (2, "", "breaks if a = b"),
            (3, "", "breaks if a ≤ b ≤ c, for integers or characters"),
        ])
        .colon("ending a whole `~:{` and not just one turn")
        .remark("A break leaves the nearest `~{` or `~<`, or else the control string, and passes through `~[` and `~(`. An integer and a character never compare. Each `v` is consumed, break or not.");
    Conditional '[' does("takes an integer, and runs the clause with that number, counted from 0")
        .takes(&[("number", Integer)])
        .forms(&[
            (1, "", "runs the clause with that number, counted from 0"),
            (0, ":", "takes an argument, and runs the first clause if it is NIL, or else the second"),
            (0, "@", "skips the next argument if it is NIL, or else runs the clause, which can still read it"),
        ])
        .on_a_tape("No argument is ever a number, so it needs a parameter or a modifier. The empty tape is NIL.")
        .example("~[none~;one~:;many~]", &["7"], "many");
    EndConditional ']' does("ends a choice");
    Justify '<' does("spreads its clauses over a field, or puts a lone one on the right")
        .takes(FIELD)
        .colon("with padding before the first")
        .at("with padding after the last")
        .remark("A break drops its clause and all later ones; with none left, the width is still filled. Closed by `~:>`, it does the same, but takes no parameters.")
        .example("~10<left~;~a~>", &["42"], "left    42");
    EndJustify '>' does("ends a justification");
    Separator ';' does("separates two clauses")
        .takes(&[("spare columns", Integer), ("line width", Integer)])
        .forms(&[(0, ":", "in `~[`, starts the clause for every other number; in `~<`, ends a first clause that is printed only if the field would overflow the line")])
        .remark("They matter only to that `~:;` of a `~<`. By default no columns are spare, and the line has 72.");
    Case '(' does("converts what it encloses to lower case")
        .forms(&[
            (0, ":", "capitalises each word that it encloses"),
            (0, "@", "capitalises the first word that it encloses"),
            (0, ":@", "converts what it encloses to upper case"),
        ])
        .remark("One character maps to one, by Unicode 3.2, so `ß` stays. What was printed before a break is converted and kept.")
        .example("~@(~r~)", &["21"], "Twenty-one");
    EndCase ')' does("ends a case conversion");
    Move '*' does("skips an argument")
        .takes(COUNT)
        .forms(&[
            (1, "", "skips that many arguments"),
            (0, ":", "goes back by one argument"),
            (1, ":", "goes back by that many arguments"),
            (0, "@", "goes to the first argument"),
            (1, "@", "goes to the argument that has that many before it"),
        ])
        .remark("Every move stops at the ends of the list.")
        .example("~d is ~:*~r", &["8"], "8 is eight");
    Crash '?' does("takes a control string and a list, and applies the one to the other")
        .forms(&[(0, "@", "takes a control string, and applies it to the remaining arguments")])
        .on_a_tape("No argument is ever a string, so it crashes, which ends the program silently.")
        .example("~?", &["\"<~a>\"", "(1)"], "<1>");

    Call '/' does("consumes an argument, and calls the function that it names")
        .remark("Each consumes an argument. The end of input is an error, and so is a call inside `~(` or `~<`, or of any other function.")
        .on_a_tape("The end of input ends the program silently.");
    Log '!' does("with `--log`, adds its parameters to the log as text")
        .forms(&[
            (0, ":", "logs the arguments, or the tape, and the pointer"),
            (0, "@", "logs what has been printed so far"),
            (0, ":@", "does nothing"),
        ])
        .remark("Without `--log`, it is an error.");
    Indent 'i' does("prints nothing, since it is for the pretty printer").takes(&[("indent", Integer)]);
    OptionalNewline '_' does("prints nothing, since it is for the pretty printer");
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

    /// What the integer parameter called `name` must be, if `value` is not that.
    pub fn range_missed_by(self, name: &str, value: i64) -> Option<&'static str> {
        match (self, name) {
            (Symbol::Tabulate | Symbol::Move, _) => (value < 0).then_some("at least 0"),
            (_, "radix") => (!(2..=36).contains(&value)).then_some("from 2 to 36"),
            (_, "group") => (value < 1).then_some("at least 1"),
            (Symbol::Aesthetic | Symbol::Standard | Symbol::Write | Symbol::Justify, "step") => {
                (value == 0).then_some("other than 0")
            }
            _ => None,
        }
    }

    /// Whether the directive consumes an argument and prints something for it.
    #[inline]
    pub fn prints_argument(self) -> bool {
        matches!(self, self::printing_symbols!())
    }

    /// How many parameters the directive takes, if it [prints an argument](Self::prints_argument).
    #[inline]
    pub fn printing_parameters(self) -> Option<usize> {
        let count = || self.definition().parameters.len();
        self.prints_argument().then(count)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Write::write_char(out, self.character())
    }
}

/// A pattern for the directives that consume an argument and print something for it.
#[doc(hidden)]
#[macro_export]
macro_rules! printing_symbols {
    () => {
        $crate::syntax::Symbol::Aesthetic
            | $crate::syntax::Symbol::Standard
            | $crate::syntax::Symbol::Write
            | $crate::syntax::Symbol::Character
            | $crate::syntax::Symbol::Decimal
            | $crate::syntax::Symbol::Binary
            | $crate::syntax::Symbol::Octal
            | $crate::syntax::Symbol::Hexadecimal
            | $crate::syntax::Symbol::Radix
            | $crate::syntax::Symbol::Plural
            | $crate::syntax::Symbol::Fixed
            | $crate::syntax::Symbol::Exponential
            | $crate::syntax::Symbol::General
            | $crate::syntax::Symbol::Monetary
    };
}
pub use printing_symbols;

/// A pattern for the directives that take no argument, and print only white space or tildes.
#[doc(hidden)]
#[macro_export]
macro_rules! spacing_symbols {
    () => {
        $crate::syntax::Symbol::Newline
            | $crate::syntax::Symbol::FreshLine
            | $crate::syntax::Symbol::ElasticNewline
            | $crate::syntax::Symbol::Page
            | $crate::syntax::Symbol::Tilde
            | $crate::syntax::Symbol::Tabulate
            | $crate::syntax::Symbol::Continuation
            | $crate::syntax::Symbol::Indent
            | $crate::syntax::Symbol::OptionalNewline
    };
}
pub use spacing_symbols;

/// A pattern for the directives that open a block.
#[doc(hidden)]
#[macro_export]
macro_rules! opening_symbols {
    () => {
        $crate::syntax::Symbol::Loop
            | $crate::syntax::Symbol::Conditional
            | $crate::syntax::Symbol::Justify
            | $crate::syntax::Symbol::Case
    };
}
pub use opening_symbols;

/// A pattern for the directives that end a clause.
#[doc(hidden)]
#[macro_export]
macro_rules! closing_symbols {
    () => {
        $crate::syntax::Symbol::EndLoop
            | $crate::syntax::Symbol::EndConditional
            | $crate::syntax::Symbol::EndJustify
            | $crate::syntax::Symbol::EndCase
            | $crate::syntax::Symbol::Separator
    };
}
pub use closing_symbols;
