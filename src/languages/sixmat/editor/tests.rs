//! In each text, `‸` is the cursor.

use super::{ProgramAnalysis, RuleFile};
use crate::language::editor::{Analysis, TokenClass};
use crate::languages::sixmat::tests::extensions::with_program;
use crate::source::Sources;

const FILES: &[(&str, &str)] = &[
    (
        "lib.6mat",
        "; Brackets.\n\nINCLUDE \"bar.g\"\n;; Wraps a block.\n;;> \"a\"  wrap! '|' { COPY }  \"|a|\"\nDEFINE wrap! @c {@in} { PRINC @c @in PRINC @c }\nDEFINE two! { wrap! 'x' { } }",
    ),
    ("bar.g", "BAR!  0  ``\nBAR!  +N  `two!``BAR! +N-1`"),
];

fn ask<T>(text: &str, question: impl FnOnce(&dyn Analysis, usize, &Sources) -> T) -> T {
    let (offset, source) = (text.find('‸').unwrap(), text.replace('‸', ""));
    with_program(&source, FILES, |request, _| {
        if source.contains('`') {
            question(&RuleFile::new(request), offset, request.sources)
        } else {
            question(&ProgramAnalysis::new(request), offset, request.sources)
        }
    })
    .0
}

fn hover(text: &str) -> String {
    ask(text, |analysis, offset, _| {
        analysis.hover(offset).unwrap().markdown
    })
}

fn references(text: &str) -> Vec<String> {
    ask(text, |analysis, offset, sources| {
        analysis
            .references(offset)
            .into_iter()
            .map(|span| sources.location(span))
            .collect()
    })
}

fn completions(text: &str) -> Vec<String> {
    ask(text, |analysis, offset, _| {
        analysis
            .completions(offset)
            .unwrap()
            .items
            .into_iter()
            .map(|item| item.word)
            .collect()
    })
}

/// The program after renaming, or the reason why not.
fn renamed(text: &str, new_name: &str) -> Result<String, String> {
    ask(text, |analysis, offset, sources| {
        let mut text = text.replace('‸', "");
        for edit in analysis.rename(offset, new_name)?.iter().rev() {
            if sources.file(edit.span.file).name == "main.6mat" {
                text.replace_range(edit.span.range(), &edit.replacement);
            }
        }
        Ok(text)
    })
}

#[test]
fn hover_describes_an_included_macro_and_its_file() {
    let text = hover("INCLUDE \"lib.6mat\" DO { wr‸ap! '|' [ COPY ] }");
    for part in [
        "DEFINE wrap! @c {@in}",
        "Wraps a block.",
        "prints \"|a|\"",
        "From `lib.6mat`",
        "|~c|",
    ] {
        assert!(text.contains(part), "{part}: {text}");
    }
    let text = hover("INCLUDE \"li‸b.6mat\"");
    assert!(
        text.contains("Brackets.") && text.contains("two!"),
        "{text}"
    );
}

#[test]
fn hover_describes_parameters_and_says_when_a_call_has_several_expansions() {
    assert_eq!(
        hover("DEFINE m! @n { COPY @‸N-2 }"),
        "`@N` is an argument of `m!`. `@N-2` is the integer or character 2 before it."
    );
    assert!(hover("DO { EACH @n IN 1..2 { TE‸RP @n } }").contains("The first use of this call"));
    assert!(hover("DO { EACH @n IN 1..2 { TE‸RP } }").contains("This call"));
}

#[test]
fn a_definition_may_be_in_an_included_file() {
    let definition = |text| {
        ask(text, |analysis, offset, sources| {
            sources.location(analysis.definition(offset).unwrap())
        })
    };
    assert_eq!(
        definition("INCLUDE \"lib.6mat\" DO { t‸wo! }"),
        "lib.6mat:7:8"
    );
    assert_eq!(
        definition("INCLUDE \"lib.6mat\" DO { B‸AR! 2 }"),
        "bar.g:2:1"
    );
    assert_eq!(definition("INCLUDE \"‸lib.6mat\""), "lib.6mat:1:1");
    assert_eq!(
        definition("DEFINE m! @n { EACH @n IN 1..@‸n { } }"),
        "main.6mat:1:11"
    );
}

#[test]
fn references_reach_into_macros_and_templates_of_other_files() {
    assert_eq!(
        references("INCLUDE \"lib.6mat\" DO { t‸wo! TWO }"),
        [
            "main.6mat:1:25",
            "main.6mat:1:30",
            "lib.6mat:7:8",
            "bar.g:2:12"
        ]
    );
}

#[test]
fn completion_offers_the_parameters_in_scope() {
    let start = "DEFINE a! @x { } DEFINE m! @n {@b} { EACH @gone IN 1..2 { } EACH @i IN";
    assert_eq!(
        completions(&format!("{start} 1..2 {{ COPY @‸")),
        ["@i", "@b", "@n"]
    );
    assert_eq!(completions(&format!("{start} 1..@‸")), ["@b", "@n"]);
    assert!(completions("INCLUDE \"lib.6mat\" DO { w‸").contains(&"wrap!".to_owned()));
}

#[test]
fn renaming_a_parameter_leaves_its_amounts_and_its_namesakes() {
    let text =
        "DEFINE m! @‸n, @k { COPY @N-1 EACH @n IN 1..@n { COPY @n } EACH @i IN 1..2 { COPY @n } }";
    assert_eq!(
        renamed(text, "size").unwrap(),
        "DEFINE m! @size, @k { COPY @size-1 EACH @n IN 1..@size { COPY @n } EACH @i IN 1..2 { COPY @size } }"
    );
    for taken_or_malformed in ["@i", "@K", "@a-1", "a b", ""] {
        assert!(
            renamed(text, taken_or_malformed).is_err(),
            "{taken_or_malformed}"
        );
    }
}

#[test]
fn renaming_a_macro_refuses_a_name_that_is_taken() {
    let text = "INCLUDE \"lib.6mat\" DEFINE m! { } DO { ‸M m! }";
    assert_eq!(
        renamed(text, "new").unwrap(),
        "INCLUDE \"lib.6mat\" DEFINE new! { } DO { new! new! }"
    );
    for name in ["wrap", "copy", "bar!", "include", "#x", "a b"] {
        assert!(renamed(text, name).is_err(), "{name}");
    }
    assert!(renamed("DO { CO‸PY }", "take").is_err());
}

#[test]
fn the_words_of_the_extensions_are_keywords_only_in_their_places() {
    use TokenClass::{Function, Keyword, Number, Operator, Variable};
    let classes = |text| {
        ask(text, |analysis, _, _| {
            Vec::from_iter(analysis.highlights().iter().map(|word| word.class))
        })
    };
    assert_eq!(
        classes("‸each @n in 1..2 each in"),
        [
            Keyword, Variable, Keyword, Number, Operator, Number, Function, Function
        ]
    );
}

#[test]
fn hover_in_a_rule_describes_patterns_and_placeholders() {
    assert_eq!(
        hover("A!  +‸N<9=1  ``"),
        "Matches an integer from 0, `$R` or `NIL`. Only one less than 9 fits. It may be left out, and is then `1`."
    );
    assert_eq!(
        hover("A!  @INIT  \"X  `A! .‸X`"),
        "Stands for all but the first character of the argument `\"X`."
    );
    assert!(hover("A!  'C  ~v,'‸B^``").contains("the character before the argument `'C`"));
}

#[test]
fn a_helper_is_renamed_in_patterns_too() {
    let text = "A!  {#B...}  ...\n#‸B  'C  {...}  `#B 'C' {...}`";
    assert_eq!(
        renamed(text, "#item").unwrap(),
        text.replace('‸', "").replace("#B", "#ITEM")
    );
}
