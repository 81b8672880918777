//! Finishes a half-typed command.

use super::command::{self, first_word};

/// The words that can be completed, at one stop.
pub(crate) struct Completer {
    /// What `break` can stop at: names, and files followed by a colon.
    pub(super) targets: Vec<String>,
    /// What `print` can show.
    pub(super) labels: Vec<String>,
}

impl Completer {
    /// The ways to finish the last word of `typed`, and the byte at which that word starts.
    pub(crate) fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let (first, rest) = first_word(typed.trim_start());
        let (word, candidates): (_, Vec<&str>) = match command::full_name(first) {
            _ if first == typed.trim_start() => (first, command::names().collect()),
            Ok("break") => (rest, self.targets.iter().map(String::as_str).collect()),
            Ok("print") => (rest, self.labels.iter().map(String::as_str).collect()),
            Ok("back") => (rest, vec!["lifetime", "step"]),
            _ => (rest, Vec::new()),
        };
        let start = word.to_lowercase();
        let matches = candidates
            .into_iter()
            .filter(|candidate| candidate.to_lowercase().starts_with(&start));
        (
            typed.len() - word.len(),
            matches.map(str::to_owned).collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Completer;

    #[test]
    fn each_command_is_offered_what_it_takes() {
        let targets = ["COPY", "carry!", "lib.6mat:"].map(str::to_owned).into();
        let completer = Completer {
            targets,
            labels: vec!["count".to_owned()],
        };
        for (typed, start, words) in [
            (" br", 1, "break breakpoints"),
            ("b  c", 3, "COPY carry!"),
            ("BREAK L", 6, "lib.6mat:"),
            ("back ", 5, "lifetime step"),
            ("p c", 2, "count"),
            ("step c", 5, ""),
            ("break \"c", 6, ""),
        ] {
            let (found_start, found) = completer.complete(typed);
            assert_eq!((found_start, &*found.join(" ")), (start, words), "{typed}");
        }
    }
}
