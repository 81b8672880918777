//! Finds rules that come back to themselves whatever their arguments are.

use std::collections::{HashMap, VecDeque};
use std::ptr;

use super::calls::TemplateCall;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::Rule;

/// An error for each cycle that has no way out. `rules` are the user's, each with its calls.
pub(super) fn endless(rules: &[(&Rule, Vec<TemplateCall<'_>>)]) -> Vec<Diagnostic> {
    let index_of: HashMap<_, _> = (rules.iter().enumerate())
        .map(|(index, (rule, _))| (ptr::from_ref(*rule), index))
        .collect();
    // For each rule, the calls that can only go to rules of this list.
    let mut open_calls: Vec<Vec<Option<Vec<usize>>>> = Vec::new();
    for (_, calls) in rules {
        let callees = |call: &TemplateCall<'_>| {
            let candidates = call.candidates.iter();
            candidates
                .map(|rule| index_of.get(&ptr::from_ref(*rule)).copied())
                .collect()
        };
        open_calls.push(calls.iter().map(callees).collect());
    }
    close_calls_that_can_end(&mut open_calls);

    // What is left never ends, and following it leads into a cycle.
    let next = |index: usize| {
        let mut calls = open_calls[index].iter().enumerate();
        calls.find_map(|(call, callees)| Some((call, *callees.as_ref()?.first()?)))
    };
    let mut reached_from = vec![None; rules.len()];
    let mut errors = Vec::new();
    for start in 0..rules.len() {
        let mut index = start;
        while let Some((call, callee)) = next(index) {
            match reached_from[index].replace(start) {
                None => index = callee,
                Some(walk) => {
                    let (rule, calls) = &rules[index];
                    errors.extend((walk == start).then(|| error(rule, &calls[call])));
                    break;
                }
            }
        }
    }
    errors
}

/// A call can end if one of its candidates can, and a rule can end if all its calls can.
fn close_calls_that_can_end(open_calls: &mut [Vec<Option<Vec<usize>>>]) {
    let mut callers = vec![Vec::new(); open_calls.len()];
    for (rule, calls) in open_calls.iter().enumerate() {
        for (call, callees) in calls.iter().enumerate() {
            for &callee in callees.iter().flatten() {
                callers[callee].push((rule, call));
            }
        }
    }
    let mut open: Vec<_> = open_calls
        .iter()
        .map(|calls| calls.iter().flatten().count())
        .collect();
    let mut ending: VecDeque<_> = (0..open.len()).filter(|&rule| open[rule] == 0).collect();
    while let Some(callee) = ending.pop_front() {
        for &(rule, call) in &callers[callee] {
            if open_calls[rule][call].take().is_some() {
                open[rule] -= 1;
                ending.extend((open[rule] == 0).then_some(rule));
            }
        }
    }
}

fn error(rule: &Rule, call: &TemplateCall<'_>) -> Diagnostic {
    let title = format!("`{}` recurses without end", rule.name);
    Diagnostic::new(codes::ENDLESS_RULE, title)
        .at(call.span, "every rule that fits this leads back here")
        .hint("put a rule for the last case above it, such as one for `0` or `\"\"`")
}
