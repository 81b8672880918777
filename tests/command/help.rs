//! `--help`, `sixmat completions` and `sixmat man`.

use crate::support::sixmat;

fn subcommands() -> Vec<String> {
    let help = sixmat(&["--help"], "").stdout;
    let (_, list) = help.split_once("Commands:\n").unwrap();
    let names: Vec<_> = list
        .lines()
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .map(str::to_owned)
        .collect();
    assert!(names.contains(&"run".to_owned()), "{help}");
    names
}

#[test]
fn every_subcommand_has_examples_in_its_help_and_a_section_in_the_man_page() {
    let page = sixmat(&["man"], "").stdout;
    for name in subcommands() {
        let help = sixmat(&[&name, "--help"], "").stdout;
        let (_, examples) = help.split_once("Examples:\n").expect(&name);
        assert!(examples.contains(&format!("sixmat {name}")), "{help}");
        assert!(page.contains(&format!(".SH \"SIXMAT {}\"", name.to_uppercase())));
    }
    assert!(page.contains(r"\-\-max\-lifetimes"));
}

#[test]
fn completions_know_the_subcommands_and_their_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = sixmat(&["completions", shell], "").stdout;
        assert!(
            script.contains("compile") && script.contains("max-lifetimes"),
            "{shell}"
        );
    }
    assert_eq!(sixmat(&["completions", "csh"], "").status, 2);
}
