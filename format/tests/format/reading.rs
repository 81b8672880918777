//! Arguments from text.

use sixmat_format::read::{self, JsonStream, MAX_NESTING, ReadError};
use sixmat_format::{Format, Value};

type Reader = fn(&str) -> Result<Value<'static>, ReadError>;

#[track_caller]
fn assert_reads(reader: Reader, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(
            reader(text).map(|value| value.to_string()).as_deref(),
            Ok(*expected),
            "{text}"
        );
    }
}

#[track_caller]
fn assert_refuses(reader: Reader, cases: &[(&str, usize)]) {
    for (text, offset) in cases {
        assert_eq!(reader(text).unwrap_err().offset, *offset, "{text}");
    }
}

#[test]
fn a_word_is_lisp_or_else_a_string() {
    #[rustfmt::skip]
    assert_reads(read::word, &[
        ("+007", "7"), ("12.", "12"), ("-4/6", "-2/3"), (".5d1", "5.0"), ("Nil", "NIL"), ("T", "T"),
        ("#xff", "255"), ("#3r-12", "-5"), ("#\\newline", "#\\Newline"), ("#\\)", "#\\)"),
        ("(a :b |c| 'd . (e #(1))) ; note", "(A :B |c| 'D E #(1))"),
        ("tea", "\"tea\""), ("1.2.3", "\"1.2.3\""), ("", "\"\""), (":a", "\":a\""), ("-", "\"-\""), ("e5", "\"e5\""),
    ]);
}

#[test]
fn malformed_lisp_is_refused_at_its_place() {
    #[rustfmt::skip]
    assert_refuses(read::word, &[
        ("(1 (2)", 0), ("(1 \"a)", 3), ("(1) 2", 4), ("(. 1)", 1), ("(1 . 2 3)", 7), ("(1 . )", 5), ("(a:b)", 2),
        ("#.(run)", 0), ("#\\nothing", 0), ("1/0", 0), ("1e999", 0), ("(`a)", 1),
    ]);
}

#[test]
fn python_literals_are_read() {
    #[rustfmt::skip]
    assert_reads(read::python, &[
        ("[1, (2,), (3), (), None, True, False,]", "(1 (2) 3 NIL NIL T NIL)"), ("1, 2", "(1 2)"), ("1,", "(1)"),
        ("-0x_ff", "-255"), ("1_000", "1000"), ("1e-3", "0.001"), ("{'a': 1, 2: [3]}", "(1 (3))"),
        (r#"'a\x41\101\u00e9\N{DIGIT ONE}' r"\n" '''it's'''"#, r#""aAAé1\\nit's""#),
    ]);
    assert_refuses(
        read::python,
        &[
            ("", 0),
            ("[1 2]", 3),
            ("[tea]", 1),
            ("[[1]", 0),
            ("'a", 0),
            ("012", 0),
            ("{1}", 2),
            ("[,]", 1),
            ("1j", 0),
        ],
    );
}

#[test]
fn json_is_read_strictly() {
    #[rustfmt::skip]
    assert_reads(read::json, &[
        (r#"{"z": 123456789012345678901, "a": [null, true, -1.5e0, {}]}"#, "(123456789012345678901 (NIL T -1.5 NIL))"),
        (r#""\ud83d\ude00\"""#, r#""😀\"""#),
    ]);
    assert_refuses(
        read::json,
        &[
            ("[1,]", 3),
            ("01", 0),
            ("1,2", 1),
            ("{1:2}", 1),
            (r#""\ud83d""#, 1),
            ("[1}", 2),
            ("'a'", 0),
        ],
    );
}

#[test]
fn a_string_of_one_character_is_a_character_only_where_there_are_none() {
    let format = Format::parse("~c ~3,vd ~s").unwrap();
    let arguments = read::json(r#"["é", "*", 1, "x"]"#).unwrap();
    assert_eq!(
        format.apply(arguments.as_list().unwrap()).unwrap(),
        "é **1 \"x\""
    );
    assert!(format.apply(("é", "*", 1, "x")).is_err());
}

#[test]
fn lists_nest_up_to_the_limit() {
    let readers: [(Reader, &str, &str); 3] = [
        (read::lisp, "(", ")"),
        (read::python, "[", "]"),
        (read::json, "[", "]"),
    ];
    for (reader, open, close) in readers {
        let nested = |depth| open.repeat(depth) + &close.repeat(depth);
        assert!(reader(&nested(MAX_NESTING)).is_ok());
        assert_eq!(
            reader(&nested(MAX_NESTING + 1)).unwrap_err().offset,
            MAX_NESTING
        );
    }
}

#[test]
fn a_stream_gives_the_same_values_however_it_is_cut() {
    let text = "\u{feff}[1,\"]\\\"\"]{\"a\":\n2} 34 null[]\"é\"\n[5, é]";
    for size in 1..=text.len() {
        let (mut stream, mut seen) = (JsonStream::default(), Vec::new());
        for piece in text.as_bytes().chunks(size) {
            stream.push(piece);
            while let Some(next) = stream.next_arguments(false).transpose() {
                seen.push(next.map_or_else(
                    |error| format!("{:?}", stream.position(error.offset)),
                    |values| format!("{values:?}"),
                ));
            }
        }
        assert_eq!(
            seen,
            [
                r#"[1, "]\""]"#,
                "[2]",
                "[34]",
                "[NIL]",
                "[]",
                "[\"é\"]",
                "(3, 5)"
            ],
            "{size}"
        );
    }
}
