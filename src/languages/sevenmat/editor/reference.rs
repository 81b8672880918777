//! What each word of the language means, for hover text, completion and `sixmat explain`.

use std::sync::LazyLock;

use crate::language::editor::WordKind;
use crate::languages::sevenmat::library::{self, Function};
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
    "Defines a function. Its result is a copy, and so is each argument that is not `ref`. It has no \
     arrow if it returns nothing, and a program starts at `func main()`. `func name<T>(T a)` takes \
     any type, which the arguments of each call choose.",
    "func twice(Int n) -> Int { return 2 * n; }\nfunc main() { print twice(21); }" => "42";

    Keyword "ref", "ref T name",
    "Lets a function change its argument. The call says `ref` too, before a variable, an element or \
     a field of exactly that type, which gets the parameter's value when the function returns.",
    "func double(ref Int n) { n *= 2; }\nfunc main() { Int a = 4; double(ref a); print a; }" => "8";

    Keyword "import", "import \"path\";",
    "Makes the names of another file visible in this one, but for `main` and those that start with \
     `_`. The path is relative to this file, or is `std/NAME` for a library.",
    "import \"std/math\";\nfunc main() { print gcd(12, 18); }" => "6";

    Keyword "const", "const NAME = value;",
    "Names an integer or a string, outside every function. It is made of literals, other constants \
     and operators, and may be the size of an array.",
    "const SIDE = 3;\nInt[SIDE * SIDE] board;\nfunc main() { print len(board); }" => "9";

    Keyword "enum", "enum name { A, B, ... }",
    "Defines the type `enum name` and its values. A variable starts as the first. They compare by \
     position, print as their names, and convert with `Int` and `Str`.",
    "enum light { RED, GREEN }\nfunc main() { print GREEN, Int(GREEN); }" => "GREEN1";

    Keyword "struct", "struct name { T field; ... }",
    "Defines the type `struct name`, whose fields start at zero. It cannot contain itself. Where \
     the type is known, `{ field: value }` is a value of it.",
    "struct point { Int x; Int y; }\nstruct point p;\nfunc main() { print p.x + 1; }" => "1";

    Keyword "if", "if (test) { ... }",
    "Runs its block unless the test, which is any integer, is 0.",
    r#"if (2 > 1) { print "yes"; }"# => "yes";

    Keyword "else", "if (test) { ... } else if (test) { ... } else { ... }",
    "Runs its block, or its own `if`, when every test before it was 0. In a `match`, it takes \
     every value that has no label.",
    r#"if (1 > 2) { print "yes"; } else { print "no"; }"# => "no";

    Keyword "match", "match (value) { A, B { ... } else { ... } }",
    "Runs the block whose label equals an integer, a string or a value of an enumeration. Labels are \
     constant. Without `else`, a `match` on an enumeration must name every value.",
    r#"match (2) { 1 { print "one"; } 2, 3 { print "few"; } else { print "many"; } }"# => "few";

    Keyword "while", "while (test) { ... }",
    "Runs its block again and again, until the test is 0.",
    "Int n = 1;\nwhile (n < 100) { n *= 2; }\nprint n;" => "128";

    Keyword "for", "for (start; test; step) { ... }",
    "Runs the start, and then the block and the step until the test is 0. The start is a \
     declaration or an assignment, the step is an assignment, and any of the three may be empty. \
     To go through a value, see `in`.",
    "for (Int i = 0; i < 3; i += 1) { print i; }" => "012";

    Keyword "in", "for (T name in value) { ... }",
    "Runs the block for each character of a string, element of an array or a list, or key of a map. \
     The value is evaluated once.",
    r#"for (Str letter in "abc") { print letter, "."; }"# => "a.b.c.";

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
    "Prints values of any type in turn, and adds nothing. An integer prints in its own radix. Inside \
     an array, a structure or a map, a string is quoted.",
    r#"print 255, " is ", Int16(255);"# => "255 is FF";

    Keyword "test", "test \"name\" { ... }",
    "Defines a test, which `sixmat test` runs as a program of its own, with no input. It passes \
     unless it fails, and is left out of the compiled program.",
    "test \"sums\" { assert(1 + 1 == 2); }\nfunc main() { print \"only this\"; }" => "only this";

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

    Type "Map", "Map<K, V>",
    "Holds a value of type V for each of its keys, in the order that they were added. K is an \
     integer, string or enumeration type. Reading a missing key stops the program; changing one \
     adds it, from zero.",
    "Map<Str, Int> counts;\ncounts[\"a\"] += 2;\nprint counts[\"a\"], len(counts);" => "21";

    Function "len", "len(value)",
    "The number of characters in a string, elements in an array or a list, or keys in a map.",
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
     normally. To go on after it, `read_line(ref line)` stores the line in a `Str` and gives 1, or \
     at the end stores `\"\"` and gives 0.",
    "Str line;\nwhile (read_line(ref line)) { print line, \",\"; }\nprint \"end\";" => "one,two,end";

    Function "read_char", "read_char()",
    "The next character of input. It is `\"\"` at the end of input, and on a terminal before \
     anything is typed.",
    "print read_char();" => "o";

    Function "read_all", "read_all()",
    "The rest of the input, with its line endings.",
    "print len(read_all());" => "8";

    Function "has", "has(map, key)",
    "1 if the map has the key, and otherwise 0.",
    "Map<Int, Str> names;\nnames[7] = \"\";\nprint has(names, 7), has(names, 8);" => "10";

    Function "remove", "remove(map, key)",
    "Takes the key and its value out of the map, if it is there.",
    "Map<Int, Int> squares;\nsquares[2] = 4;\nremove(squares, 2);\nprint squares;" => "{}";

    Function "fail", "fail(text)",
    "Stops the program with that message, and shows the calls that led there. It counts as a return.",
    "Int divisor = 4;\nif (divisor == 0) { fail(\"no divisor\"); }\nprint 8 / divisor;" => "2";

    Function "assert", "assert(test)",
    "Stops the program if the test is 0. If the test is a comparison, the message shows both sides.",
    "assert(6 * 7 == 42);\nprint \"holds\";" => "holds";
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

/// Some statements, and what they print.
pub(super) fn example_block(code: &str, output: &str) -> String {
    code_block(&format!("{code} // prints {output}"))
}

/// Every function of the library, in order.
pub(crate) fn functions() -> &'static [Function] {
    static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| library::functions().collect());
    &FUNCTIONS
}

/// What the library at `path` is for.
pub(crate) fn introduction(path: &str) -> String {
    let lines = library::text(path).unwrap_or_default().lines();
    Vec::from_iter(lines.map_while(|line| line.strip_prefix("/// "))).join(" ")
}

/// A function of the library, for a file that does not import it.
pub(super) fn describe_function(function: &Function) -> String {
    let mut parts = vec![code_block(function.signature), function.description.clone()];
    parts.extend((function.examples.iter()).map(|(code, output)| example_block(code, output)));
    parts.push(format!("Needs `import \"{}\";`.", function.library));
    parts.join("\n\n")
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
