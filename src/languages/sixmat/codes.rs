//! Codes for what can be wrong with a 6MAT program or an instruction file.

crate::diagnostic::codes! {
    UNEXPECTED_TEXT = "E0101", "Text that is not 6MAT",
    "Outside literals and comments, a program holds only names, numbers, the variables `$R`, `$V`, \
     `?V`, `$n` and `?n`, commas, brackets and `\\`. A comment starts with `;`, and FORMAT \
     directives go between bars.";

    UNCLOSED_LITERAL = "E0102", "A literal is never closed",
    "A string ends at the next `\"` that has no backslash before it, on any later line. Raw \
     directives end at the next `|` that is not part of a directive. A character literal is one \
     character between apostrophes.";

    BAD_CHARACTER = "E0103", "A character literal that is not one character",
    "`'a'` and `'\\n'` are characters. Longer text is a string, in double quotes. An emoji or an \
     accented letter may be several characters, and so a string.";

    BAD_NUMBER = "E0104", "A number that 6MAT cannot hold",
    "Numbers are whole, decimal, and smaller in magnitude than 2 to the power of 63.";

    CURLY_QUOTES = "E0105", "Curly quotes",
    "Word processors and web pages turn straight quotes into typographic ones. Only `\"` and `'` \
     start a literal. Inside a literal, curly quotes are ordinary characters.";

    UNBALANCED = "E0106", "Brackets that do not match",
    "`{` starts a block and `}` ends it; `[` starts a group and `]` ends it. Only the first bracket \
     error is certain, so correct that one and check again.";

    NESTING_TOO_DEEP = "E0107", "Blocks nest too deeply",
    "A program may nest 1,000 blocks and groups.";

    MISPLACED_COMMA = "E0108", "A comma without an argument on each side",
    "Commas separate the arguments of one instruction. Instructions are separated by white space \
     or `\\`. To take an argument's default and give a later one, write `NIL`.";

    NO_INSTRUCTION = "E0109", "Arguments that follow no instruction",
    "A literal does nothing alone. It is an argument of the instruction before it, or the key of a \
     clause in `CASEV!`, `CASES!` or `CASER!`.";

    UNKNOWN_PARAMETER = "E0120", "An unknown parameter",
    "A parameter is declared by `DEFINE name! @a, @b { ... }` or by `EACH @a IN ... { ... }`, and \
     can be used only between those braces. A macro does not see the parameters of the code that \
     uses it, so pass them on. Names ignore case.";

    BAD_PARAMETER = "E0121", "A parameter that cannot be declared",
    "A name is `@` and letters, digits, `-` or `_`. It cannot end in `-` and digits, because `@n-1` \
     is one less than `@n`. The parameters of one macro or `EACH` have different names. A \
     macro may have one block parameter, which comes last and stands in braces.";

    MALFORMED_EACH = "E0122", "A malformed EACH",
    "A repetition is `EACH @a IN list { ... }`, where the list is a string or a range. With several \
     variables there are as many lists: `EACH @a, @n IN \"xyz\", 1..3 { ... }`.";

    BAD_RANGE = "E0123", "A malformed range",
    "A range is two integers or two characters with `..` between them, as in `1..9` or `'a'..'z'`. \
     Either may be a parameter. It includes both ends, and is empty if it runs backwards.";

    UNKNOWN_NAME = "E0201", "An unknown instruction or macro",
    "A name is a built-in instruction, a macro that the program `DEFINE`s, or a rule from a \
     `--macros` file. Names ignore case. `sixmat explain` lists the instructions.";

    INTERNAL_INSTRUCTION = "E0202", "An internal instruction",
    "Names that start with `#` are helpers for the templates of an instruction file. A program \
     cannot call them.";

    NO_RULE_FITS = "E0203", "A call that fits no form of its instruction",
    "Each instruction takes certain numbers and types of argument, and perhaps a block or a group. \
     Numbers and characters never mix in one comparison. `sixmat explain NAME` shows the forms.";

    REFUSED_CALL = "E0204", "A call that is not allowed",
    "The call has arguments of the right types, but a rule refuses it with `ERR`. For a built-in \
     instruction the reason is that FORMAT cannot do it; the message says why, and what to write.";

    MISPLACED_PEEK = "E0205", "A peek where there can be none",
    "`?V` and `?n` read and then step back. So a peek is always the last argument, and no break \
     instruction can peek: the break would skip the step back.";

    UNEVEN_STRINGS = "E0206", "Strings that cannot be compared",
    "A comparison takes at most one string from the tape, and the `n` of its `$n` or `?n` is the \
     length of the literal that it is compared with.";

    BAD_CLAUSE = "E0207", "A clause that does not fit",
    "`CASEV!` takes clauses like `'a' { ... }`, and `CASES!` like `\"ab\" { ... }`. Those of `CASER!` \
     count up from 0, and may end with `DEFAULT`. `JUST` takes blocks and groups, of which the \
     first may be an `OVER`.";

    MISPLACED_OUTER_BLOCK = "E0208", "An outer block inside another block",
    "`INIT`, `DO` and `DEFINE` stand only at the top level. Often the `}` before one is missing.";

    CLASHING_DEFINITION = "E0209", "A name that is taken",
    "A macro is defined once, and cannot have the name of an instruction. Names ignore case. To \
     change what a built-in instruction does, give it rules in a `--macros` file.";

    DEFINITION_CYCLE = "E0210", "Macros that use each other",
    "A macro is copied in place of each use, so it cannot use itself, even through others.";

    MALFORMED_DEFINITION = "E0211", "A definition without a block",
    "A definition is `DEFINE name! { ... }`. Parameters stand before the block, as in \
     `DEFINE name! @a, @b {@body} { ... }`.";

    EXPANSION_TOO_LARGE = "E0212", "An expansion that is too large",
    "A program must expand to less than 256 MiB of FORMAT. Macros that each use another twice \
     double the size at every level. Rules whose calls all differ are stopped sooner, once they \
     have made about six million pieces. Rules and macros may be 200,000 deep.";

    ENDLESS_RULE = "E0213", "A rule that recurses without end",
    "A rule came back to the same call, or went 200,000 deep without any argument getting smaller. \
     Rules are tried from the top, so the one that ends a \
     recursion must come first. `$R` has no value while compiling, so `+N-1` never brings it to 0.";

    UNRUNNABLE_RAW = "E0214", "Raw directives keep the program from running",
    "`compile` writes raw directives out even if they do not parse, with warning W0207. `run` \
     cannot execute the result.";

    NO_NEIGHBOUR = "E0221", "An amount that cannot be added",
    "`@n+1` and `@n-1` are worked out while compiling. So the parameter must stand for an integer \
     or a character, and the result must be one too. `$R` and `$V` are known only while running.";

    BAD_LIST = "E0222", "A list that EACH cannot take",
    "`EACH` takes the characters of a string, or the values of a range such as `1..9`. Several \
     lists move in step, so they must be equally long.";

    BAD_INCLUDE = "E0223", "A file that cannot be included",
    "`INCLUDE` stands outside every block, and names a `.6mat` file, a `.g` file, or a built-in \
     library such as `std/decimal`. A path is relative to the file that names it, and has `/` \
     between its folders on every system.";

    NO_ELSE = "E0224", "ELSE, or DEFAULT in CASEV! or CASES!",
    "Within a lifetime, all that FORMAT remembers is the pointer. Once a body has moved it, nothing \
     says whether that body ran, so there can be no `ELSE`. There are three ways round.\n\n\
     Test again for the opposite, from the same place:\n\n    \
     IFEQ! 'a', ?V { PRINC '1' }\n    \
     IFNE! 'a', ?V { PRINC '0' }\n\n\
     Give the other characters a clause, with ranges as its keys:\n\n    \
     CASEV! { 'a' { PRINC '1' } 'b'..'z', '0'..'9' { PRINC '0' } }\n\n\
     Leave early, when one of the two ways has nothing to do:\n\n    \
     { BREQ $V, 'a' PRINC '0' }";

    MALFORMED_RULE = "E0301", "A line of an instruction file that is no rule",
    "A rule is a name, any patterns, and a template, separated by two or more spaces or by a tab. \
     Other lines are blank, or comments that start with `;`.";

    MALFORMED_PATTERN = "E0302", "A pattern that cannot be",
    "A pattern is a literal or a variable, which matches itself, or a placeholder such as `+N`, `'C` \
     or `\"X`. A block, group or raw pattern comes last. Two spaces in a template would start a new \
     column, so write them as `\\x20\\x20`.";

    MALFORMED_TEMPLATE = "E0303", "A malformed template",
    "A template is FORMAT text with placeholders, and with 6MAT between pairs of backticks. `_I` \
     may stand only between backticks.";

    UNFIT_PLACEHOLDER = "E0304", "A placeholder that has no value",
    "The empty string has no first character and no rest, and `$0` has no `$n-1`. Put a rule for \
     that case above the recursive one.";

    WRONG_EXAMPLE = "E0305", "An example that does not do what it says",
    "`sixmat check` runs the code of each `;;>` line for one lifetime on the line's tape, and \
     compares all that it prints with the line's result.";

    MISSING_COMMA = "W0101", "A missing comma",
    "Arguments are separated by commas. The call is compiled as if the comma were there.";

    UNKNOWN_ESCAPE = "W0102", "A backslash that starts no escape",
    "The escapes are `\\a \\b \\t \\n \\v \\f \\r \\\\ \\' \\\"` and `\\x` with two hexadecimal \
     digits. Any other backslash stands for itself.";

    MISSING_MARK = "W0103", "A macro without its mark",
    "The name of a macro ends in `!`. It is compiled as if the mark were there.";

    OUTSIDE_OUTER_BLOCKS = "W0104", "An instruction outside every outer block",
    "It runs where it stands, in every lifetime. It can print, but the tape's characters are in \
     reach only inside `DO`.";

    NESTED_OWN_OUTER_BLOCK = "W0105", "Your own INIT or DO inside another block",
    "An instruction file may give `INIT` and `DO` new rules, but they remain outer blocks, which \
     expect the whole tape as their argument. Often the `}` before one is missing.";

    UNREACHABLE_CODE = "W0201", "Code after BREAK or CRASH",
    "Nothing after these two runs until the block ends. A group is no block, so a `BREAK` in \
     `[ ... ]` leaves the block around it.";

    STALLED_LOOP = "W0202", "A loop that cannot move the pointer",
    "Only the pointer changes from one turn of a `LOOP` to the next. If a turn ends where it began, \
     all turns are the same and the loop can never end, which is a crash. A peek does not move.";

    FALLTHROUGH = "W0203", "A CASEV! clause that moves the pointer",
    "Each clause after the first steps back one character and reads it again. Once a clause has \
     moved the pointer, the later ones test some other character, and run if that is theirs.";

    DUPLICATE_CASE = "W0204", "The same case twice",
    "Every clause that matches is run, so both of these are. Usually one key is a slip.";

    TAPE_READ_IN_INIT = "W0205", "INIT uses the tape",
    "`INIT` runs only when the tape is empty. Reading or copying a character there crashes, and a \
     `LOOP` makes no turn. The `READ` family takes input, not the tape, and works.";

    EMPTY_FOR_EVER = "W0206", "A tape that can never become non-empty",
    "The first tape is empty, and `DO` runs only on one that is not. With no `INIT` that prints, the \
     program goes through empty lifetimes for ever, unless `--tape` gives it a first tape.";

    NEEDS_FIRST_TAPE = "N0201", "A program that needs a first tape",
    "The program reads the tape, but has no `INIT` to print one. That is right if it is to be run \
     with `--tape`. If it is run without, this becomes the warning W0206.";

    MALFORMED_RAW = "W0207", "Raw directives that do not parse",
    "What stands between bars is written out unchecked. If it is not FORMAT, or its brackets match \
     nothing in the program, no implementation can run the result.";

    UNUSED_MACRO = "W0208", "A macro that is never used",
    "No outer block uses it, even through other macros, so it adds nothing to the program.";

    IDLE_BREAK = "W0209", "A break that ends its own block",
    "A break leaves only the innermost block, and each `IF` instruction and each clause makes one. \
     At the end of that block there is nothing left to skip. To leave a `LOOP`, write the test as a \
     break that stands directly in it: `BREQ $V, 'b'`, not `IFEQ! $V, 'b' { BREAK }`.";

    PRINTED_BEFORE_CRASH = "W0210", "Printing that a crash discards",
    "A lifetime's output appears only when the lifetime finishes, so nothing that comes before a \
     `CRASH` is ever seen. Print the last output in one lifetime, and crash in the next. `halt!` \
     in `std/states` does that.";

    BUFFERED_READER = "W0211", "Input read where output is held back",
    "`BUFFER`, the `JUST` family, `LOWER`, `UPPER` and `TITLE` collect what is printed in them, and \
     FORMAT cannot read input meanwhile: the program crashes. Read onto the tape in one lifetime, \
     and convert or justify it in the next.";

    BROKEN_RULE = "W0301", "A rule that cannot be used",
    "Any call of this rule would be an error. This program makes none, so it is compiled. \
     `sixmat check FILE.g` reports the same fault as an error.";

    HIDDEN_RULE = "W0302", "A rule that an earlier one hides",
    "An instruction's rules are tried from the top, and the first that fits is used. So a special \
     case such as `0` must stand above the general `+N`.";

    PRINTED_BY_MISTAKE = "W0303", "A template prints what was not meant as text",
    "Outside backticks, a template prints everything that is no directive or placeholder. That \
     includes the name of an instruction, a `;` and the words after it, and a pattern that has only \
     one space after it. If you do mean to print it, write its first character as a `\\x` escape.";

    MISREAD_PLACEHOLDER = "W0304", "A placeholder that was probably not meant",
    "A pattern gives more placeholders than its own name. With `'C`, the letters on either side, \
     `'B` and `'D`, are the characters on either side; with `$n`, `nn` is the count, even inside a \
     word. The only arithmetic is `+1` and `-1`, so `+N-2` is `+N` and then `-2`. A pattern has \
     an opening quote alone: `'C'` and `\"X\"` match only themselves. In text, a character is `\"C\"` \
     and a string is `\"X`.";

    UNMEANT_FAMILY = "W0305", "A lower-case z that is replaced",
    "A rule with a lower-case `z` in its name stands for five rules, in which `A`, `C`, `L`, `N` and \
     `R` replace every `z` of the name and the template. Write names in capitals; calls ignore case.";

    UNMATCHED_BRACKET = "W0306", "A FORMAT bracket that no rule matches",
    "One rule may open a bracket and another close it. No rule has the other half of this one.";

    WRONG_MACRO_EXAMPLE = "W0212", "An example in a 6MAT file that does not do what it says",
    "`sixmat check` runs the code of each `;;>` line for one lifetime on the line's tape, with the \
     file's macros, and compares all that it prints with the line's result.";

    MALFORMED_EXAMPLE = "W0307", "An example that cannot be read",
    "An example is `;;>`, the tape as a string, the code, and the result as a string or `crash`. A \
     last string is the input. Two spaces or a tab end the code.";
}
