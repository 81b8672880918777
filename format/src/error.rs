//! Errors as data.

use std::ops::Range;
use std::{fmt, io};

use crate::evaluator::Halt;
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List};
use crate::semantics::scalar::Scalar;
use crate::syntax::{self, Directive, Lexer, Parameter, ParameterKind, Span, Symbol, SyntaxError};
use crate::value::{Values, written};

/// How many characters of an argument or a directive a message shows.
const EXCERPT: usize = 60;

/// Why a control string was refused, or could not be applied.
///
/// ```
/// use sixmat_format::{ErrorKind, formatted};
///
/// let error = formatted!("Chapter ~@r", "one").unwrap_err();
/// assert_eq!((error.kind(), error.span()), (ErrorKind::NotAnInteger, 8..11));
/// assert_eq!(error.to_string(), r#"`~@r` needs an integer, but its argument is "one""#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    message: String,
    argument: Option<String>,
    inner: Option<(String, Range<usize>)>,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the control string that hold the directive at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The argument at fault as `~s` prints it, cut short if it is long.
    pub fn argument(&self) -> Option<&str> {
        self.0.argument.as_deref()
    }

    /// If the fault is in a control string that `~?` or `~{~}` took from the arguments, that string
    /// and the bytes of it. [`span`](Self::span) is then the directive that led there.
    pub fn inner(&self) -> Option<(&str, Range<usize>)> {
        let (control, span) = self.0.inner.as_ref()?;
        Some((control, span.clone()))
    }

    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, message: String) -> Error {
        Error(Box::new(Details {
            kind,
            span,
            message,
            argument: None,
            inner: None,
        }))
    }

    pub(crate) fn malformed(error: &SyntaxError) -> Error {
        Error::new(ErrorKind::Malformed, range(error.span), error.to_string())
    }

    /// Describes a failure to apply `control`.
    #[cold]
    pub(crate) fn of(halt: &Halt<'_, Values<'_>>, control: &str) -> Error {
        let (text, span) = halt.inner.unwrap_or((control, halt.span));
        let spelling = text.get(range(span)).unwrap_or_default();
        let directive = Lexer::new(spelling, syntax::plain).first_directive(&mut |_, _| None);
        let (message, argument) = match directive {
            _ if halt.kind == ErrorKind::Malformed => (
                malformed_argument(text),
                Some(written(Item::<Values>::String(text), EXCERPT)),
            ),
            Ok(directive) if spelling.starts_with('~') => {
                describe(halt, &directive, &excerpt(spelling))
            }
            _ => (halt.kind.to_string(), None),
        };
        let mut error = Error::new(halt.kind, range(halt.span), message);
        error.0.argument = argument;
        error.0.inner = halt
            .inner
            .map(|(text, span)| (text.to_owned(), range(span)));
        error
    }
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn malformed_argument(control: &str) -> String {
    let errors = syntax::parse(control).err().unwrap_or_default();
    let reason = errors
        .first()
        .map(SyntaxError::to_string)
        .unwrap_or_default();
    format!("a control string among the arguments is malformed: {reason}")
}

/// The message for a failure of `directive`, and the argument at fault.
fn describe(
    halt: &Halt<'_, Values<'_>>,
    directive: &Directive,
    spelling: &str,
) -> (String, Option<String>) {
    let list = halt.cursor.list();
    let wanted = match halt.kind {
        ErrorKind::NotAList => "a list",
        ErrorKind::NotACharacter => "a character",
        ErrorKind::NotAnInteger => "an integer",
        ErrorKind::NotAControlString => "a control string",
        ErrorKind::NoLoopBody => "a control string for its empty body",
        ErrorKind::IntegerOutOfRange if !directive.at => "an integer of at most 66 digits",
        ErrorKind::IntegerOutOfRange if directive.colon => "an integer from 1 to 4,999",
        ErrorKind::IntegerOutOfRange => "an integer from 1 to 3,999",
        ErrorKind::DottedList => {
            let whole = (list.length() > 0).then_some(Item::List(list));
            let shown = written(halt.culprit.or(whole).unwrap_or(Item::Nil), EXCERPT);
            return (
                format!("`{spelling}` needs a proper list of arguments, but has {shown}"),
                Some(shown),
            );
        }
        ErrorKind::NoArgumentLeft => {
            let reason = match list.length() {
                0 => "there is none".to_owned(),
                1 => "the only one has been used".to_owned(),
                count => format!("all {count} have been used"),
            };
            return (
                format!("`{spelling}` needs an argument, but {reason}"),
                None,
            );
        }
        ErrorKind::TooManyParameters if directive.symbol != Symbol::Justify => {
            let most = directive.symbol.definition().parameters.len();
            return (
                format!("`{spelling}` has too many parameters: it takes {most}"),
                None,
            );
        }
        kind => {
            return describe_parameter(halt, directive, spelling)
                .unwrap_or_else(|| (format!("`{spelling}` failed: {kind}"), None));
        }
    };
    let last = halt
        .cursor
        .pointer()
        .checked_sub(1)
        .map(|index| list.get(index));
    let shown = written(halt.culprit.or(last).unwrap_or(Item::Nil), EXCERPT);
    (
        format!("`{spelling}` needs {wanted}, but its argument is {shown}"),
        Some(shown),
    )
}

/// Finds the parameter that a failure is about, if it is about one.
fn describe_parameter(
    halt: &Halt<'_, Values<'_>>,
    directive: &Directive,
    spelling: &str,
) -> Option<(String, Option<String>)> {
    let list = halt.cursor.list();
    let mut read = (halt.first_read..list.length()).map(|index| list.get(index));
    let mut named = directive
        .parameters
        .iter()
        .zip(directive.symbol.definition().parameters);
    named.find_map(|(&parameter, &(name, kind))| {
        let item = match parameter {
            Parameter::Omitted => return None,
            Parameter::Integer(integer) => Item::Integer(integer),
            Parameter::Character(character) => Item::Character(character),
            Parameter::NextArgument => read.next()?,
            Parameter::Remaining => Item::Integer(read.len() as i64),
        };
        let wanted = match (halt.kind, kind, item.scalar()) {
            (_, _, Scalar::Nil) => None,
            (ErrorKind::ParameterOutOfRange, ParameterKind::Integer, Scalar::Integer(value)) => {
                directive.symbol.range_missed_by(name, value)
            }
            (_, ParameterKind::Integer, Scalar::Integer(_))
            | (_, ParameterKind::Character, Scalar::Character(_)) => None,
            (ErrorKind::ParameterNotAnInteger, ParameterKind::Integer, _) => Some("an integer"),
            (ErrorKind::ParameterNotACharacter, ParameterKind::Character, _) => Some("a character"),
            _ => None,
        }?;
        let shown = written(item, EXCERPT);
        let message = format!("the {name} of `{spelling}` must be {wanted}, but is {shown}");
        Some((
            message,
            (parameter == Parameter::NextArgument).then_some(shown),
        ))
    })
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// The error can be had back by [`io::Error::downcast`].
impl From<Error> for io::Error {
    fn from(error: Error) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidInput, error)
    }
}
