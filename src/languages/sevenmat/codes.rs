//! Codes for what can be wrong with a 7MAT program.

crate::diagnostic::codes! {
    SYNTAX = "E0901", "Text that does not follow 7MAT's grammar",
    "A file holds imports, constants, enumerations, structures, global variables, functions and \
     tests. A statement ends with `;`, a test stands in parentheses, and the body of `if`, `else`, \
     `while` and `for` stands in braces: `func main() { for (Int i = 0; i < 3; i += 1) { print i; } \
     }`.";

    BAD_LITERAL = "E0902", "A malformed 7MAT number or string",
    "A number is written `255`, `0xFF` or `0b101`, and may have a `_` between two digits. \
     A string stands between straight double quotes on one line. \
     Its escapes are `\\n`, `\\t`, `\\r`, `\\e`, `\\\\` and `\\\"`, and it holds no control character \
     but those four.";

    UNBALANCED = "E0903", "7MAT braces that do not match",
    "Every `{` needs its `}`. Functions do not nest, so every block must be closed before the next \
     `func`.";

    TOO_LARGE = "E0904", "A 7MAT program is past a limit on nesting or size",
    "A file holds up to 8 MiB. Blocks and brackets nest 200 deep, and so do arrays and structures. \
     An expression chains up to 2,000 operations. A type starts with at most 1,000,000 integers, \
     strings and lists, `Str_N` goes up to 1,000,000, and a constant holds 100,000 bytes. \
     Functions over any type have at most 10,000 sets of types in all.";

    UNKNOWN_NAME = "E0905", "An unknown variable, function, type or field",
    "What a file declares outside its functions is known throughout it, and in each file that \
     imports it unless the name starts with `_`. Any other variable is known from the end of its \
     declaration to the end of its block. Case matters.";

    NAME_TAKEN = "E0906", "A name is declared twice",
    "A local variable may hide a global or a constant, but not another local. In one file, globals, \
     constants and the values of enumerations need different names. So do its functions, its \
     structures, its enumerations and the fields of one structure. No function may be called `len`, \
     `push`, `pop`, `ord`, `chr`, `read_line` or `read_char`.";

    MISMATCH = "E0907", "Two types that must agree do not",
    "Two integers that meet must have the same type, unless one is flexible, as literals and the \
     results of `len` and comparisons are. Convert with the name of a type: `Int16(n)`, `Str(n)`, \
     `Int(text)`. `Str` and `Str_N` mix freely. Arrays and structures must match exactly.";

    WRONG_KIND = "E0908", "An operation on a type that does not have it",
    "Arithmetic and tests take integers, and `+` also joins strings and lists. The comparisons take \
     anything that holds no map. Conversions, `match` and keys take integers, strings and \
     enumerations. Indexing, `len` and `in` take strings, arrays and maps, `push` and `pop` take \
     lists, and only structures have fields. A function without an arrow gives no value at all.";

    ARGUMENT_COUNT = "E0909", "A call with too many or too few arguments",
    "A call gives one argument for each parameter. There are no defaults.";

    NOT_A_PLACE = "E0910", "A change to something that is not a place",
    "Assignments, `push`, `pop`, `remove` and `ref` change a place: a variable followed by any \
     `[index]` and `.field`. A constant, a slice and a character of a string are not places, so \
     build a new value with `+`.";

    BAD_ARRAY = "E0911", "A `[...]` or `{...}` that does not fit where it stands",
    "`[a, b]` and `{ x: 1 }` take their type from where they go: an initialiser, the right of `=` \
     or of an operator, an argument, a result, the value after `in`, or a part of another. For \
     `T[N]` an array has exactly N elements.";

    BAD_SHIFT = "E0912", "A shift of an integer that has no radix",
    "`x << n` and `x >> n` multiply and divide by the radix of `x` to the power of n. So `x` needs \
     a type with a radix, as in `Int2(1) << 8`.";

    BAD_RETURN = "E0913", "A `return` that does not match its function",
    "A function with `-> T` returns a value every time, and one without an arrow never does.";

    MISSING_RETURN = "E0914", "A function with a result can reach its closing brace",
    "Its block must hold a `return` or a `fail`, an `if` with an `else` or a `match` that cannot \
     miss whose blocks all do the same, or a `while (TRUE)` with no `break`. No other test is \
     looked into.";

    OUTSIDE_LOOP = "E0915", "`break` or `continue` outside a loop",
    "Both act on the innermost `while` or `for` of their own function. `return` leaves a function.";

    RECURSIVE_STRUCTURE = "E0916", "A structure contains itself",
    "A structure cannot contain itself, even through a list, a map or another structure. For a tree or a \
     graph, keep the nodes in one list and let them hold each other's indexes.";

    BAD_MAIN = "E0917", "`main` is missing, or takes or returns something",
    "A program starts at `func main()`, after the initialisers of its globals. `check` accepts a \
     file without one, but `run` and `compile` do not.";

    BAD_IMPORT = "E0918", "A file cannot be imported",
    "`import \"PATH\";` takes a `.7mat` file, whose path is relative to the importing one, or a \
     built-in library such as `std/text`. A file may not import itself, even through others.";

    AMBIGUOUS_NAME = "E0919", "Two imports give the same name",
    "That is only an error where the name is used. A file's own name wins over any that is \
     imported, and a name that starts with `_` stays in its file.";

    BAD_CONSTANT = "E0920", "An expression that must be constant is not",
    "The value of a `const`, the length of an array and the labels of a `match` are worked out \
     before the program runs. They are made of literals, constants and operators, and cannot divide \
     by zero. A `const` is an integer or a string, and is not made of itself.";

    BAD_MATCH = "E0921", "A `match` repeats a label or leaves out a value",
    "No two labels may be equal. A `match` on an enumeration names every value, or ends with `else \
     { ... }`.";

    BAD_REFERENCE = "E0922", "`ref` is missing from an argument, or not wanted",
    "A function changes its caller's variable only if both say so: `func clear(ref Int n) { n = 0; \
     }` is called as `clear(ref count);`. `push`, `pop` and `remove` take their place without it.";

    TYPE_NOT_SHOWN = "E0923", "A call does not show what a type is",
    "In `func first<T>(T[] list) -> T`, `T` is taken from the first argument that shows it. A \
     `[...]` or `{...}` shows nothing, and a flexible integer shows `Int` if no other argument \
     shows anything.";

    DIVISION_BY_ZERO = "E0950", "A running program divided by zero",
    "The right side of `/` or `%` was 0. Test it first. The program stops with exit status 1, and \
     what it had printed stays printed.";

    OUT_OF_RANGE = "E0951", "A running program asked for an element that is not there",
    "An index runs from 0 to one less than `len`, and `pop` needs a list that is not empty. Storing \
     at `len` does not lengthen a list; `push` does.";

    NOT_CONVERTIBLE = "E0952", "A running program could not convert a value",
    "`Int(s)` and its like want an optional `-` and then digits of their radix, with no spaces. \
     `ord` wants a string of one ASCII character. `chr` wants a code from 32 to 126, or 9, 10, 13 \
     or 27.";

    NO_LAYOUT = "E0953", "A program is too large to lay out on a tape",
    "One value may have 2,000 parts outside its arrays: an integer is one, a list two, a string \
     three and a map six. The 6MAT that a program becomes must also be within that language's \
     limits.";

    MISSING_KEY = "E0954", "A running program read a key that its map does not have",
    "Reading `m[key]` needs the key to be there, so ask `has(m, key)` first. Only a place that is \
     being changed, as in `m[key] += 1;`, reads a missing key as zero.";

    BAD_SLICE = "E0955", "A running program asked for a slice that is not there",
    "`x[i:j]` needs `0 <= i`, `i <= j` and `j <= len(x)`. Bounds are not clamped, and a negative one \
     does not count from the end.";

    NEGATIVE_SHIFT = "E0956", "A running program shifted by a negative count",
    "The right side of `<<` and `>>` is 0 or more. To shift the other way, use the other operator.";

    FAILED = "E0957", "A running program called `fail`",
    "`fail(text)` stops the program with that text as its message, and exit status 1. The library \
     calls it too, when a function is given what it cannot work on.";

    ASSERTION = "E0958", "An assertion did not hold",
    "`assert(test)` stops the program if the test is 0. If the test is a comparison, the message \
     shows both of its sides.";

    ARROW_IN_FILE = "W0950", "A compiled file cannot hold `↡`",
    "In `.5mat` and `.6mat` files that sign means a form feed, and FORMAT has no other way to spell \
     it. `compile` writes U+FFFD in its place. `run` needs no file, and keeps the sign.";

    UNUSED_VARIABLE = "W0901", "A variable is never read",
    "Nothing depends on its value, which often means that another name was written in its place. \
     If that is meant, start its name with `_`.";

    UNREACHABLE = "W0902", "A statement can never run",
    "It follows a `return`, a `fail`, a `break`, a `continue`, a loop that nothing leaves, or an \
     `if` or `match` whose blocks all end in one of those ways. `read_line()` does not leave a \
     loop: at the end of input it ends the program. `while (read_line(ref line))` goes on.";

    LOST_CHANGE = "W0903", "A function changes a copy, and nobody sees it",
    "A parameter is a copy of its argument unless it is `ref`. This one is changed, and then either \
     never read or read by a function that has no result and no effect.";

    EMPTY_STRING_TYPE = "W0904", "A string type that holds no characters",
    "`Str_N` is cut to N characters, so `Str_0` is always empty. Text without a limit is `Str`.";

    ERROR_IF_CALLED = "W0905", "A mistake in a function over any type that nothing calls",
    "Such a function is checked for each set of types that it is called with. This one is never \
     called, but has a mistake that does not depend on its types.";
}
