use super::SourceAnalysis;
use super::reference::WORDS;
use crate::language::editor::{Analysis, TokenClass, WordKind};
use crate::languages::sevenmat::check::Builtin;
use crate::languages::sevenmat::tests::{output_of, with_request};

const SHAPES: &str = "\
struct point { Int x; Int2_8 y; }
// A closed path.
struct shape { struct point[] corners; }
struct shape square; // The only one.
func first(struct shape of) -> struct point { return of.corners[0]; }
";

/// Asks about the place of the `$` in `marked`, which follows [`SHAPES`].
fn ask<T>(marked: &str, question: impl FnOnce(&SourceAnalysis<'_>, usize) -> T) -> T {
    let marked = format!("{SHAPES}{marked}");
    with_request(&marked.replace('$', ""), |request| {
        question(&SourceAnalysis::new(request), marked.find('$').unwrap())
    })
}

fn hover(marked: &str) -> String {
    ask(marked, |analysis, offset| analysis.hover(offset))
        .unwrap()
        .markdown
}

fn offers(marked: &str) -> Vec<String> {
    let completions = ask(marked, |analysis, offset| analysis.completions(offset));
    completions
        .unwrap()
        .items
        .into_iter()
        .map(|item| item.word)
        .collect()
}

/// The whole text after a renaming.
fn renamed(marked: &str, name: &str) -> Result<String, String> {
    ask(marked, |analysis, offset| {
        let mut text = analysis.tree().text.to_owned();
        for edit in analysis.rename(offset, name)?.iter().rev() {
            text.replace_range(edit.span.range(), &edit.replacement);
        }
        Ok(text)
    })
}

#[test]
fn hover_gives_declarations_with_their_comments() {
    assert_eq!(
        hover("func main() { print first(square).y$; }"),
        "```7mat\nInt2_8 y\n```\n\nAn integer from 0 to 255, in radix 2. It wraps around."
    );
    assert_eq!(
        hover("struct sh$ape other;"),
        "```7mat\nstruct shape {\n    struct point[] corners;\n}\n```\n\nA closed path."
    );
    assert_eq!(
        hover("struct shape other = $square;"),
        "```7mat\nstruct shape square\n```\n\nThe only one."
    );
    assert!(hover("Int a = fi$rst(").contains("func first(struct shape of) -> struct point"));
}

#[test]
fn hover_gives_the_type_of_an_operation_and_the_meaning_of_a_word() {
    assert!(hover("func f(Int16 a) { if (1) { print 2 $* a < 3; } }").contains("\nInt16\n"));
    assert!(hover("func f(Int16 a) { print 2 * a $< 3; }").contains("flexible"));
    assert!(hover("Int a = l$en(\"\");").contains("number of characters"));
    assert!(hover("func f() { wh$ile").contains("until the test is 0"));
}

#[test]
fn after_a_dot_the_fields_are_offered() {
    for operand in [
        "square.corners[len(square.corners) - 1]",
        "first(square)",
        "(pop(square.corners))",
    ] {
        assert_eq!(
            offers(&format!("func main() {{ print {operand}.$ }}")),
            ["x", "y"]
        );
    }
    assert_eq!(offers("func f(struct shape s) { s.co$"), ["corners"]);
    assert_eq!(offers("func f(struct $"), ["point", "shape"]);
}

#[test]
fn only_what_fits_the_place_is_offered() {
    let in_value = offers("func f(Int a) { if (a) { Int gone; } Int b; b = 1 + $; Int later; }");
    assert_eq!(in_value[..5], ["a", "b", "square", "first", "f"]);
    assert!(in_value.contains(&"len".to_owned()) && !in_value.contains(&"while".to_owned()));
    assert!(offers("func f() { w$ }").contains(&"while".to_owned()));
    assert_eq!(
        offers("$"),
        [
            "func", "import", "const", "enum", "struct", "test", "Int", "Str", "Map"
        ]
    );
    assert!(offers("func f() { Int $").is_empty());
    for marked in ["// a$", "Str s = \"a$\";", "Str s = \"a$"] {
        assert_eq!(
            ask(marked, |analysis, offset| analysis.completions(offset)),
            None
        );
    }
}

#[test]
fn a_signature_is_that_of_the_innermost_open_call() {
    let signatures = |marked| ask(marked, |analysis, offset| analysis.signatures(offset));
    assert_eq!(
        signatures("func f() { push(a, len(b) + (1$").unwrap(),
        ["push(list, value)"]
    );
    assert_eq!(signatures("func f() { push(a, 1); $"), None);
}

#[test]
fn a_definition_is_found_from_a_line_that_does_not_parse() {
    let found = ask(
        "func f() { print first(square).x$ + }",
        |analysis, offset| analysis.definition(offset),
    );
    assert_eq!(found.unwrap().start as usize, SHAPES.find("x;").unwrap());
}

#[test]
fn renaming_changes_one_thing_wherever_it_is_named() {
    let text = renamed(
        "func f(Int x$) { print first(square).x, x; x + }\nfunc g(Int x) {}",
        "n",
    );
    let expected = "func f(Int n) { print first(square).x, n; n + }\nfunc g(Int x) {}";
    assert_eq!(text.unwrap(), format!("{SHAPES}{expected}"));
    let text = renamed("struct po$int p;", "dot").unwrap();
    assert_eq!(
        text,
        format!("{}struct dot p;", SHAPES.replace("point", "dot"))
    );
}

#[test]
fn renaming_refuses_what_would_break_the_program() {
    for name in ["b", "while", "Int16", "two words", "1a", ""] {
        assert!(
            renamed("func f(Int a$) { Int b; }", name).is_err(),
            "{name}"
        );
    }
    assert!(renamed("Int a = le$n(\"\");", "size").is_err());
    assert!(renamed("func ma$in() {}", "start").is_err());
}

#[test]
fn renaming_refuses_to_hide_one_name_with_another() {
    let taken = Err("the name `square` is taken".to_owned());
    let hiding = "func f(struct shape a$) { print a == square; }";
    assert_eq!(renamed(hiding, "square"), taken);
    assert!(renamed("func f(Int a$) { print a; }", "square").is_ok());
    assert!(renamed("func g$(Int a) {} func f() { assert(1); }", "assert").is_err());
    let sorting = "import \"std/list\"; func f(Int[] a) { so$rt(ref a); }";
    assert_eq!(
        renamed(sorting, "order"),
        Err("`sort` belongs to `std/list`".to_owned())
    );
}

#[test]
fn a_word_that_is_not_reserved_is_a_name_only_where_it_stands_for_one() {
    let marked = "Int[] in$; func f() { for (Int x in in) { print x; } }";
    let expected = "Int[] all; func f() { for (Int x in all) { print x; } }";
    assert_eq!(
        renamed(marked, "all").unwrap(),
        format!("{SHAPES}{expected}")
    );
    assert!(hover("Int[] in; func f() { for (Int x i$n in) {} }").contains("each character"));
    assert!(hover("Int test; te$st \"a\" {}").contains("sixmat test"));
    assert!(hover("func match(Int a) {} func f() { mat$ch(1); }").contains("func match(Int a)"));
}

#[test]
fn a_function_over_any_type_is_shown_and_renamed_as_it_is_written() {
    let generic = "func get<K>(\n  ref Map<K, Int> from, // all\n  K key\n) -> Int { K[] $more; }";
    assert_eq!(hover(generic), "```7mat\nK[] more\n```");
    let call = format!("{} Int a = g$et(", generic.replace('$', ""));
    assert_eq!(
        hover(&call),
        "```7mat\nfunc get<K>(ref Map<K, Int> from, K key) -> Int\n```"
    );
    let across = "func x_of<T>(T p) -> Int { return p.x$; } Int a = x_of(first(square));";
    let text = renamed(across, "left").unwrap();
    assert!(text.contains("{ Int left;") && text.contains("p.left;"));
    assert!(
        renamed("func f<T$>(T a) { T b; }", "U")
            .unwrap()
            .ends_with("f<U>(U a) { U b; }")
    );
}

#[test]
fn hover_gives_constants_enumerations_and_the_library() {
    assert_eq!(
        hover("/// Is `a < b`, or <c>.\nconst A = 1 + 6 * 7; Int b = $A;"),
        "```7mat\nconst A = 43\n```\n\nIs `a < b`, or \\<c>."
    );
    assert_eq!(
        hover("enum light { RED, GREEN } Int b = Int(GR$EEN);"),
        "```7mat\nenum light GREEN\n```\n\nAs an `Int`, it is 1."
    );
    let imported = hover("import \"std/math\"; Int a = ab$s(1);");
    assert!(imported.starts_with("```7mat\nfunc abs<T>(T value) -> T\n```\n\nThe value without"));
    assert!(imported.contains("// prints 7 FF") && imported.ends_with("From `std/math`."));
    assert!(hover("Int a = ab$s(1);").ends_with("Needs `import \"std/math\";`."));
    assert!(hover("import \"std/ma$th\";").contains("`gcd`"));
}

#[test]
fn inside_a_structure_its_fields_are_offered() {
    for marked in [
        "struct point p = { $",
        "func f() { struct point[2] p = [{ $ }] }",
        "func f() { push(square.corners, { x: len([1, 2]), $ }); }",
        "func f() -> struct point[] { return [{}, { $",
        "func f(Int a, struct point p) { f(1, { $",
        "struct shape s = { corners: [{ $ }] };",
        "func f(Map<Str, struct shape> m) { print m[\"a\"].corners[1:][0].$",
    ] {
        assert_eq!(offers(marked), ["x", "y"], "{marked}");
    }
}

#[test]
fn the_library_is_offered_with_its_import() {
    let imports = |marked| {
        ask(marked, |analysis, offset| {
            let items = analysis.completions(offset).unwrap().items;
            let sorts = items.iter().filter(|item| item.word == "sort");
            Vec::from_iter(sorts.map(|item| analysis.import_for(item).map(|edit| edit.replacement)))
        })
    };
    assert_eq!(
        imports("test \"t\" { so$"),
        [Some("import \"std/list\";\n\n".to_owned())]
    );
    assert_eq!(imports("import \"std/list\"; func f() { so$"), [None]);
    assert_eq!(imports("func sort() { so$"), [None]);
    assert!(offers("import \"std/$\";").contains(&"std/heap".to_owned()));
    assert_eq!(offers("enum light { RED } func f(enum $"), ["light"]);
}

#[test]
fn symbols_come_in_source_order() {
    let symbols = ask("$", |analysis, _| analysis.symbols());
    let names: Vec<_> = symbols.iter().map(|symbol| &symbol.name).collect();
    assert_eq!(names, ["point", "shape", "square", "first"]);
}

#[test]
fn broken_text_has_its_colours() {
    use TokenClass::*;
    let highlights = with_request("struct p f( // c\nlen(x) - 1 @ \"a", |request| {
        SourceAnalysis::new(request).highlights()
    });
    let classes = highlights.iter().map(|highlight| highlight.class);
    let classes: Vec<_> = classes.filter(|&class| class != Punctuation).collect();
    let expected = [
        Keyword, Type, Function, Comment, BuiltIn, Variable, Operator, Number, String,
    ];
    assert_eq!(classes, expected);
}

#[test]
fn every_question_has_an_answer_while_a_program_is_typed() {
    let text = format!(
        "import \"none.7mat\"; const A = 1; enum e {{ B }} {SHAPES}\
         func f<T>(ref Map<T, T> m) {{ for (T k in m) {{ match (k) {{ B {{ first({{ corners: [{{}}] }}); }} }} }} }}\
         func main() {{ print (\"é\" + Str(first(square).x))[0:]; }}"
    );
    for (end, _) in text.char_indices() {
        with_request(&text[..end], |request| {
            let analysis = SourceAnalysis::new(request);
            let spans = [
                analysis.hover(end).map(|hover| hover.span),
                analysis.completions(end).map(|found| found.replaced),
                analysis.definition(end),
                analysis.references(end).pop(),
            ];
            analysis.signatures(end);
            assert!(spans.iter().flatten().all(|span| span.end as usize <= end));
        });
    }
}

#[test]
fn the_example_of_every_word_prints_what_it_says() {
    for word in WORDS {
        let source = match word.example.contains("func main") {
            true => word.example.to_owned(),
            false => format!("func main() {{ {} }}", word.example),
        };
        assert!(word.example.contains(word.name));
        assert_eq!(
            output_of(&source, "one\ntwo\n"),
            word.output,
            "{}",
            word.name
        );
    }
}

#[test]
fn every_built_in_is_described_and_every_word_is_in_the_editor_grammar() {
    let built_ins = WORDS.iter().filter(|word| word.kind == WordKind::Function);
    let forms: Vec<_> = built_ins.map(|word| word.form).collect();
    assert_eq!(forms, Builtin::ALL.map(Builtin::usage));
    let grammar = include_str!("../../../../editors/vscode/7mat.tmLanguage.json");
    let words: Vec<_> = grammar.split(['(', ')', '|', ':']).collect();
    for word in WORDS {
        assert!(words.contains(&word.name), "{}", word.name);
    }
}
