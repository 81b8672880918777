//! Shows the chain of expansions between the user's line and a place inside it.

use rustc_hash::FxHashSet;

use super::graph::{Origin, call_text};
use super::library;
use crate::diagnostic::{Diagnostic, Label};
use crate::source::{FileId, Sources, Span};

/// How many steps are shown at each end of a long chain.
const KEPT_AT_EACH_END: usize = 4;

/// One call on the way down.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) site: Span,
    pub(crate) origin: Origin,
}

impl Step {
    /// The call as 6MAT source.
    pub(crate) fn describe(&self, sources: &Sources) -> String {
        match &self.origin {
            Origin::Rule(invocation) => invocation.to_string(),
            Origin::Definition(used) => call_text(
                sources.text_at(used.name),
                &used.arguments.values,
                used.body,
            ),
            Origin::Turn(variables) => format!("EACH {}", variables.describe(sources)),
            Origin::Raw | Origin::Contents => "|…|".to_owned(),
        }
    }

    /// Where a macro of the standard library needs the pointer, if this is a use of one.
    pub(super) fn contract(&self, sources: &Sources) -> Option<String> {
        let Origin::Definition(used) = &self.origin else {
            return None;
        };
        library::text(&sources.file(used.name.file).name)?;
        let (_, found) = library::find(sources.text_at(used.name))?;
        let mut lines = found.documentation.text.lines();
        let place = lines.find_map(|line| line.strip_prefix("- Before: "))?;
        let place = place.trim_end_matches('.');
        (place != "anywhere").then(|| format!("`{}` needs the pointer {place}", found.name()))
    }

    /// Says that something lies in this macro or this turn, and what the parameters are there.
    fn context(&self, sources: &Sources) -> String {
        match &self.origin {
            Origin::Turn(variables) => format!(
                "in the turn of this `EACH` where {}",
                variables.describe(sources)
            ),
            Origin::Definition(used) if !used.arguments.values.is_empty() => {
                format!(
                    "in this use of `{}`, where {}",
                    sources.text_at(used.name),
                    used.arguments.describe(sources)
                )
            }
            Origin::Definition(used) => format!("in this use of `{}`", sources.text_at(used.name)),
            _ => format!("in this use of `{}`", self.describe(sources)),
        }
    }
}

/// Tells the user's 6MAT files from the libraries and the instruction files that `steps` lead into.
pub(super) fn own_files(steps: &[Step], sources: &Sources) -> impl Fn(FileId) -> bool {
    let rules = steps.iter().filter_map(|step| step.origin.rule());
    let rule_files: FxHashSet<_> = rules.map(|rule| rule.span.file).collect();
    move |file| {
        file != FileId::BUILT_IN
            && !rule_files.contains(&file)
            && library::text(&sources.file(file).name).is_none()
    }
}

/// Points `diagnostic` at the user's own line, and adds the rules that lead from there to `fault`
/// and the macro uses that lead there. `steps` are the calls that `fault` lies in, outermost first.
pub(crate) fn attach(
    diagnostic: Diagnostic,
    steps: &[Step],
    fault: Label,
    sources: &Sources,
) -> Diagnostic {
    let is_own = own_files(steps, sources);
    let own_call = steps
        .iter()
        .rposition(|step| is_own(step.site.file))
        .filter(|_| !is_own(fault.span.file));
    let (uses, rules) = steps.split_at(own_call.unwrap_or(steps.len()));
    let mut diagnostic = match rules.first() {
        Some(call) => diagnostic.at(call.site, "in the expansion of this"),
        None => diagnostic.at(fault.span, &fault.message),
    };
    add_folded(&mut diagnostic, rules.len(), |index| {
        let call = rules[index].describe(sources);
        match rules.get(index + 1) {
            Some(next) => Label {
                span: next.site,
                message: format!("`{call}` expands to this"),
            },
            None => Label {
                span: fault.span,
                message: format!("in `{call}`: {}", fault.message),
            },
        }
    });
    add_folded(&mut diagnostic, uses.len(), |index| {
        let step = &uses[uses.len() - 1 - index];
        Label {
            span: step.site,
            message: step.context(sources),
        }
    });
    diagnostic
}

/// Adds `count` labels to the backtrace, leaving out the middle of a long run.
fn add_folded(diagnostic: &mut Diagnostic, count: usize, label: impl Fn(usize) -> Label) {
    if count <= 2 * KEPT_AT_EACH_END + 1 {
        diagnostic.backtrace.extend((0..count).map(label));
        return;
    }
    diagnostic
        .backtrace
        .extend((0..KEPT_AT_EACH_END).map(&label));
    if let Some(last) = diagnostic.backtrace.last_mut() {
        last.message += &format!(
            " (then {} steps that are not shown)",
            count - 2 * KEPT_AT_EACH_END
        );
    }
    diagnostic
        .backtrace
        .extend((count - KEPT_AT_EACH_END..count).map(label));
}
