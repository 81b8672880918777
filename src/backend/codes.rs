//! Codes for malformed control strings, and for the ways in which a FORMAT program ends.

crate::diagnostic::codes! {
    MALFORMED_DIRECTIVE = "E0401", "A malformed directive",
    "A directive is a `~`, any parameters, the modifiers `:` and `@`, and one character that FORMAT \
     knows. To print a tilde, write `~~`.";

    UNBALANCED_BRACKETS = "E0402", "FORMAT brackets that do not match",
    "`~(`, `~[`, `~{` and `~<` are closed by `~)`, `~]`, `~}` and `~>`, innermost first. `~;` may \
     stand only directly inside `~[` or `~<`.";

    NESTING_TOO_DEEP = "E0403", "FORMAT brackets nest too deeply",
    "A control string may nest 10,000 brackets, whether it was written or compiled.";

    MEMORY_LIMIT = "E0404", "The tape outgrew the memory limit",
    "The run stopped, with exit status 3, before taking more memory than `--max-memory` allows. \
     The default is 2G. A tape that grows without end usually copies something twice.";

    COMPILING_MEMORY = "E0405", "Compiling would pass the memory limit",
    "`--max-memory` covers compiling as well as running. The default is 1G for `compile`, `check` \
     and editors, and 2G for a run. Compiling takes about 24 bytes for each FORMAT directive, and \
     running about 120. Macros that each use another twice double that at every level; `LOOP` \
     repeats code without copying it.";

    NOT_IN_C = "E0406", "The program cannot be written as C",
    "The C that `--emit c` writes has no Lisp reader, and no list of Unicode's names. So it cannot \
     read Lisp objects, or print characters in Lisp syntax with `~s`, `~w` or `~@c`. `--emit lisp` \
     can do both.";

    EMPTY_PROGRAM = "W0401", "An empty 5MAT program",
    "An empty control string prints an empty tape in every lifetime, and never ends.";

    BLANK_ENDING = "W0402", "Blank lines at the end of a 5MAT program",
    "Everything in a `.5mat` file but its last line ending is the program. So blank lines after the \
     last bracket are printed on to every tape, which can keep the program from ending.";

    CRASH = "N0401", "The program crashed by accident",
    "A crash is the only way for a 5MAT or 6MAT program to end, so the exit status is 0. `~?`, the \
     `CRASH` family and the end of input are taken to be deliberate, and are silent. Any other \
     crash gets this note. What the crashed lifetime had printed is discarded.";
}
