//! Codes for what can be wrong with a Matrexp program.

crate::diagnostic::codes! {
    MALFORMED_FRAME = "E0601", "The frame of a Matrexp matrix is broken",
    "A program is one matrix: a border such as `(===)`, four rows with a rule such as `[---]` \
     between them, and another border. Each line of a row is four cells, as in `[1|0|0|0]`. A \
     nested matrix starts on the first line of its cell, and goes on in each later line.";

    MALFORMED_CELL = "E0602", "A Matrexp cell does not hold a value",
    "A cell is empty, or holds one value, or holds a conditional `a ? b : c` of three values. A \
     value is a number, a matrix, `V` and a level, `!`, `I`, `i`, or `O` or `o` and another value.";

    NESTED_CONDITIONAL = "E0603", "A Matrexp conditional is directly inside another",
    "The three parts of a conditional are values, and a conditional is not one. Put the inner \
     conditional in the first cell of a matrix whose other rows are `[1|0|0|0]`.";

    NO_SUCH_ARGUMENT = "E0604", "A Matrexp `V` names no matrix",
    "`V1` is the argument of the matrix that it is written in, `V2` that of the matrix around \
     that one, and so on out to the program, whose argument is 0.";

    TOO_DEEP = "E0605", "A Matrexp program is nested too deeply",
    "Matrices may nest 1,000 deep, and so may the `O` and `o` before a value.";

    NO_ARGUMENT = "E0606", "A Matrexp condition needs an argument",
    "A matrix to the left of `?` is evaluated with no argument, so no `V` inside it may name its \
     argument. Apply it to one inside another matrix, and test that matrix.";

    NO_NUMBER = "E0607", "A Matrexp `i` found no number",
    "`i` skips whitespace and reads a decimal with an optional sign, such as `-12.5`. Every `i` of \
     a matrix is read before its conditionals are decided, even one in an arm that is not chosen.";

    EXTENSION = "E0608", "A Matrexp extension was evaluated",
    "A cell that starts with `$` is left to each implementation, and sixmat defines none. It may \
     stand only in a matrix that is never evaluated, where it can serve as a comment.";

    TOO_LARGE_TO_ALIGN = "E0609", "A Matrexp program is too large to align",
    "Aligning makes every line as wide as the widest. A program that would then reach the limit \
     of 256 MiB on a source file is left as it is. It still runs.";
}
