//! Ties each comment of a program to the code that it describes.

use std::collections::HashMap;

use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::source::{FileId, Span};

/// The comments that belong to one call.
#[derive(Default)]
pub(super) struct Attached<'a> {
    /// The lines above it. An empty one is a blank line.
    pub(super) above: Vec<&'a str>,
    /// The comment at the end of its line.
    pub(super) beside: Option<&'a str>,
}

pub(super) struct Comments<'a> {
    file: FileId,
    /// The lines that open the file, if a blank line parts them from the code.
    pub(super) header: Vec<&'a str>,
    /// The lines after the last of the code.
    pub(super) footer: Vec<&'a str>,
    /// By the offset of the call, or of a macro's name in its `DEFINE`.
    attached: HashMap<usize, Attached<'a>>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(file: FileId, text: &'a str) -> Comments<'a> {
        let mut comments = Comments {
            file,
            header: Vec::new(),
            footer: Vec::new(),
            attached: HashMap::new(),
        };
        let (mut waiting, mut first_on_line, mut end) = (Vec::new(), None, 0);
        let (mut has_code, mut is_in_call) = (false, false);
        for token in lexer::tokens(text) {
            let breaks = text[end..token.offset].matches('\n').count();
            end = token.end();
            first_on_line = first_on_line.filter(|_| breaks == 0);
            if breaks > 1 && !has_code {
                comments
                    .header
                    .extend((!comments.header.is_empty()).then_some(""));
                comments.header.append(&mut waiting);
            } else if breaks > 1 {
                waiting.push("");
            }
            if token.rule == Rule::comment {
                match first_on_line {
                    Some(call) => {
                        comments.attached.entry(call).or_default().beside = Some(token.text)
                    }
                    None => waiting.push(token.text),
                }
                continue;
            }
            if starts_call(&token, is_in_call && breaks == 0) {
                first_on_line.get_or_insert(token.offset);
                if !waiting.is_empty() {
                    comments.attached.entry(token.offset).or_default().above =
                        std::mem::take(&mut waiting);
                }
            }
            has_code = true;
            is_in_call = token.rule == Rule::name || token.rule.is_in_argument_list();
        }
        comments.footer = waiting;
        comments
    }

    /// The comments of the call at `site`. They are given once, however often it is repeated.
    pub(super) fn take(&mut self, site: Span) -> Attached<'a> {
        let attached = (site.file == self.file).then(|| self.attached.remove(&site.range().start));
        attached.flatten().unwrap_or_default()
    }
}

/// Whether `token` starts something that the graph has as a call.
fn starts_call(token: &Token<'_>, follows_call: bool) -> bool {
    match token.rule {
        Rule::name => !["DEFINE", "INCLUDE"]
            .iter()
            .any(|word| token.text.eq_ignore_ascii_case(word)),
        Rule::raw => true,
        Rule::comma | Rule::dots => false,
        rule => rule.is_in_argument_list() && !follows_call,
    }
}
