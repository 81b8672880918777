//! The libraries that are built in, which `import "std/NAME";` takes.

/// The path and the text of each library.
pub(crate) const LIBRARIES: &[(&str, &str)] = &[
    ("std/math", include_str!("../../../std/math.7mat")),
    ("std/text", include_str!("../../../std/text.7mat")),
    ("std/list", include_str!("../../../std/list.7mat")),
    ("std/heap", include_str!("../../../std/heap.7mat")),
];

/// The text of the library at `path`, such as `std/text`.
pub(crate) fn text(path: &str) -> Option<&'static str> {
    let library = LIBRARIES.iter().find(|library| library.0 == path);
    library.map(|library| library.1)
}

/// A function that a library offers.
pub(crate) struct Function {
    /// The path of its library.
    pub(crate) library: &'static str,
    pub(crate) name: &'static str,
    /// From `func` up to the brace.
    pub(crate) signature: &'static str,
    /// What its `///` comments say, as Markdown.
    pub(crate) description: String,
    /// Each `///> statements => output` among those comments.
    pub(crate) examples: Vec<(&'static str, &'static str)>,
}

/// Every function of every library, in order.
pub(crate) fn functions() -> impl Iterator<Item = Function> {
    LIBRARIES.iter().flat_map(|&(library, text)| {
        text.split("\n\n")
            .filter_map(move |paragraph| documented(library, paragraph))
    })
}

/// The function called `name`.
pub(crate) fn find(name: &str) -> Option<Function> {
    functions().find(|function| function.name == name)
}

/// The function that `paragraph` starts, if it has `///` comments.
fn documented(library: &'static str, paragraph: &'static str) -> Option<Function> {
    let comments = || paragraph.lines().map_while(|line| line.strip_prefix("///"));
    let head = paragraph.lines().nth(comments().count())?;
    let signature = head.split(" {").next()?;
    let sentences: Vec<_> = comments()
        .filter_map(|line| line.strip_prefix(' '))
        .collect();
    let examples = comments().filter_map(|line| line.strip_prefix("> ")?.split_once(" => "));
    (!sentences.is_empty()).then_some(Function {
        library,
        name: signature.strip_prefix("func ")?.split(['(', '<']).next()?,
        signature,
        description: sentences.join(" "),
        examples: examples.collect(),
    })
}
