//! The C baseline: a program translated directive by directive, for `cc -O2`.
//!
//! It covers what the workloads use: the frame `~:[…~;~:*~1{…~}~]`, no input and no padding.

use sixmat_runtime::syntax::{Block, Directive, Node, Parameter, Sequence, Symbol};

const PRELUDE: &str = r#"#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define ROOM(n) if (w + (n) > full) exit(3)
#define NEXT (r < end ? *r++ : (exit(0), 0))
enum { SIZE = 1 << 24 };
static unsigned char tapes[2][SIZE];
int main(int argc, char **argv) {
  long length = 0, a, b, c;
  for (long life = 0, most = atol(argv[1]); life < most; life++) {
    const unsigned char *start = tapes[life & 1], *end = start + length, *r = start;
    unsigned char *next = tapes[~life & 1], *w = next, *full = next + SIZE;
"#;

const POSTLUDE: &str = r"
    length = w - next;
    unsigned char *shown = w;
    while (shown > next && shown[-1] != 12) shown--;
    fwrite_unlocked(shown, 1, w - shown, stdout);
  }
}
";

/// The C for an ASCII `program`. Its one argument is the number of lifetimes.
pub fn translate(program: &Sequence) -> String {
    let [Node::Block(frame)] = &program[..] else {
        panic!("the program is one `~:[`")
    };
    let [_, Node::Block(body)] = &frame.clauses[1].body[..] else {
        panic!("the second clause is `~:*~1{{…~}}`")
    };
    let mut translator = Translator::default();
    let [first, later] =
        [&frame.clauses[0].body, &body.clauses[0].body].map(|body| translator.scope(body));
    format!(
        "{PRELUDE}if (!length) {{ {} {}:; }} else {{ {} {}:; }}{POSTLUDE}",
        first.0, first.1, later.0, later.1
    )
}

#[derive(Default)]
struct Translator {
    labels: usize,
}

impl Translator {
    /// The code for `body`, and the label that its breaks go to.
    fn scope(&mut self, body: &Sequence) -> (String, String) {
        self.labels += 1;
        let label = format!("l{}", self.labels);
        let code = body.iter().map(|node| match node {
            Node::Text(text) => put(&text.text),
            Node::Directive(directive) => translate_directive(directive, &label),
            Node::Block(block) => self.block(block),
        });
        (code.collect(), label)
    }

    fn block(&mut self, block: &Block) -> String {
        let (body, label) = self.scope(&block.clauses[0].body);
        match (block.open.symbol, &values(&block.open)[..]) {
            (Symbol::Justify, []) => {
                format!("{{ unsigned char *kept = w;\n{body}kept = w; {label}: w = kept; }}\n")
            }
            (Symbol::Loop, limit) if block.open.at => {
                let more = if block.clauses[0].end.colon {
                    "(!turn || r < end)"
                } else {
                    "r < end"
                };
                let bound = limit
                    .first()
                    .map_or(String::new(), |limit| format!(" && turn < {limit}"));
                format!("for (long turn = 0; {more}{bound}; turn++) {{\n{body}}} {label}:;\n")
            }
            (symbol, _) => panic!("the baseline does not translate this `~{symbol}`"),
        }
    }
}

fn translate_directive(directive: &Directive, label: &str) -> String {
    let values = values(directive);
    let count = values
        .first()
        .map_or(if directive.at { "0" } else { "1" }, String::as_str);
    match directive.symbol {
        Symbol::Newline if values.is_empty() => put("\n"),
        Symbol::Page if values.is_empty() => put("\x0c"),
        Symbol::Aesthetic | Symbol::Character => "ROOM(1); *w++ = NEXT;\n".into(),
        Symbol::Move if directive.at => {
            format!("r = end - start > {count} ? start + {count} : end;\n")
        }
        Symbol::Move if directive.colon => {
            format!("r = r - start > {count} ? r - {count} : start;\n")
        }
        Symbol::Move => format!("r = end - r > {count} ? r + {count} : end;\n"),
        Symbol::Break => {
            let loads: String = ["a", "b", "c"]
                .iter()
                .zip(&values)
                .map(|(name, value)| format!("{name} = {value}; "))
                .collect();
            let condition = ["r == end", "a == 0", "a == b", "a <= b && b <= c"][values.len()];
            format!("{loads}if ({condition}) goto {label};\n")
        }
        symbol => panic!("the baseline does not translate this `~{symbol}`"),
    }
}

fn values(directive: &Directive) -> Vec<String> {
    let value = |parameter: &Parameter| match *parameter {
        Parameter::Integer(integer) => integer.to_string(),
        Parameter::Character(character) => u32::from(character).to_string(),
        Parameter::NextArgument => "NEXT".into(),
        Parameter::Remaining => "(end - r)".into(),
        Parameter::Omitted => panic!("the baseline does not translate omitted parameters"),
    };
    directive.parameters.iter().map(value).collect()
}

fn put(text: &str) -> String {
    let (length, escaped) = (
        text.len(),
        text.bytes()
            .map(|byte| format!("\\{byte:03o}"))
            .collect::<String>(),
    );
    format!("ROOM({length}); memcpy(w, \"{escaped}\", {length}); w += {length};\n")
}
