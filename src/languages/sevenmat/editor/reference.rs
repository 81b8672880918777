//! What each word of the language means, for hover text, completion and `sixmat explain`.

use crate::language::editor::WordKind;
use crate::languages::sevenmat::typed::Type;

/// A keyword, a type or a built-in.
pub(crate) struct Word {
    pub(crate) name: &'static str,
    pub(super) kind: WordKind,
    /// How it is written.
    pub(crate) form: &'static str,
    pub(crate) meaning: &'static str,
    /// A whole program, or the body of `main`.
    pub(crate) example: &'static str,
    /// What the example prints when its input is `one` and `two`, on two lines.
    pub(crate) output: &'static str,
}

macro_rules! words {
    ($($kind:ident $name:literal, $form:literal, $meaning:literal, $example:literal => $output:literal;)*) => {
        /// Every word.
        pub(crate) const WORDS: &[Word] = &[$(Word {
            name: $name,
            kind: WordKind::$kind,
            form: $form,
            meaning: $meaning,
            example: $example,
            output: $output,
        }),*];
    };
}

words! {
    Keyword "func", "func name(T a, ...) -> T { ... }",
    "Defines a function. Its arguments and its result are copies. It has no arrow if it returns \
     nothing, and a program starts at `func main()`.",
    "func twice(Int n) -> Int { return 2 * n; }\nfunc main() { print twice(21); }" => "42";

    Keyword "struct", "struct name { T field; ... }",
    "Defines the type `struct name`, whose fields start at zero. It cannot contain itself.",
    "struct point { Int x; Int y; }\nstruct point p;\nfunc main() { print p.x + 1; }" => "1";

    Keyword "if", "if (test) { ... }",
    "Runs its block unless the test, which is any integer, is 0.",
    r#"if (2 > 1) { print "yes"; }"# => "yes";

    Keyword "else", "if (test) { ... } else if (test) { ... } else { ... }",
    "Runs its block, or its own `if`, when every test before it was 0.",
    r#"if (1 > 2) { print "yes"; } else { print "no"; }"# => "no";

    Keyword "while", "while (test) { ... }",
    "Runs its block again and again, until the test is 0.",
    "Int n = 1;\nwhile (n < 100) { n *= 2; }\nprint n;" => "128";

    Keyword "for", "for (start; test; step) { ... }",
    "Runs the start, and then the block and the step until the test is 0. The start is a \
     declaration or an assignment, the step is an assignment, and any of the three may be empty.",
    "for (Int i = 0; i < 3; i += 1) { print i; }" => "012";

    Keyword "break", "break;",
    "Leaves the innermost loop.",
    "while (TRUE) { break; }\nprint \"out\";" => "out";

    Keyword "continue", "continue;",
    "Starts the next turn of the innermost loop. The step of a `for` runs first.",
    "for (Int i = 0; i < 3; i += 1) {\n    if (i == 1) { continue; }\n    print i;\n}" => "02";

    Keyword "return", "return value;",
    "Leaves the function with that result. A function without an arrow returns no value.",
    "func answer() -> Int { return 42; }\nfunc main() { print answer(); }" => "42";

    Keyword "print", "print value, value, ...;",
    "Prints integers and strings in turn, and adds nothing. An integer prints in its own radix.",
    r#"print 255, " is ", Int16(255);"# => "255 is FF";

    Keyword "TRUE", "TRUE",
    "The integer 1, which comparisons give when they hold.",
    "print TRUE == (1 < 2);" => "1";

    Keyword "FALSE", "FALSE",
    "The integer 0, which is the only one that fails a test.",
    "print !FALSE;" => "1";

    Type "Int", "Int, IntR, IntR_N",
    "`IntR` is a signed integer of any size in radix R, from 2 to 36, and `Int` is `Int10`. \
     `IntR_N` has N digits, from 1 to 999, and no sign, and wraps around. Called as a function, each \
     converts an integer, or reads a string of its digits; any other string stops the program.",
    r#"print Int2_4(18), " ", Int(Int16("-ff"));"# => "10 -255";

    Type "Str", "Str, Str_N",
    "`Str` is text of any length, and `Str_N` is cut to N characters whenever it is stored, passed \
     or returned. Called as a function, each gives what `print` would print.",
    r#"print Str(12) + Str_2("abc");"# => "12ab";

    Function "len", "len(value)",
    "The number of characters in a string, or of elements in an array or a list.",
    r#"print len("héllo");"# => "5";

    Function "push", "push(list, value)",
    "Adds a copy of the value to the end of a list.",
    "Int[] squares = [1, 4];\npush(squares, 9);\nprint squares[2];" => "9";

    Function "pop", "pop(list)",
    "Removes the last element of a list, and gives it. An empty list stops the program.",
    "Int[] stack = [1, 2];\nprint pop(stack), len(stack);" => "21";

    Function "ord", "ord(character)",
    "The code of a string of one ASCII character. Any other string stops the program.",
    r#"print ord("A");"# => "65";

    Function "chr", "chr(code)",
    "The character of an ASCII code: 9, 10, 13, 27, or 32 to 126. Any other stops the program.",
    "print chr(65);" => "A";

    Function "read_line", "read_line()",
    "The next line of input, without its line ending. At the end of input, the program ends \
     normally.",
    r#"while (TRUE) { print "<", read_line(), ">"; }"# => "<one><two><";

    Function "read_char", "read_char()",
    "The next character of input. It is `\"\"` at the end of input, and on a terminal before \
     anything is typed.",
    "print read_char();" => "o";
}

/// The entry for a word. `Int16_4` and its like have that of their first three letters.
pub(crate) fn find(name: &str) -> Option<&'static Word> {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    let is_named =
        |word: &&Word| word.name == name || word.kind == WordKind::Type && word.name == stem;
    WORDS.iter().find(is_named)
}

impl Word {
    pub(super) fn markdown(&self) -> String {
        let (form, example) = (code_block(self.form), code_block(self.example));
        format!("{form}\n\n{}\n\n{example}", self.meaning)
    }
}

pub(super) fn code_block(code: &str) -> String {
    format!("```7mat\n{code}\n```")
}

/// What a type holds, if its name does not say it all.
pub(super) fn meaning_of(kind: &Type) -> Option<String> {
    Some(match *kind {
        Type::Flexible => "A flexible integer: exact, and fit for any integer type.".to_owned(),
        Type::Integer { radix, digits } => match digits {
            None => format!("A signed integer of any size, in radix {radix}."),
            Some(digits) => {
                let count = u64::from(radix).checked_pow(digits);
                let last =
                    count.map_or(format!("{radix}^{digits} - 1"), |all| (all - 1).to_string());
                format!("An integer from 0 to {last}, in radix {radix}. It wraps around.")
            }
        },
        Type::Text { limit: Some(limit) } => format!("Text that is cut to a length of {limit}."),
        _ => return None,
    })
}
