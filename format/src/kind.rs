//! The ways in which FORMAT can fail.

/// What went wrong, apart from where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A control string does not parse: the one given, or one among the arguments.
    #[error("the control string is malformed")]
    Malformed,
    /// A directive needs an argument, and none is left.
    #[error("no argument is left")]
    NoArgumentLeft,
    /// `~{` or `~?` was given something other than a list.
    #[error("a list is needed")]
    NotAList,
    /// The arguments end in something other than NIL, where a directive needed more of them.
    #[error("a proper list is needed")]
    DottedList,
    /// `~c` was given something other than a character.
    #[error("a character is needed")]
    NotACharacter,
    /// `~r` or `~[` was given something other than an integer.
    #[error("an integer is needed")]
    NotAnInteger,
    /// `~?` was given something other than a string.
    #[error("a control string is needed")]
    NotAControlString,
    /// `~{~}` was given something other than a string for its body.
    #[error("a control string is needed, as the body of the empty loop")]
    NoLoopBody,
    /// An integer has no name in words, or no Roman numeral.
    #[error("the integer is out of range")]
    IntegerOutOfRange,
    /// A count or a width is not an integer.
    #[error("a parameter must be an integer")]
    ParameterNotAnInteger,
    /// A fill or a separator is not a character.
    #[error("a parameter must be a character")]
    ParameterNotACharacter,
    /// A parameter is negative, zero or huge where it may not be.
    #[error("a parameter is out of range")]
    ParameterOutOfRange,
    /// A directive has more parameters than it takes.
    #[error("there are too many parameters")]
    TooManyParameters,
    /// A `~[` has modifiers that do not suit each other or its clauses.
    #[error("the clauses do not suit the modifiers")]
    MalformedConditional,
    /// A break left a `~@[` from a place where CLISP loses track of the clause.
    #[error("a break cannot leave it from just before a bracket or a `~;`")]
    MisplacedBreak,
    /// A loop came back to where it had been.
    #[error("the loop can never end")]
    EndlessLoop,
    /// Blocks and control strings among the arguments nest past the limit, as an endless `~?` does.
    #[error("control strings call each other too deeply, or without end")]
    TooDeep,
    /// `~/name/` or `~!` has nothing to call.
    #[error("there is no such function")]
    UnknownFunction,
    /// The function that `~/name/` called failed.
    #[error("the function failed")]
    FunctionFailed,
    /// The output would pass [`Format::max_length`](crate::Format::max_length).
    #[error("the output is too long")]
    OutputLimit,
    /// The writer refused the output.
    #[error("the output could not be written")]
    Write,
}
