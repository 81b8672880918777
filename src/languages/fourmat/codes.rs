//! Codes for applying FORMAT to arguments.

crate::diagnostic::codes! {
    FAILED = "E0450", "FORMAT signalled an error",
    "In 4MAT an error is a failure: nothing of that application is printed, and the exit status is \
     1. Usually an argument is missing or has the wrong type. A loop that can never end is an error \
     too, and so is a `~?` that recurses without end.";

    MALFORMED_ARGUMENT = "E0451", "An argument cannot be read",
    "A word that starts with `(`, `\"` or `#` is read as Lisp, the values of `--args` as Python, and \
     the input of `--json` as JSON. To pass such a word as a string, put it in double quotes, \
     inside the shell's own. The exit status is 2.";

    OUTPUT_LIMIT = "E0452", "The output outgrew the memory limit",
    "An application's output is held until it has succeeded, and each character counts as eight \
     bytes of `--max-memory`. The default is 2G. The exit status is 3.";

    BOUND_TO_FAIL = "W0450", "A directive that fails when it is reached",
    "The control string parses, but every Lisp signals an error at this directive, or never gets \
     past it: it has too many parameters, one of the wrong kind, clauses that do not suit its \
     modifiers, or a body that consumes nothing.";

    NOT_PORTABLE = "W0451", "A directive that other Lisps treat differently",
    "sixmat reads FORMAT as GNU CLISP does, and so accepts this. The standard does not define it, \
     or defines it for the pretty printer, so another Lisp may refuse it or print something else.";
}
