//! Codes for what can be wrong with a Matag program.

crate::diagnostic::codes! {
    MALFORMED_MATRIX = "E0501", "A Matag matrix is malformed",
    "A matrix is a list of rows in square brackets, and a row is a list of numbers in square \
     brackets: `[[1,2],[3,4]]`. Commas between numbers are needed; those between rows are not.";

    EMPTY_MATRIX = "E0502", "A Matag matrix or row is empty",
    "A matrix has at least one row, and a row at least one number. The smallest matrix is `[[0]]`.";

    RAGGED_MATRIX = "E0503", "The rows of a Matag matrix differ in length",
    "Every row is as long as the first. To lengthen a row of a subprogram, add zeros, which do \
     nothing.";

    NOT_A_BYTE = "E0504", "A number in a Matag matrix is not a byte",
    "Every element is a whole number from 0 to 255. Arithmetic is modulo 256, so 255 acts as -1.";

    TOO_FEW_MATRICES = "E0505", "A Matag command found too few matrices",
    "A command takes its matrices from the front of the queue, and the run fails if they are not \
     there. Punctuation among the commands counts too: a `.` or `-` in a comment is a command.";

    STRANDED_MATRIX = "W0501", "A matrix stands among the Matag commands",
    "The queue ends at the first blank line after a matrix, or at the first text that does not \
     start with `[`. After that, brackets, digits and commas do nothing.";
}
