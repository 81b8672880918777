//! Printing and parsing undo each other.

use crate::random::Generator;
use proptest::prelude::{ProptestConfig, any, prop_assert_eq, proptest};
use proptest::test_runner::RngSeed;
use sixmat_runtime::syntax::{
    Span, Text, Token, decode_escapes, encode_escapes, parse, print, print_tokens,
};

use crate::support::{lifetimes, next_tape};

/// Text made of everything that the file format treats specially.
const AWKWARD_TEXT: &str = "[\\\\nx0a~ \t\r\n\x0c\0\u{85}\u{feff}é]{0,8}";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_printed_program_parses_to_the_same_program(seed in any::<u64>()) {
        let mut generator = Generator::new(seed);
        let (program, input) = (generator.program(), generator.input());
        let printed = print(&parse(&program).unwrap());
        prop_assert_eq!(&print(&parse(&format!("{printed}\n")).unwrap()), &printed);
        prop_assert_eq!(lifetimes(&printed, "", &input, 2), lifetimes(&program, "", &input, 2));
    }

    #[test]
    fn any_text_survives_the_file_format(text in AWKWARD_TEXT) {
        prop_assert_eq!(&decode_escapes(&encode_escapes(&text)), &text);
        let file = print_tokens(&[Token::Text(Text { text: text.clone(), span: Span::default() })]);
        prop_assert_eq!(next_tape(&format!("{file}\n"), ""), Ok(text));
    }

    #[test]
    fn errors_point_into_the_file(file in "(~|~|[]{}<>()\\[;/',:@1v#+aq\\\\\n↡]){0,12}") {
        for error in parse(&file).err().unwrap_or_default() {
            let blamed = file.get(error.span.start as usize..error.span.end as usize);
            prop_assert_eq!(blamed.and_then(|text| text.chars().next()), Some('~'));
        }
    }
}
