use super::{
    Directive, MAX_NESTING, Node, Parameter, Span, Symbol, SyntaxErrorKind, Text, Token,
    decode_escapes, parse, print, print_tokens, print_with_spans, tokenize,
};

fn reprinted(file_text: &str) -> String {
    print(&parse(file_text).unwrap())
}

fn errors(file_text: &str) -> Vec<(u32, String)> {
    let errors = parse(file_text).unwrap_err();
    errors
        .iter()
        .map(|error| (error.span.start, error.to_string()))
        .collect()
}

fn parameters(control: &str) -> Vec<Parameter> {
    match tokenize(control).unwrap().remove(0) {
        Token::Directive(directive) => directive.parameters.to_vec(),
        Token::Text(text) => panic!("{text:?} is no directive"),
    }
}

fn text(text: &str) -> Token {
    Token::Text(Text {
        text: text.to_owned(),
        span: Span::default(),
    })
}

#[test]
fn escapes_are_decoded_once_and_other_backslashes_stay() {
    assert_eq!(decode_escapes(r"\x5cn\t↡\q\\n\x4"), "\\n\t\x0c\\q\\\n\\x4");
}

#[test]
fn an_escape_can_spell_part_of_a_directive() {
    assert_eq!(reprinted(r"\x7e\x31%"), "~1%");
}

#[test]
fn spans_count_the_bytes_of_the_file() {
    let tree = parse(r"\n↡~a").unwrap();
    let spans: Vec<_> = tree
        .iter()
        .map(Node::span)
        .map(|span| span.start..span.end)
        .collect();
    assert_eq!(spans, [0..5, 5..7]);
}

#[test]
fn printed_tokens_are_located_in_the_file_text() {
    let (text, places) = print_with_spans(&parse(r"\x0d~1{\x5cn~}").unwrap());
    let located = places
        .iter()
        .map(|(bytes, span)| (&text[bytes.clone()], span.start));
    assert_eq!(
        Vec::from_iter(located),
        [(r"\r", 0), ("~1{", 4), (r"\x5cn", 7), ("~}", 12)]
    );
}

#[test]
fn one_final_line_ending_is_dropped_unless_it_completes_a_directive() {
    assert_eq!(reprinted("a\n"), "a");
    assert_eq!(reprinted("a\n\n"), r"a\n");
    assert_eq!(reprinted("a~~\n"), "a~~");
    assert_eq!(reprinted("a~@\n"), r"a~@\n");
}

#[test]
fn only_a_comma_makes_an_omitted_parameter() {
    assert_eq!(parameters("~1,a"), [Parameter::Integer(1)]);
    assert_eq!(
        parameters("~,',,,a"),
        [
            Parameter::Omitted,
            Parameter::Character(','),
            Parameter::Omitted
        ]
    );
}

#[test]
fn huge_integers_keep_their_order() {
    let nines = "9".repeat(30);
    let values = parameters(&format!("~1{nines},{nines},0{nines},-{nines}^"));
    let [
        Parameter::Integer(a),
        Parameter::Integer(b),
        Parameter::Integer(c),
        Parameter::Integer(d),
    ] = values[..]
    else {
        panic!("{values:?}");
    };
    assert!(a > b && b == c && d == -c);
}

#[test]
fn independent_errors_are_reported_together() {
    let expected = [
        (0, "there is no directive `~q`"),
        (2, "this `~>` has no `~<` to close"),
        (4, "this `~{` is never closed by a `~}`"),
        (
            6,
            "`~;` separates clauses only directly inside `~[` or `~<`",
        ),
        (8, "this function name has no closing `/`"),
    ];
    assert_eq!(
        errors("~q~>~{~;~/read"),
        expected.map(|(at, message)| (at, message.to_owned()))
    );
}

#[test]
fn one_mistake_gives_one_error() {
    for source in [
        "~{~]",
        "~{~[~}",
        "~{~]~}",
        "~[~{~]~}",
        "~{~{~]~}",
        "~{~",
        "~{~/read~}",
        "~3,'\n",
        "~-a",
        "~:@\n",
    ] {
        assert_eq!(errors(source).len(), 1, "{source}");
    }
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let nested = |depth| "~<".repeat(depth) + &"~>".repeat(depth);
    assert_eq!(reprinted(&nested(MAX_NESTING)), nested(MAX_NESTING));
    let errors = parse(&nested(3 * MAX_NESTING)).unwrap_err();
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].kind, SyntaxErrorKind::NestingTooDeep);
}

#[test]
fn text_is_protected_from_the_file_format() {
    assert_eq!(
        print_tokens(&[text("\\"), text("n\\q~\r\n\x0c\0\n")]),
        "\\x5cn\\x5cq~~\\r\n↡\\x00\\n"
    );
    assert_eq!(print_tokens(&[text("\u{feff}")]), "~\n\u{feff}");
}

#[test]
fn white_space_survives_after_a_newline_directive() {
    let newline = Token::Directive(Directive::new(Symbol::Continuation, Span::default()));
    assert_eq!(print_tokens(&[newline, text(" a")]), "~\n~:\n a");
}
