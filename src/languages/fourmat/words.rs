//! Directives in words, from the table in `sixmat-format`. Texts are Markdown.

use sixmat_format::syntax::{Directive, Form, Parameter, Symbol};

use crate::language::clip;

/// The language in which a control string stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    FourMat,
    /// It has escapes, and its only argument is the tape.
    FiveMat,
}

/// The functions that `~/name/` can call.
pub(crate) const READERS: [(&str, &str); 5] = [
    ("read-char", "reads a character, and prints it"),
    (
        "read-char-no-hang",
        "does the same, but prints nothing at the end of input, or if nothing has been typed",
    ),
    ("read-line", "reads a line, and prints it with its ending"),
    (
        "read",
        "reads one Lisp object and the white space that ends it, and prints them",
    ),
    (
        "read-preserving-whitespace",
        "does the same as `~/read/`, but leaves that white space",
    ),
];

/// What the reader does that `~/name/` calls.
pub(super) fn reader(name: &str) -> Option<&'static str> {
    let name = name.rsplit(':').next()?;
    Some(
        READERS
            .iter()
            .find(|reader| reader.0.eq_ignore_ascii_case(name))?
            .1,
    )
}

/// The directive with nothing between its `~` and its symbol.
pub(crate) fn name(symbol: Symbol) -> String {
    spell(symbol, "")
}

fn spell(symbol: Symbol, middle: &str) -> String {
    match symbol {
        Symbol::Continuation => format!("~{middle}\\n"),
        _ => format!("~{middle}{symbol}"),
    }
}

/// Each way to write a directive, with what it does.
pub(crate) fn uses(symbol: Symbol) -> Vec<(String, String)> {
    if symbol == Symbol::Call {
        return READERS
            .map(|(name, meaning)| (format!("~/{name}/"), meaning.to_owned()))
            .into();
    }
    let definition = symbol.definition();
    let names: &[_] = if symbol == Symbol::Break {
        &["a", "b", "c"]
    } else {
        &["n"]
    };
    let plain = (0, "", definition.meaning);
    let forms = [&plain]
        .into_iter()
        .chain(definition.forms)
        .map(|&(count, modifiers, meaning)| {
            (
                spell(symbol, &(names[..count].join(",") + modifiers)),
                meaning.to_owned(),
            )
        });
    // What a modifier adds is shown with a parameter, if it means something else without one.
    let (needed, base) = match definition
        .forms
        .iter()
        .find(|form| form.0 == 1 && form.1.is_empty())
    {
        Some(form) => (names[0], form.2),
        None => ("", definition.meaning),
    };
    let additions = [(":", definition.colon), ("@", definition.at)]
        .into_iter()
        .filter_map(|(modifier, addition)| {
            Some((
                spell(symbol, &format!("{needed}{modifier}")),
                format!("{base}, {}", addition?),
            ))
        });
    forms.chain(additions).collect()
}

/// The form that decides what `directive` does.
fn form(directive: &Directive) -> Form {
    let definition = directive.symbol.definition();
    let fits = |&&(count, modifiers, _): &&Form| {
        let given = directive.parameters.get(..count);
        given.is_some_and(|given| given.last() != Some(&Parameter::Omitted))
            && (directive.colon || !modifiers.contains(':'))
            && (directive.at || !modifiers.contains('@'))
    };
    *definition
        .forms
        .iter()
        .rfind(fits)
        .unwrap_or(&(0, "", definition.meaning))
}

/// The modifiers of `directive` that its form leaves out, each with what it adds, if anything.
fn additions(directive: &Directive) -> impl Iterator<Item = (char, Option<&'static str>)> {
    let (definition, (_, in_form, _)) = (directive.symbol.definition(), form(directive));
    let modifiers = [
        (':', directive.colon, definition.colon),
        ('@', directive.at, definition.at),
    ];
    let added = modifiers
        .into_iter()
        .filter(move |(modifier, is_given, _)| *is_given && !in_form.contains(*modifier));
    added.map(|(modifier, _, addition)| (modifier, addition))
}

/// A modifier of `directive` that has no meaning there.
pub(super) fn idle_modifier(directive: &Directive) -> Option<char> {
    Some(additions(directive).find(|added| added.1.is_none())?.0)
}

/// What `directive` does as it is written, as the rest of a sentence about it.
pub(crate) fn describe(directive: &Directive) -> String {
    let called = directive
        .suffix()
        .filter(|_| directive.symbol == Symbol::Call)
        .and_then(reader);
    let mut text = called.unwrap_or(form(directive).2).to_owned();
    for addition in additions(directive).filter_map(|added| added.1) {
        text.extend([", ", addition]);
    }
    let named = directive
        .parameters
        .iter()
        .zip(directive.symbol.definition().parameters);
    let settings = Vec::from_iter(named.filter_map(|(parameter, (name, _))| {
        Some(match *parameter {
            Parameter::Omitted => return None,
            Parameter::Integer(integer) => format!("{name} {integer}"),
            Parameter::Character('`') => format!("{name} `` ` ``"),
            Parameter::Character(character) => format!("{name} `{}`", clip::printable([character])),
            Parameter::NextArgument => format!("{name} from the next argument"),
            Parameter::Remaining => format!("{name} from how many arguments are left"),
        })
    }));
    if !settings.is_empty() {
        text += &format!(" ({})", settings.join(", "));
    }
    text
}

/// The sentences that hold for every form of a directive.
pub(crate) fn remarks(symbol: Symbol, dialect: Dialect) -> Vec<String> {
    let definition = symbol.definition();
    let names = Vec::from_iter(definition.parameters.iter().map(|parameter| parameter.0));
    let parameters = (!names.is_empty()).then(|| format!("Parameters: {}.", names.join(", ")));
    let on_a_tape = definition.on_a_tape.filter(|_| dialect == Dialect::FiveMat);
    let remarks = parameters
        .into_iter()
        .chain(definition.remark.map(str::to_owned));
    remarks
        .chain(on_a_tape.map(|remark| format!("In 5MAT: {remark}")))
        .collect()
}
