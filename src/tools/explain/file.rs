//! What a user's file defines, in the words that an editor shows for it.

use std::iter;

use crate::diagnostic::suggestion::nearest;
use crate::language::editor::{Analysis, Symbol, WordKind};

/// Describes everything that a file defines. `None` if that is nothing.
pub(crate) fn describe_all(file: &dyn Analysis) -> Option<String> {
    let mut entries =
        Vec::from_iter(definitions(file).filter_map(|symbol| describe(file, &symbol)));
    // Each rule of an instruction is a definition.
    entries.dedup();
    (!entries.is_empty()).then(|| entries.join("\n"))
}

/// Describes `name`, if a file or one that it includes defines it. The error is a name close to it.
pub(crate) fn describe_one(file: &dyn Analysis, name: &str) -> Result<String, Option<String>> {
    let included = file.included();
    let parts = iter::once(file).chain(included.iter().map(|part| &**part));
    let all: Vec<_> = parts
        .flat_map(|part| definitions(part).map(move |symbol| (part, symbol)))
        .collect();
    let stem = |name: &str| name.trim_end_matches('!').to_lowercase();
    let exact = all.iter().find(|(_, symbol)| symbol.name == name);
    let found = exact.or_else(|| {
        all.iter()
            .find(|(_, symbol)| stem(&symbol.name) == stem(name))
    });
    let close = || nearest(name, all.iter().map(|(_, symbol)| &*symbol.name)).map(str::to_owned);
    found
        .and_then(|(part, symbol)| describe(*part, symbol))
        .ok_or_else(close)
}

fn definitions(file: &dyn Analysis) -> impl Iterator<Item = Symbol> {
    let symbols = file.symbols().into_iter();
    symbols.filter(|symbol| symbol.kind != WordKind::Keyword)
}

/// The signature, and below it the rest, indented and without Markdown's fences.
fn describe(file: &dyn Analysis, symbol: &Symbol) -> Option<String> {
    let markdown = file.hover(symbol.name_span.range().start)?.markdown;
    let (mut text, mut fences) = (String::new(), 0);
    for line in markdown.lines() {
        if line.starts_with("```") {
            fences += 1;
        } else {
            let is_flush = fences < 2 || line.is_empty();
            text.extend([if is_flush { "" } else { "  " }, line, "\n"]);
        }
    }
    Some(text)
}
