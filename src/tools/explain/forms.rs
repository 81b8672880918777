//! The parts of 6MAT and of instruction files that are not instructions.

use super::entry;

/// The ways to ask for it, with the first as its name; a title; and its meaning.
type Form = (&'static [&'static str], &'static str, &'static str);

#[rustfmt::skip]
const FORMS: &[Form] = &[
    (&["$V"], "read a character",
     "Stands for the next character of the tape, and moves the pointer past it. The pointer moves whether \
      or not a test succeeds, so `BREQ $V, ','` is often followed by `BACK`. At the end of the tape it \
      crashes. In FORMAT it is the parameter `v`."),
    (&["?V"], "peek at a character",
     "Stands for the next character of the tape, and leaves the pointer where it is. It must be the last \
      argument, as in `IFEQ! 'a', ?V { ... }`, and a break cannot take it. At the end of the tape it crashes."),
    (&["$R"], "the characters that remain",
     "The number of characters from the pointer to the end of the tape. It can be a count, as in `COPY $R`, \
      or be compared, as in `IFGT! $R, 2 { ... }`. It cannot be printed or kept. In FORMAT it is the \
      parameter `#`."),
    (&["$n"], "read a string",
     "`$3` stands for the next three characters of the tape, and moves the pointer past them. A comparison \
      such as `BRNE! $3, \"abc\"` stops just past the first that differs, and its count must be the length \
      of the literal. In a rule, `$n` is a pattern for any such read, and `nn` is its count."),
    (&["?n"], "peek at a string",
     "`?3` stands for the next three characters of the tape, and leaves the pointer where it is. It crashes \
      if fewer remain. `PRINA` and `CREQ!` take it; to test for a string without moving, use `CASES!`. In a \
      rule, `?n` is a pattern for any such peek, and `nn` is its count."),
    (&["NIL"], "the default",
     "Stands for an argument's default, so that a later argument can be given: `TABA NIL, 4`."),
    (&["'C", "'"], "a character",
     "One character between apostrophes: `'a'`, `'\\n'`, `'\\x1b'`. In a rule, `'C` is a pattern for \
      one. The template writes it as `'C` in a directive, as `\"C\"` to print it, and as `'C'` between \
      backticks. The letters on either side, `'B` and `'D`, are the characters on either side."),
    (&["\"X", "\""], "a string",
     "Text between double quotes, which may span lines. In a rule, `\"X` is a pattern for one: `'X'` is its \
      first character, `.X` the rest, and `<X` and `>X`, between backticks, its halves."),
    (&["%N", "+N", "-N"], "a number",
     "A whole number in decimal, of less than 64 bits. In a signature or a rule, `%N` is any integer or \
      `$R`, `+N` is one from 0 or `$R`, and `-N` is a negative one. A template may write `+N+1` and `+N-1`."),
    (&["$W"], "a character, from the tape or not",
     "In a signature or a rule, a character literal or `$V`."),
    (&["!V"], "any character", "In the specification's signatures, a character literal, `$V` or `?V`."),
    (&["!n"], "any string", "In the specification's signatures, a string literal, `$n` or `?n`."),
    (&["_I"], "any argument", "In a rule, a pattern for any one argument. It may stand only between backticks."),
    (&["*K"], "the remaining arguments",
     "In a rule, a pattern for all further arguments. It may stand only between backticks."),
    (&["{...}", "{", "}", "{}", "block"], "a block",
     "Instructions that a break leaves. A block belongs to the instruction before it if that takes one, and \
      otherwise stands alone."),
    (&["[...]", "[", "]", "[]", "group"], "a group",
     "Instructions that are only gathered. A break passes through a group, and leaves the block around it."),
    (&["[{...}]"], "a block or a group", "In a signature or a rule, a body with either kind of bracket."),
    (&["|...|", "|", "||"], "raw directives",
     "FORMAT text between bars is written out as it stands, as in `|~3%|`."),
    (&["..."], "a rule's body", "In a template, the compiled contents of the block or group that the rule takes."),
    (&["#helper", "#", "#CASE", "#JUST"], "a helper",
     "A rule whose name starts with `#` can be called only from templates. If you define `#CASE` or `#JUST`, \
      each clause given to a rule named `CASE…` or `JUST…` becomes a call of it, with the clause's number \
      from 0, its key and its body."),
    (&["ERR"], "a refusal",
     "Between a template's backticks, makes the call an error. `ERR \"reason\", \"way round\"` says why."),
    (&[";"], "a comment", "Runs to the end of the line. In an instruction file it needs a line of its own."),
    (&["\\"], "a separator, or an escape",
     "Between instructions it is white space. In a literal it starts an escape: `\\a \\b \\t \\n \\v \\f \\r \
      \\\\ \\' \\\"`, or `\\x` and two hexadecimal digits."),
    (&["\\f", "↡"], "the form feed",
     "Only what follows a tape's last form feed is output, so what comes before it is the program's memory. \
      `PRFF` prints one."),
    (&["@name", "@"], "a parameter",
     "`DEFINE wrap! @open, @close {@inside} { ... }` gives a macro two arguments and a block. A parameter \
      stands wherever its argument could, and `@n+1` or `@n-2` gives a neighbouring number or character."),
    (&["EACH", "IN"], "repeat while compiling",
     "`EACH @digit IN '0'..'8' { ... }` writes its instructions or clauses once for each value of a range or \
      each character of a string. `EACH @a, @b IN \"abc\", \"xyz\"` takes lists in step. It makes no block."),
    (&[".."], "a range",
     "`'a'..'z'` and `1..9` include both ends, and are empty if they run backwards. A range may be a list of \
      `EACH`, a clause's key, or a macro's argument."),
    (&["INCLUDE"], "use another file",
     "`INCLUDE \"digits.6mat\"` takes a file's macros, and `INCLUDE \"layout.g\"` its rules. The path is \
      relative to the file that names it. `sixmat explain std` lists the libraries that are built in."),
    (&["ELSE"], "not in 6MAT",
     "Once a body has moved the pointer, nothing is left that says whether it ran. Go back to the same \
      place and make the opposite test, as in `IFEQ! 'a', ?V { ... } GOTO 1 IFNE! 'a', ?V { ... }`, or give \
      each case a `DO` of its own that starts with a break."),
];

/// Every way to ask for a form.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FORMS.iter().flat_map(|form| form.0.iter().copied())
}

/// What `name` is, if it is one of the forms or an instance of one, such as `$3` or `'x'`.
pub(super) fn explain(name: &str) -> Option<String> {
    let unspaced = name.replace(' ', "").replace('…', "...");
    let find = |name: &str| {
        let mut forms = FORMS.iter();
        forms.find(|form| form.0.iter().any(|known| known.eq_ignore_ascii_case(name)))
    };
    let (names, title, meaning) = find(&unspaced).or_else(|| find(general_form(name)?))?;
    Some(entry(&format!("{} in 6MAT: {title}", names[0]), meaning))
}

/// The name of the form that `text` is an instance of.
fn general_form(text: &str) -> Option<&'static str> {
    Some(match text.as_bytes() {
        _ if text.contains("..") && !text.starts_with('"') => "..",
        [b'$', b'0'..=b'9' | b'a'..=b'z', ..] => "$n",
        [b'?', b'0'..=b'9' | b'a'..=b'z', ..] => "?n",
        [b'$', b'A'..=b'Z'] => "$W",
        [b'\'', _, ..] => "'C",
        [b'"', _, ..] | [b'.', b'A'..=b'Z'] => "\"X",
        [b'%' | b'+' | b'-', b'A'..=b'Z', ..] => "%N",
        _ if text.parse::<i64>().is_ok() => "%N",
        [b'_', b'A'..=b'Z'] => "_I",
        [b'*', b'A'..=b'Z'] => "*K",
        [b'@', _, ..] => "@name",
        [b'\\', _, ..] => "\\",
        _ => return None,
    })
}
