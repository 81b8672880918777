//! What the table of directives says about each. Texts are Markdown.

/// What a parameter must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    /// An integer.
    Integer,
    /// A character.
    Character,
    /// Anything.
    Any,
}

/// Each parameter's name and kind, in order.
pub type Parameters = &'static [(&'static str, ParameterKind)];

/// A way to write a directive that has a meaning of its own: how many parameters it needs, its
/// modifiers, and that meaning.
pub type Form = (usize, &'static str, &'static str);

/// A use of a directive, which the tests run.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// The control string.
    pub control: &'static str,
    /// The arguments, as the words of a command line.
    pub arguments: &'static [&'static str],
    /// What is printed.
    pub output: &'static str,
}

/// What a directive takes, and what it does.
#[derive(Debug)]
pub struct Definition {
    /// What it does with no modifier: the rest of a sentence whose subject is the directive.
    pub meaning: &'static str,
    /// Its parameters.
    pub parameters: Parameters,
    /// Other ways to write it. The last that fits a directive applies.
    pub forms: &'static [Form],
    /// What `:` adds to a form that lacks it.
    pub colon: Option<&'static str>,
    /// What `@` adds to a form that lacks it.
    pub at: Option<&'static str>,
    /// What holds for every form.
    pub remark: Option<&'static str>,
    /// What follows from 5MAT's only argument being a list of characters.
    pub on_a_tape: Option<&'static str>,
    /// A use of it.
    pub example: Option<Example>,
}

pub(super) const fn does(meaning: &'static str) -> Definition {
    Definition {
        meaning,
        parameters: &[],
        forms: &[],
        colon: None,
        at: None,
        remark: None,
        on_a_tape: None,
        example: None,
    }
}

impl Definition {
    pub(super) const fn takes(self, parameters: Parameters) -> Self {
        Definition { parameters, ..self }
    }

    pub(super) const fn forms(self, forms: &'static [Form]) -> Self {
        Definition { forms, ..self }
    }

    pub(super) const fn colon(mut self, addition: &'static str) -> Self {
        self.colon = Some(addition);
        self
    }

    pub(super) const fn at(mut self, addition: &'static str) -> Self {
        self.at = Some(addition);
        self
    }

    pub(super) const fn remark(mut self, remark: &'static str) -> Self {
        self.remark = Some(remark);
        self
    }

    pub(super) const fn on_a_tape(mut self, remark: &'static str) -> Self {
        self.on_a_tape = Some(remark);
        self
    }

    pub(super) const fn example(
        mut self,
        control: &'static str,
        arguments: &'static [&'static str],
        output: &'static str,
    ) -> Self {
        self.example = Some(Example {
            control,
            arguments,
            output,
        });
        self
    }
}
