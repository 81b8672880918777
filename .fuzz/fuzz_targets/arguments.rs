//! Any bytes as arguments, in every notation. They are refused at a place in the text, or else give
//! a value that prints as Lisp which reads back the same.
#![no_main]

use sixmat::format::read::{self, JsonStream};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut stream = JsonStream::default();
    for piece in bytes.chunks(7) {
        stream.push(piece);
        while let Some(next) = stream.next_arguments(piece.len() < 7).transpose() {
            stream.position(next.map_or_else(|error| error.offset, |_| 0));
        }
    }
    let Ok(text) = str::from_utf8(bytes) else {
        return;
    };
    let several = |text: &str| read::words(text).map(sixmat::format::Value::vector);
    for reader in [read::word, read::lisp, read::python, read::json, several] {
        match reader(text).map(|value| value.to_string()) {
            Err(error) => assert!(text.is_char_boundary(error.offset)),
            // CLISP misspells some of these names.
            Ok(printed) if printed.contains("HANGUL") => {}
            Ok(printed) => assert_eq!(
                read::lisp(&printed).map(|value| value.to_string()),
                Ok(printed)
            ),
        }
    }
});
