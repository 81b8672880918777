//! Codes for what is suspect in MCL. Any text is a program, so there are no errors.

crate::diagnostic::codes! {
    UNKNOWN_COMMAND = "W0701", "An unknown MCL command",
    "A command that MCL does not define does nothing. Prose belongs in a comment, from `x\\` to \
     the end of the line or between `x[` and `x]`, because many letters are commands.";

    CUT_OFF_COMMAND = "W0702", "An extended command is cut off",
    "An extended command is some number of `x` and then as many other characters. One that the \
     end of the program cuts short does nothing.";

    NOTHING_TO_CLOSE = "W0703", "A `:` closes nothing",
    "`:` closes the nearest open `?` or `w`. With none open, it does nothing.";

    NEVER_CLOSED = "W0704", "A `?` or `w` is never closed",
    "A structure with no `:` of its own closes at the end of the program, so it holds every \
     command after it.";
}
