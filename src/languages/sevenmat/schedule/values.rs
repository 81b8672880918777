//! What can be worked out from a value that is not on the tape yet.

use super::machine::{Content, Read, Segment, Source, Value};
use crate::languages::sevenmat::ir::{Origin, Pass, Test};

/// What a read takes for finding its source, in characters of FORMAT.
const SEARCH_SIZE: usize = 20;

pub(super) fn literal(cells: &str, origin: Origin) -> Value {
    vec![Segment {
        content: Content::Literal(cells.into()),
        origin,
    }]
}

pub(super) fn copy_of(source: Source, origin: Origin) -> Value {
    let read = Read {
        source,
        views: Vec::new(),
        pass: Pass::Copy,
    };
    vec![Segment {
        content: Content::Read(read),
        origin,
    }]
}

/// Its cells, if it reads nothing.
pub(crate) fn constant(value: &[Segment]) -> Option<String> {
    let parts = value.iter().map(|segment| match &segment.content {
        Content::Literal(cells) => Some(&**cells),
        Content::Read(_) => None,
    });
    parts.collect()
}

/// The place on the tape where the value lies as it is. If `is_number`, other cells may follow it.
pub(crate) fn place(value: &[Segment], is_number: bool) -> Option<&Read> {
    match value {
        [
            Segment {
                content: Content::Read(read),
                ..
            },
        ] => (read.pass == Pass::Copy || is_number && read.pass == Pass::Number).then_some(read),
        _ => None,
    }
}

/// Whether the value can be copied with what follows it, to fill a fixed number of cells.
pub(crate) fn is_window(value: &[Segment]) -> bool {
    place(value, true).is_some() || constant(value).is_some()
}

/// Roughly how many characters of FORMAT it takes to print.
pub(super) fn size(value: &[Segment]) -> usize {
    let sizes = value.iter().map(|segment| match &segment.content {
        Content::Literal(cells) => cells.len(),
        Content::Read(read) => {
            SEARCH_SIZE
                + read
                    .views
                    .iter()
                    .chain([&read.pass])
                    .map(|pass| pass.size())
                    .sum::<usize>()
        }
    });
    sizes.sum()
}

/// The result of a pass, unless that must wait until the value has been printed.
pub(super) fn apply(pass: Pass, mut value: Value, origin: Origin) -> Option<Value> {
    if pass == Pass::Copy {
        return Some(value);
    } else if let Some(cells) = constant(&value) {
        return Some(literal(&pass.apply(&cells), origin));
    } else if let (Pass::Drop(count), Content::Literal(start)) = (pass, &value[0].content)
        && start.chars().count() == count as usize
    {
        value.remove(0);
        return Some(value);
    }
    let mut read = place(&value, pass.is_of_number())?.clone();
    if pass.looks_back() && !read.views.is_empty() {
        return None;
    } else if pass.is_view() {
        read.views.push(pass);
    } else {
        read.pass = pass;
    }
    Some(vec![Segment {
        content: Content::Read(read),
        origin,
    }])
}

/// How a test can be made.
pub(super) enum Answer {
    Known(bool),
    At(Read),
    /// Only once the value has been printed.
    Later,
}

pub(super) fn answer(test: &Test, value: &[Segment]) -> Answer {
    if let Some(cells) = constant(value) {
        return Answer::Known(test.holds(&cells));
    } else if let Some(read) = place(value, test.is_of_number()) {
        return Answer::At(read.clone());
    }
    // A text starts as its first cell does.
    match (test, value) {
        (
            Test::StartsWith(start),
            [
                Segment {
                    content: Content::Read(read),
                    ..
                },
            ],
        ) if read.pass == Pass::Take(1) && start.chars().count() == 1 => Answer::At(read.clone()),
        _ => Answer::Later,
    }
}
