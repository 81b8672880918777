//! Highlighting, hover and completion, in every language.

use sixmat::{Analysis, Language, MacroFile, TokenClass};

use crate::{examples, program};

fn coloured<'a>(analysis: &Analysis<'_>, text: &'a str, class: TokenClass) -> Vec<&'a str> {
    let pieces = analysis
        .highlights()
        .into_iter()
        .filter(|piece| piece.class == class);
    pieces
        .map(|piece| text[piece.range].trim())
        .filter(|piece| !piece.is_empty())
        .collect()
}

fn assert_sound(analysis: &Analysis<'_>, text: &str) {
    let mut end = 0;
    for piece in analysis.highlights() {
        assert!(
            end <= piece.range.start && text.get(piece.range.clone()).is_some(),
            "{text}"
        );
        end = piece.range.end;
    }
    for offset in [0, text.len() / 2, text.len(), usize::MAX] {
        let hovered = analysis.hover(offset).map(|hover| hover.range);
        let replaced = analysis.completions(offset).map(|found| found.replaced);
        assert!(
            hovered
                .into_iter()
                .chain(replaced)
                .all(|range| text.get(range).is_some())
        );
    }
}

#[test]
fn every_example_has_colours_and_keeps_sound_ranges_while_it_is_typed() {
    for (name, source) in examples() {
        assert!(
            !program(&name, &source).analyze().highlights().is_empty(),
            "{name}"
        );
        for length in [source.len() / 7, source.len() / 3] {
            let typed = format!("{}é", &source[..source.floor_char_boundary(length)]);
            assert_sound(&program(&name, &typed).analyze(), &typed);
        }
    }
}

#[test]
fn each_language_knows_its_own_comments() {
    for (name, source, comment) in [
        ("a.6mat", "DO { PRINC ';' } ; note", "; note"),
        ("a.5mat", "~1[ note ~]~1[a~;b~]", "~1[ note ~]"),
        ("a.mcl", "1 x[ 2o x] o", "x[ 2o x]"),
        ("a.matag", "[[1]]\n\n> note", "note"),
    ] {
        let program = program(name, source);
        assert_eq!(
            coloured(&program.analyze(), source, TokenClass::Comment),
            [comment]
        );
    }
}

#[test]
fn a_command_or_a_directive_is_described_and_offered() {
    for (name, source, offset, word, meaning) in [
        ("a.5mat", "é~v,'/^", 4, "~^", "breaks"),
        ("a.5mat", "~/READ-LINE/", 3, "~/read-line/", "reads a line"),
        ("a.mcl", "1 2 x V", 4, "xV", "sets variable"),
        ("a.matag", "[[1]]\n\n:>", 7, ":", "twice"),
        ("a.matrexp", "(==)\n[V12|", 8, "V", "argument"),
    ] {
        let program = program(name, source);
        let analysis = program.analyze();
        assert!(
            analysis.hover(offset).unwrap().markdown.contains(meaning),
            "{source}"
        );
        let offered = analysis.completions(source.len()).unwrap().items;
        assert!(offered.iter().any(|item| item.word == word), "{source}");
    }
}

#[test]
fn the_words_of_a_matrexp_extension_are_a_comment() {
    let source = "[$ Prints 1|i| | ]\n[  or more| | | ]";
    let program = program("a.matrexp", source);
    let comments = coloured(&program.analyze(), source, TokenClass::Comment);
    assert_eq!(comments, ["$ Prints 1", "or more"]);
}

#[test]
fn a_rule_file_has_colours_hover_and_definitions() {
    let rules = ";; Prints it twice.\nTWICE!  'C  ~%`PRINC 'C PRINC 'C`\nAGAIN!  `TWICE! 'x'`";
    let file = MacroFile::new("own.g", rules);
    let analysis = file.analyze();
    assert_eq!(coloured(&analysis, rules, TokenClass::Variable), ["'C"; 3]);
    assert_eq!(coloured(&analysis, rules, TokenClass::Directive), ["~%"]);
    let call = rules.rfind("TWICE").unwrap();
    assert!(
        analysis
            .hover(call)
            .unwrap()
            .markdown
            .contains("Prints it twice.")
    );
    assert_eq!(analysis.definition(call).unwrap().line, 2);
    for length in 0..rules.len() {
        assert_sound(
            &MacroFile::new("own.g", &rules[..length]).analyze(),
            &rules[..length],
        );
    }
}

#[test]
fn the_reference_covers_every_language_the_codes_and_the_programs_own_rules() {
    let program = program("empty.6mat", "").macros("stars.g", ";; Prints three.\nSTARS!  ***");
    let reference = program.unwrap().reference();
    let text = |language: &str, name: &str| {
        let found = reference.iter().find(|topic| {
            topic.language == Language::named(language) && topic.names.contains(&name.to_owned())
        });
        found.map_or("", |topic| &topic.text)
    };
    for (language, name, phrase) in [
        ("6mat", "STARS!", "Prints three."),
        ("6mat", "$V", "next character"),
        ("6mat", "std/decimal", "subtract!"),
        ("5mat", "~^", "Breaks"),
        ("7mat", "while", "Example"),
        ("7mat", "%", "remainder"),
        ("mcl", "+", "MCL"),
        ("no language", "E0204", "E0204"),
    ] {
        assert!(text(language, name).contains(phrase), "{name}");
    }
    let is_covered = |language| {
        reference
            .iter()
            .any(|topic| topic.language == Some(language))
    };
    assert!(Language::all().all(is_covered));
}
