//! How 6MAT calls expand.

use std::ops::RangeBounds;

use super::{Program, Report, Span};
use crate::language::Language;
use crate::languages::sixmat::SixMat;
use crate::languages::sixmat::outline::{CALL_TEXT, Outline};
use crate::source;

/// One call that is written in a 6MAT program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// Where the call is written.
    pub span: Span,
    /// The FORMAT that it gives, for people: control characters are visible, and a long text is cut
    /// short with `…`. A call whose parameters vary gives that of its first use.
    pub format_text: String,
    /// The rules that it goes through, as `sixmat expand` prints them.
    pub tree: String,
}

impl Program {
    /// Each call of a 6MAT program that starts on one of `lines`, in source order. The calls that
    /// expand are given even when others have errors.
    ///
    /// ```
    /// let calls = sixmat::Program::new("skip.6mat", "DO { SKIP 2 }")?.expand(..).into_result()?;
    /// assert_eq!((calls[1].span.column, calls[1].format_text.as_str()), (6, "~2*"));
    /// assert!(calls[1].tree.contains("instructions.g"));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn expand(&self, lines: impl RangeBounds<usize>) -> Report<Vec<Expansion>> {
        self.report_in_part(|request, diagnostics| {
            if self.language.name() != SixMat.name() {
                return None;
            }
            let outline = Outline::new(request, diagnostics)?;
            let file = request.sources.file(request.file);
            let is_wanted =
                |site: source::Span| lines.contains(&file.position(site.range().start).line);
            let calls = outline.calls().filter(|call| is_wanted(call.0));
            let (mut expansions, mut allowance) = (Vec::new(), outline.allowance());
            for ((site, call), tree) in calls.zip(outline.trees(is_wanted)) {
                let format_text = outline.format_text(call, CALL_TEXT);
                let bytes = 2 * size_of::<Expansion>() + tree.capacity() + format_text.capacity();
                if let Err(refusal) = allowance.grow(bytes) {
                    let refusal = refusal.at(site, "the limit was reached here, showing the calls");
                    diagnostics.push(refusal.hint("ask for one line at a time, with `--line`"));
                    break;
                }
                expansions.push(Expansion {
                    span: Span::new(request.sources, site),
                    format_text,
                    tree,
                });
            }
            Some(expansions)
        })
    }
}
