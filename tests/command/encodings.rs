//! Source files as editors save them.

use crate::support::{Finished, Scratch};

const SOURCE: &str = "; é\nINIT {\n    PRINA \"é█\n\"\n}\nDO { CRASH }\n";

fn run(saved: impl AsRef<[u8]>) -> Finished {
    Scratch::with("saved.6mat", saved).sixmat(&["run", "saved.6mat"], "")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marked_encodings_and_other_white_space_change_nothing() {
    let (marked, windows) = (
        format!("\u{FEFF}{SOURCE}"),
        format!("\u{FEFF}{}", SOURCE.replace('\n', "\r\n")),
    );
    let saved_forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        windows.into_bytes(),
        SOURCE.replace(' ', "\u{A0}").into_bytes(),
        SOURCE.replace(' ', "\t").into_bytes(),
    ];
    for saved in saved_forms {
        let finished = run(&saved);
        assert_eq!(
            (finished.stdout.as_str(), finished.stderr.as_str()),
            ("é█\n", ""),
            "{saved:?}"
        );
    }
}

#[test]
fn other_forms_are_refused_with_their_cause() {
    let cut_off = [
        utf16(&format!("\u{FEFF}{SOURCE}"), u16::to_le_bytes),
        vec![b'x'],
    ]
    .concat();
    let utf32: Vec<u8> = "\u{FEFF}DO { }"
        .chars()
        .flat_map(|character| u32::from(character).to_le_bytes())
        .collect();
    let cases = [
        (b"; caf\xE9\n".to_vec(), "Windows-1252"),
        (
            utf16(SOURCE, u16::to_le_bytes),
            "UTF-16 without a byte-order mark",
        ),
        (cut_off, "not valid UTF-16"),
        (utf32, "UTF-32"),
    ];
    for (saved, cause) in cases {
        let finished = run(saved);
        assert!(
            finished.status == 1 && finished.stderr.contains(cause),
            "{cause}: {finished:?}"
        );
    }
}

#[test]
fn instruction_files_are_decoded_like_programs() {
    let scratch = Scratch::with("use.6mat", "INIT { DOT! } DO { CRASH }").and(
        "dot.g",
        utf16("\u{FEFF}; mine\r\nDOT!\t·\r\n", u16::to_le_bytes),
    );
    assert_eq!(
        scratch
            .sixmat(&["run", "use.6mat", "-m", "dot.g"], "")
            .stdout,
        "·"
    );
}
