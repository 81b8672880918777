//! Accidents of saving that leave a `.5mat` file valid, but change what it does.

use sixmat_runtime::syntax::{Node, Sequence};

use crate::backend::codes;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;

/// The warning that `tree`, which was parsed from the requested file, deserves.
pub(super) fn find(request: Request<'_>, tree: &Sequence) -> Option<Diagnostic> {
    match &tree[..] {
        [] => Some(
            Diagnostic::new(codes::EMPTY_PROGRAM, "this program is empty")
                .at(Span::new(request.file, 0..0), "nothing to run")
                .note("it prints nothing and cannot crash, so it runs for ever")
                .hint("check that the file was saved"),
        ),
        [.., Node::Block(_), Node::Text(last)] => {
            let span = Span::new(
                request.file,
                last.span.start as usize..last.span.end as usize,
            );
            let written = &request.text()[span.range()];
            let is_blank = written.contains('\n') && written.trim().is_empty();
            is_blank.then(|| blank_ending(span))
        }
        _ => None,
    }
}

fn blank_ending(span: Span) -> Diagnostic {
    Diagnostic::new(
        codes::BLANK_ENDING,
        "the blank lines at the end are part of the program",
    )
    .at(span, "printed in every lifetime")
    .note("only the file's last line ending is dropped")
    .fix(
        "remove them, or write `~%` for a newline that is meant",
        span,
        String::new(),
    )
}
