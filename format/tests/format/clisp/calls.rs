//! Generates calls of FORMAT.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use sixmat_format::Value;

/// A control string, and its arguments in Lisp syntax.
#[derive(Clone, Debug)]
pub struct Call {
    pub control: String,
    pub arguments: String,
}

const MODIFIERS: &str = "(||:|@|:@)";
const WIDTH: &str = "(|[0-9]|1[0-9]|-1)";
const SMALL: &str = "(||[0-4])";
const FILL: &str = "(||'[*0,日])";

/// The texts that match a regular expression.
fn matching(pattern: &str) -> BoxedStrategy<String> {
    proptest::string::string_regex(pattern).unwrap().boxed()
}

fn call((control, arguments): (String, String)) -> Call {
    Call { control, arguments }
}

fn integer() -> BoxedStrategy<String> {
    matching("-?([0-3]|[1-9][0-9]{0,3}|[1-9][0-9]{0,24}|[1-9][01]{0,67})")
}

/// Long floats stay small: a large one may have two shortest spellings, and Lisps choose differently.
fn float() -> BoxedStrategy<String> {
    prop_oneof![
        4 => matching(r"-?[0-9]{1,4}\.[0-9]{1,4}"),
        2 => matching(r"-?[09]{0,3}\.[0459]{1,4}"),
        2 => matching(r"-?[1-9]\.[0-9]{1,16}e([0-7]|-1?[0-9])"),
        1 => matching(r"[1-9]\.[0-9]{1,3}e-?[3-9][0-9]"),
    ]
    .boxed()
}

fn non_number() -> BoxedStrategy<String> {
    matching(
        r#"nil|t|"[a-cé日 ]{0,4}"|"a\\"\\\\"|#\\([aZé(]|Space|Newline|Tab)|(|:|#:)([a-e]{1,3}|\|[aAE1.+/^_#: É-]{0,4}\|)"#,
    )
}

fn value() -> impl Strategy<Value = String> {
    let atom = prop_oneof![3 => integer(), 1 => float(), 1 => matching("-?[0-9]{1,5}/[1-9][0-9]?"), 3 => non_number()];
    atom.prop_recursive(2, 8, 3, |inner| {
        let elements = vec(inner.clone(), 1..4).prop_map(|elements| elements.join(" "));
        (elements, inner, 0..6).prop_map(|(elements, last, shape)| match shape {
            0 => format!("({elements} . {last})"),
            1 => format!("#({elements})"),
            2 => format!("'{last}"),
            _ => format!("({elements})"),
        })
    })
}

/// One directive that prints anything but a float.
pub fn printing() -> impl Strategy<Value = Call> {
    let digits = format!("({WIDTH}(,{FILL}(,{FILL}(,{SMALL})?)?)?)?{MODIFIERS}");
    let numeric = matching(&format!(
        "~({digits}[dbox]|([1-9]|1[0-9]|3[5-7]),{digits}r|{MODIFIERS}p)"
    ));
    let general = matching(&format!(
        "~({WIDTH}(,{SMALL}(,{SMALL}(,{FILL})?)?)?{MODIFIERS}[asw]|{MODIFIERS}[cp])"
    ));
    let any = || value().prop_map(|value| format!("{value} 1"));
    // By accident, CLISP has words for some floats.
    let words = (
        matching(&format!("~{MODIFIERS}r")),
        prop_oneof![9 => integer(), 1 => non_number()],
    );
    prop_oneof![2 => (numeric.clone(), integer()), 1 => (numeric, any()), 2 => (general, any()), 1 => words].prop_map(call)
}

/// One of `~f`, `~e`, `~g` and `~$`. It gets no rational, which CLISP would narrow.
pub fn floats() -> impl Strategy<Value = Call> {
    let (places, scale) = ("(||[0-6]|1[0-9])", "(||-?[0-3])");
    let control = matching(&format!(
        "~({WIDTH}(,{places}(,{scale}(,{FILL}(,{FILL})?)?)?)?{MODIFIERS}f\
         |{WIDTH}(,{places}(,{SMALL}(,{scale}(,{FILL}(,{FILL}(,{FILL})?)?)?)?)?)?{MODIFIERS}[eg]\
         |{places}(,{SMALL}(,{WIDTH}(,{FILL})?)?)?{MODIFIERS}\\$)"
    ));
    (control, prop_oneof![12 => float(), 1 => non_number()]).prop_map(call)
}

fn control_string() -> BoxedStrategy<String> {
    let huge = "-?[12]0{19}";
    let operand = format!("([0-2]|v|v|#|'a|{huge})");
    let piece = prop_oneof![
        6 => matching("~[asd]|[xY ,]|~:?p"),
        2 => matching(&format!("~:?\\^|~{operand}(,{operand}){{0,2}}:?\\^")),
        2 => matching("~(|[0-2]|#)(|:|@)\\*|~[0-2]?[%&~]|~[0-9]?(,[0-3])?@?t"),
        1 => matching("~@?\\?|~[0-2]?(|:|@|:@)\\{~:?\\}"),
    ];
    let sequence =
        |piece: BoxedStrategy<String>| vec(piece, 0..4).prop_map(|pieces| pieces.concat());
    let block = piece.prop_recursive(3, 12, 3, move |piece| {
        #[rustfmt::skip]
        let shapes = select(&[
            "~{A~}", "~2{A~}", "~:{A~}", "~@{A~}", "~:@{A~}", "~{A~:}", "~1@{A~:}", "~:{A~:}", "~v{A~}",
            "~[A~;B~]", "~[A~:;B~]", "~#[A~;B~]", "~v[A~;B~]", "~:[A~;B~]", "~@[A~]",
            "~(A~)", "~:(A~)", "~@(A~)", "~:@(A~)",
            "~<A~>", "~12<A~;B~>", "~9,2,1,'.:@<A~;B~>", "~<A~1,9:;B~>",
        ][..]);
        (shapes, sequence(piece.clone()), sequence(piece)).prop_map(|(shape, first, second)| shape.replace('A', &first).replace('B', &second))
    });
    sequence(block.boxed()).boxed()
}

/// Loops, choices, breaks, moves and strings among the arguments, on lists of any shape.
pub fn control() -> impl Strategy<Value = Call> {
    let atom = prop_oneof![
        6 => matching(r"[0-2]|[0-2]|nil|a|#\\a|-?[12]0{19}"),
        1 => control_string().prop_map(|control| Value::string(control).to_string()),
    ];
    let argument = atom.prop_recursive(2, 16, 4, |inner| {
        (vec(inner, 1..5), 0..12).prop_map(|(elements, shape)| {
            format!(
                "({}{})",
                elements.join(" "),
                if shape == 0 { " . 1" } else { "" }
            )
        })
    });
    (
        control_string(),
        vec(argument, 1..8).prop_map(|arguments| arguments.join(" ")),
    )
        .prop_map(call)
}
