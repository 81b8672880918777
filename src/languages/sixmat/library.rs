//! The libraries that are built in, which `INCLUDE "std/NAME"` takes.

use super::rules::Documentation;

/// What the path of a built-in library starts with.
pub(crate) const PREFIX: &str = "std/";

/// The path and the text of each library.
pub(crate) const LIBRARIES: &[(&str, &str)] = &[
    ("std/states", include_str!("../../../std/states.6mat")),
    ("std/fields", include_str!("../../../std/fields.6mat")),
    ("std/decimal", include_str!("../../../std/decimal.6mat")),
    ("std/text", include_str!("../../../std/text.6mat")),
    ("std/grid", include_str!("../../../std/grid.6mat")),
];

/// What the libraries share. It offers nothing to programs, so no list shows it.
const HELPERS: (&str, &str) = ("std/helpers", include_str!("../../../std/helpers.6mat"));

/// The text of the library at `path`, such as `std/decimal`.
pub(crate) fn text(path: &str) -> Option<&'static str> {
    let mut files = LIBRARIES.iter().chain([&HELPERS]);
    files.find(|file| file.0 == path).map(|file| file.1)
}

/// What is wrong with the tape, if the macro `name` is a helper that crashes to say so.
pub(super) fn cause_of_crash(name: &str) -> Option<&'static str> {
    (name == "std-refuse-sign!").then_some("`std/decimal` cannot work on a negative number")
}

/// The macro called `name`, in any case and with or without its `!`, and its library's path.
pub(crate) fn find(name: &str) -> Option<(&'static str, Macro)> {
    let name = name.trim_end_matches('!');
    let is_meant = |found: &Macro| {
        found
            .name()
            .trim_end_matches('!')
            .eq_ignore_ascii_case(name)
    };
    LIBRARIES
        .iter()
        .find_map(|&(path, text)| Some((path, macros(text).find(is_meant)?)))
}

/// What the `;;;` lines at the top of a library's `text` say, as Markdown.
pub(crate) fn introduction(text: &str) -> String {
    let lines = text.lines().map_while(|line| line.strip_prefix(";;;"));
    lines.flat_map(|line| [line.trim(), "\n"]).collect()
}

/// A macro that a library offers. Its helpers are not among these: they have no `;;` comments.
pub(crate) struct Macro {
    /// The name and the parameters, as the `DEFINE` has them.
    pub(crate) signature: &'static str,
    pub(crate) documentation: Documentation,
}

impl Macro {
    pub(crate) fn name(&self) -> &'static str {
        self.signature.split(' ').next().unwrap_or_default()
    }
}

/// The documented macros in a library's `text`, in its order.
pub(crate) fn macros(text: &'static str) -> impl Iterator<Item = Macro> {
    let mut comments = Documentation::default();
    text.lines().filter_map(move |line| {
        if line.starts_with(';') {
            comments.add(line);
            return None;
        }
        let documentation = comments.take();
        let definition = line.strip_prefix("DEFINE ")?;
        // A block parameter is `{@name}`, so the body's is the first brace with no `@` after it.
        let mut braces = definition.match_indices(" {").map(|(offset, _)| offset);
        let end = braces.find(|&offset| !definition[offset..].starts_with(" {@"))?;
        (!documentation.text.is_empty()).then(|| Macro {
            signature: definition[..end].trim_end(),
            documentation,
        })
    })
}
