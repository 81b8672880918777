//! The brackets and commas that Python and JSON share.

use super::scanner::{Read, Scanner, check_nesting, refuse};
use crate::value::Value;

/// How Python and JSON differ.
pub(super) struct Notation {
    /// Reads a value that has no brackets.
    pub(super) atom: fn(&mut Scanner<'_>) -> Read,
    /// Reads the key of an object or a dictionary.
    pub(super) key: fn(&mut Scanner<'_>) -> Read,
    /// Whether there are tuples, and a comma may follow the last element.
    pub(super) is_python: bool,
}

struct Open {
    start: usize,
    opener: char,
    /// Empty for a tuple without brackets.
    closer: &'static str,
    elements: Vec<Value<'static>>,
    has_comma: bool,
}

impl Open {
    fn new(start: usize, opener: char, closer: &'static str) -> Open {
        Open {
            start,
            opener,
            closer,
            elements: Vec::new(),
            has_comma: false,
        }
    }

    fn finish(mut self) -> Value<'static> {
        let is_grouping = self.opener == '(' && !self.has_comma;
        self.elements
            .pop_if(|_| is_grouping)
            .unwrap_or_else(|| Value::list(self.elements))
    }

    fn eat_closer(&self, scanner: &mut Scanner<'_>) -> bool {
        skip_blanks(scanner);
        if self.closer.is_empty() {
            scanner.peek().is_none()
        } else {
            scanner.eat(self.closer)
        }
    }

    fn refuse_what_follows<T>(&self, scanner: &Scanner<'_>, wanted: &str) -> Read<T> {
        match scanner.peek() {
            _ if self.closer.is_empty() => scanner.expected("nothing after the value"),
            None => refuse(
                self.start,
                format!("this `{}` is never closed", self.opener),
            ),
            Some(_) => scanner.expected(&format!("{wanted} or `{}`", self.closer)),
        }
    }
}

pub(super) fn skip_blanks(scanner: &mut Scanner<'_>) {
    scanner.take_while(|next| matches!(next, ' ' | '\t' | '\n' | '\r'));
}

impl Notation {
    /// Reads the one value that is all of `text`, without recursion. An object is the list of its values.
    pub(super) fn read(&self, text: &str) -> Read {
        let scanner = &mut Scanner::new(text);
        let (mut current, mut outer) = (Open::new(0, '(', ""), Vec::new());
        loop {
            let may_close = if current.has_comma {
                self.is_python
            } else {
                !outer.is_empty()
            };
            if !(may_close && current.eat_closer(scanner)) {
                if let Some(opened) = self.element(scanner, &mut current)? {
                    check_nesting(outer.len(), opened.start)?;
                    outer.push(std::mem::replace(&mut current, opened));
                    continue;
                }
                if self.eat_comma(scanner, &mut current)? {
                    continue;
                }
            }
            // `current` has been closed, and the lists around it may be too.
            loop {
                let Some(parent) = outer.pop() else {
                    return Ok(current.finish());
                };
                let value = std::mem::replace(&mut current, parent).finish();
                current.elements.push(value);
                if self.eat_comma(scanner, &mut current)? {
                    break;
                }
            }
        }
    }

    /// Adds an atom to `current`, or else gives the list that opens here.
    fn element(&self, scanner: &mut Scanner<'_>, current: &mut Open) -> Read<Option<Open>> {
        skip_blanks(scanner);
        if scanner.peek().is_none() && !current.closer.is_empty() {
            return current.refuse_what_follows(scanner, "a value");
        }
        if current.opener == '{' {
            (self.key)(scanner)?;
            skip_blanks(scanner);
            if !scanner.eat(":") {
                return scanner.expected("`:`");
            }
            skip_blanks(scanner);
        }
        let (opener, closer) = match scanner.peek() {
            Some('[') => ('[', "]"),
            Some('{') => ('{', "}"),
            Some('(') if self.is_python => ('(', ")"),
            _ => {
                current.elements.push((self.atom)(scanner)?);
                return Ok(None);
            }
        };
        scanner.take();
        Ok(Some(Open::new(scanner.offset - 1, opener, closer)))
    }

    /// Takes the comma or the closer that must follow an element, and says whether it was a comma.
    fn eat_comma(&self, scanner: &mut Scanner<'_>, current: &mut Open) -> Read<bool> {
        if current.eat_closer(scanner) {
            return Ok(false);
        }
        if (self.is_python || !current.closer.is_empty()) && scanner.eat(",") {
            current.has_comma = true;
            return Ok(true);
        }
        current.refuse_what_follows(scanner, "`,`")
    }
}
