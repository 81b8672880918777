//! The libraries in `std/`, and the page that is made of their comments.

use std::{env, fs};

use super::evaluator::{Cause, Ending, evaluate};
use super::generator::Random;
use super::{Analysed, output_of};
use crate::languages::sevenmat::library::{self, Function, LIBRARIES};

/// A program that imports every library.
fn program(body: &str) -> String {
    let imports = LIBRARIES
        .iter()
        .map(|(path, _)| format!("import \"{path}\";"));
    format!("{} func main() {{ {body} }}", String::from_iter(imports))
}

fn printed(body: &str) -> String {
    output_of(&program(body), "")
}

#[test]
fn every_function_has_an_example_that_prints_what_it_says() {
    let offered = LIBRARIES.iter().flat_map(|library| library.1.lines());
    let offered = offered.filter(|line| line.starts_with("func ") && !line.starts_with("func _"));
    assert_eq!(library::functions().count(), offered.count());
    for function in library::functions() {
        assert!(!function.examples.is_empty(), "{}", function.name);
        for (body, output) in function.examples {
            assert_eq!(printed(body), output, "{body}");
        }
    }
}

#[test]
fn no_library_has_a_warning() {
    for (_, text) in LIBRARIES {
        assert_eq!(Analysed::new(text).messages(), "");
    }
}

#[test]
fn sorting_and_the_heap_put_lists_of_any_length_in_order() {
    let mut random = Random(1);
    for length in (0..10).chain([16, 17, 45]) {
        let mut list: Vec<_> = (0..length).map(|_| random.below(20)).collect();
        let body = format!(
            "Int[] list = {list:?}; Int[] heap; Int[] popped;
            for (Int n in list) {{ heap_push(ref heap, n); }}
            while (len(heap)) {{ push(popped, heap_pop(ref heap)); }}
            sort(ref list); print list, popped;"
        );
        list.sort_unstable();
        assert_eq!(printed(&body), format!("{list:?}{list:?}"));
    }
}

#[test]
fn cutting_text_agrees_with_rust() {
    let mut random = Random(2);
    for _ in 0..25 {
        let pieces = ["a", "a", "b", " ", "\n", "\r\n", "\r"];
        let text: String = (0..random.below(9)).map(|_| random.pick(&pieces)).collect();
        let part = random.pick(&["a", "aa", "ab", " "]);
        let body = format!(
            r#"Str t = {text:?}; Str p = {part:?};
            print split(t, p), words(t), lines(t), find(t, p), trim(t), replace(t, p, "-");"#
        );
        let expected = format!(
            "{:?}{:?}{:?}{}{}{}",
            Vec::from_iter(text.split(part)),
            Vec::from_iter(text.split_whitespace()),
            Vec::from_iter(text.lines()),
            text.find(part).map_or(-1, |index| index as isize),
            text.trim(),
            text.replace(part, "-"),
        );
        assert_eq!(printed(&body), expected, "{body}");
    }
}

#[test]
fn roots_and_powers_are_exact() {
    printed(
        "for (Int n = 1; n < 1100; n += 1 + n / 10) {
            Int cube = n * n * n;
            assert(sqrt(n * n) == n && sqrt(n * n - 1) == n - 1 && sqrt(cube * cube + cube) == cube);
            assert(pow(n, 3) == cube && pow_mod(-n, n % 13, 97) == pow(-n, n % 13) % 97);
        }",
    );
}

#[test]
fn what_has_no_answer_is_a_failure_with_a_message() {
    for call in [
        "sqrt(-1)",
        "pow(2, -1)",
        "heap_pop(ref none)",
        "min_of(none)",
        "remove_at(ref none, 0)",
        "insert_at(ref none, 1, 0)",
    ] {
        let source = program(&format!("Int[] none; {call};"));
        let ending = evaluate(Analysed::new(&source).program(), "", usize::MAX).ending;
        assert!(matches!(ending, Ending::Failed(Cause::Fail, _)), "{call}");
    }
}

const PAGE_INTRODUCTION: &str = "\
# The 7MAT library

A [7MAT](7mat.md) program takes a library with `import \"std/NAME\";`, and is compiled with only the
functions that it reaches. Each example is the body of a `main`, followed by what it prints.

This page is made from the comments in [`std/`](../std). Edit those, and then run
`INSTA_UPDATE=always cargo test --lib sevenmat::tests::library`.
";

fn reference() -> String {
    let mut page = PAGE_INTRODUCTION.to_owned();
    for (path, text) in LIBRARIES {
        let introduction = text.lines().map_while(|line| line.strip_prefix("/// "));
        page += &format!(
            "\n## `{path}`\n\n{}\n",
            Vec::from_iter(introduction).join("\n")
        );
        for function in library::functions().filter(|function| function.library == *path) {
            let Function {
                signature,
                description,
                examples,
                ..
            } = function;
            page += &format!("\n### `{}`\n\n{description}\n", &signature["func ".len()..]);
            for (body, output) in examples {
                page += &format!("\n```7mat\n{body}\n// {output}\n```\n");
            }
        }
    }
    page
}

#[test]
fn the_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/7mat-std.md");
    if env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        fs::write(path, reference()).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == reference(),
        "{PAGE_INTRODUCTION}"
    );
}
