//! Codes for what can be wrong with a 7MAT program.

crate::diagnostic::codes! {
    SYNTAX = "E0901", "Text that does not follow 7MAT's grammar",
    "A program is structures, global variables and functions. A statement ends with `;`, a test \
     stands in parentheses, and the body of `if`, `else`, `while` and `for` stands in braces: \
     `func main() { for (Int i = 0; i < 3; i += 1) { print i; } }`.";

    BAD_LITERAL = "E0902", "A malformed 7MAT number or string",
    "A number is decimal digits alone. A string stands between straight double quotes on one line. \
     Its escapes are `\\n`, `\\t`, `\\r`, `\\e`, `\\\\` and `\\\"`, and it holds no control character \
     but those four.";

    UNBALANCED = "E0903", "7MAT braces that do not match",
    "Every `{` needs its `}`. Functions do not nest, so every block must be closed before the next \
     `func`.";

    TOO_LARGE = "E0904", "A 7MAT program is past a limit on nesting or size",
    "A file holds up to 8 MiB. Blocks and brackets nest 200 deep, and so do arrays and structures. \
     An expression chains up to 2,000 operations. A type starts with at most 1,000,000 integers, \
     strings and lists, `Str_N` goes up to 1,000,000, and a shift is by at most 100,000 digits.";

    UNKNOWN_NAME = "E0905", "An unknown variable, function, structure or field",
    "Globals, functions and structures are known throughout the file. Any other variable is known \
     from the end of its declaration to the end of its block. Case matters.";

    NAME_TAKEN = "E0906", "A name is declared twice",
    "A variable may not take the name of another that is visible, and every global is visible \
     everywhere. Functions, structures and the fields of one structure each need names of their \
     own, and no function may take the name of a built-in.";

    MISMATCH = "E0907", "Two types that must agree do not",
    "Two integers that meet must have the same type, unless one is flexible, as literals and the \
     results of `len` and comparisons are. Convert with the name of a type: `Int16(n)`, `Str(n)`, \
     `Int(text)`. `Str` and `Str_N` mix freely. Arrays and structures must match exactly.";

    WRONG_KIND = "E0908", "An operation on a type that does not have it",
    "Arithmetic and tests take integers. `+`, the comparisons, `print` and conversions take integers \
     or strings. Indexing and `len` take strings and arrays, `push` and `pop` take lists, and only \
     structures have fields. A function without an arrow gives no value at all.";

    ARGUMENT_COUNT = "E0909", "A call with too many or too few arguments",
    "A call gives one argument for each parameter. There are no defaults.";

    NOT_A_PLACE = "E0910", "A change to something that is not a place",
    "Assignments, `push` and `pop` change a place: a variable followed by any `[index]` and \
     `.field`. A character of a string is not a place, so build a new string with `+`.";

    BAD_ARRAY = "E0911", "An array literal that does not fit where it stands",
    "`[a, b]` takes its type from where it goes, so it can be an initialiser, the right of `=`, an \
     argument, a result, or an element of another. For `T[N]` it has exactly N elements.";

    BAD_SHIFT = "E0912", "A shift without a radix or a literal distance",
    "`x << N` and `x >> N` multiply and divide by the radix of `x` to the power of N. So `x` needs a \
     type with a radix, as in `Int2(1) << 8`, and N is a positive literal.";

    BAD_RETURN = "E0913", "A `return` that does not match its function",
    "A function with `-> T` returns a value every time, and one without an arrow never does.";

    MISSING_RETURN = "E0914", "A function with a result can reach its closing brace",
    "Its block must hold a `return`, an `if` with an `else` whose blocks all do the same, or a \
     `while (TRUE)` with no `break`. No other test is looked into.";

    OUTSIDE_LOOP = "E0915", "`break` or `continue` outside a loop",
    "Both act on the innermost `while` or `for` of their own function. `return` leaves a function.";

    RECURSIVE_STRUCTURE = "E0916", "A structure contains itself",
    "A structure cannot contain itself, even through a list or another structure. For a tree or a \
     graph, keep the nodes in one list and let them hold each other's indexes.";

    BAD_MAIN = "E0917", "`main` is missing, or takes or returns something",
    "A program starts at `func main()`, after the initialisers of its globals. `check` accepts a \
     file without one, but `run` and `compile` do not.";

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
    "One value may have 1,000 integers and strings outside its arrays, and arrays whose elements \
     differ in size may nest 14 deep. The 6MAT that a program becomes must also be within that \
     language's limits.";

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
    "It follows a `return`, a `break`, a `continue`, a loop that nothing leaves, or an `if` whose \
     blocks all end in one of those ways.";
}
