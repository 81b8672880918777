//! Rust's values as arguments, and the ways to get output.

use std::collections::BTreeMap;

use sixmat_format::{Error, ErrorKind, Format, Value, formatted};

#[test]
fn rust_values_become_their_lisp_counterparts() {
    let map = BTreeMap::from([("a", 1), ("b", 2)]);
    let text = formatted!(
        "~@{~s~^ ~}",
        u128::MAX,
        i64::MIN,
        0.1_f32,
        'x',
        String::from("s"),
        true,
        false,
        Some(1),
        None::<u8>,
        &[1, 2][..],
        (1, "a"),
        map
    );
    let expected = r#"340282366920938463463374607431768211455 -9223372036854775808 0.1 #\x "s" T NIL 1 NIL (1 2) (1 "a") (("a" 1) ("b" 2))"#;
    assert_eq!(text.unwrap(), expected);
}

#[test]
fn each_element_of_a_collection_is_one_argument() {
    let format = Format::parse("~#[none~;one~;two~]").unwrap();
    let texts = [
        format.apply(()),
        format.apply((vec![1, 2],)),
        format.apply(vec![1, 2]),
        format.apply([false]),
    ];
    assert_eq!(texts.map(Result::unwrap), ["none", "one", "two", "one"]);
}

#[test]
fn floats_that_are_not_finite_print_as_rust_names_them() {
    assert_eq!(
        formatted!(
            "~a|~6,2f|~e|~a",
            f64::NAN,
            f64::INFINITY,
            f64::NEG_INFINITY,
            -0.0
        )
        .unwrap(),
        "NaN|   inf|-inf|0.0"
    );
}

#[test]
fn a_dotted_list_absorbs_a_list_as_its_tail() {
    let pair = Value::dotted([2.into()], 3.into());
    assert_eq!(Value::dotted([1.into()], pair).to_string(), "(1 2 . 3)");
    assert_eq!(Value::dotted([1.into()], Value::NIL).to_string(), "(1)");
}

#[test]
fn the_macro_takes_a_control_string_that_is_made_at_run_time() {
    assert_eq!(formatted!(format!("~{}d", 4), 7).unwrap(), "   7");
}

#[test]
fn a_failed_application_writes_nothing() {
    let format = Format::parse("~a ~a").unwrap();
    let (mut text, mut bytes) = (String::from(">"), Vec::new());
    format.append(&mut text, (1, 2)).unwrap();
    format.append(&mut text, (3,)).unwrap_err();
    let error = format.write(&mut bytes, (3,)).unwrap_err();
    assert_eq!((&text[..], bytes.len()), (">1 2", 0));
    assert_eq!(
        error.downcast::<Error>().unwrap().kind(),
        ErrorKind::NoArgumentLeft
    );
}

#[test]
fn a_list_of_any_depth_can_be_printed_cloned_and_dropped() {
    let deep = (0..200_000).fold(Value::T, |inner, _| Value::list([inner]));
    assert_eq!(formatted!("~a", deep.clone()).unwrap().len(), 400_001);
}

#[cfg(feature = "json")]
#[test]
fn json_values_are_arguments() {
    let row = serde_json::json!(["ada", 36, null, [1.5, true], "*"]);
    assert_eq!(
        Format::parse("~a ~r ~a ~a ~c")
            .unwrap()
            .apply(&row)
            .unwrap(),
        "ada thirty-six NIL (1.5 T) *"
    );
    assert_eq!(Format::parse("~a").unwrap().apply(&row[2]).unwrap(), "NIL");
}
