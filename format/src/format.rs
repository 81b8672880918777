//! A control string that is ready to apply.

use std::str::FromStr;
use std::sync::Arc;
use std::{fmt, io};

use crate::error::Error;
use crate::evaluator::{Host, Isolated, evaluate};
use crate::kind::ErrorKind;
use crate::semantics::printed::Printed;
use crate::syntax::{self, Sequence, SyntaxError};
use crate::value::{Arguments, Value, Values};

const DEFAULT_MAX_LENGTH: usize = 1 << 26;

/// Enough characters for a line or two, so that most outputs are never moved.
const FIRST_CAPACITY: usize = 192;

/// A well-formed control string, which can be applied any number of times, from any thread.
///
/// Each application starts at column 0. One that fails writes nothing.
///
/// ```
/// use sixmat_format::Format;
///
/// let row = Format::parse("~8a~10:d~7,1f%")?;
/// assert_eq!(row.apply(("Oslo", 709_037, 12.96))?, "Oslo       709,037   13.0%");
/// # Ok::<(), sixmat_format::Error>(())
/// ```
#[derive(Clone)]
pub struct Format {
    parsed: Arc<(Sequence, String)>,
    max_length: usize,
}

impl Format {
    /// Parses a control string.
    ///
    /// # Errors
    ///
    /// The first directive that is malformed, or bracket that does not match.
    pub fn parse(control: &str) -> Result<Format, Error> {
        Format::parse_fully(control).map_err(|errors| Error::malformed(&errors[0]))
    }

    /// Limits each output to this many characters, instead of 67,108,864. While an output is being
    /// made, each takes four bytes.
    #[must_use]
    pub fn max_length(self, characters: usize) -> Format {
        Format {
            max_length: characters,
            ..self
        }
    }

    /// The control string.
    pub fn as_str(&self) -> &str {
        &self.parsed.1
    }

    /// Applies the control string to `arguments`, such as a tuple. Any that are left over are ignored.
    ///
    /// # Errors
    ///
    /// FORMAT signalled one, or the output would be too long.
    pub fn apply<A: Arguments>(&self, arguments: A) -> Result<String, Error> {
        arguments.with_values(|values| self.apply_to_values(values))
    }

    /// Like [`apply`](Self::apply), but adds the output to a `String` or any other [`fmt::Write`].
    ///
    /// # Errors
    ///
    /// Those of `apply`, or [`ErrorKind::Write`].
    pub fn append(
        &self,
        output: &mut (impl fmt::Write + ?Sized),
        arguments: impl Arguments,
    ) -> Result<(), Error> {
        let failure = |fmt::Error| Error::new(ErrorKind::Write, 0..0, ErrorKind::Write.to_string());
        output.write_str(&self.apply(arguments)?).map_err(failure)
    }

    /// Like [`apply`](Self::apply), but sends the output to a file or any other [`io::Write`].
    ///
    /// # Errors
    ///
    /// The writer's, or an [`Error`] wrapped as [`io::ErrorKind::InvalidInput`].
    pub fn write(
        &self,
        output: &mut (impl io::Write + ?Sized),
        arguments: impl Arguments,
    ) -> io::Result<()> {
        output.write_all(self.apply(arguments)?.as_bytes())
    }

    /// This is not generic, so that the evaluator is compiled once, with this crate.
    fn apply_to_values(&self, values: &[Value<'_>]) -> Result<String, Error> {
        self.apply_in(&mut Isolated, values)
    }

    #[doc(hidden)]
    pub fn apply_in<'a>(
        &'a self,
        host: &mut impl Host<Values<'a>>,
        values: &'a [Value<'a>],
    ) -> Result<String, Error> {
        let printed = Printed::new(Vec::with_capacity(FIRST_CAPACITY), self.max_length);
        match evaluate(
            (self.tree(), self.as_str()),
            Values::new(values),
            printed,
            host,
        ) {
            Ok(text) => Ok(encode(&text)),
            Err(halt) => Err(Error::of(&halt, self.as_str())),
        }
    }

    #[doc(hidden)]
    pub fn parse_fully(control: &str) -> Result<Format, Vec<SyntaxError>> {
        Ok(Format {
            parsed: Arc::new((syntax::parse(control)?, control.to_owned())),
            max_length: DEFAULT_MAX_LENGTH,
        })
    }

    #[doc(hidden)]
    pub fn tree(&self) -> &Sequence {
        &self.parsed.0
    }
}

fn encode(text: &[char]) -> String {
    // Both passes over ASCII are vectorised, and so is the check that the bytes are UTF-8.
    let all_bits = text
        .iter()
        .fold(0, |bits, &character| bits | u32::from(character));
    let narrowed =
        (all_bits < 0x80).then(|| text.iter().map(|&character| character as u8).collect());
    narrowed
        .and_then(|bytes| String::from_utf8(bytes).ok())
        .unwrap_or_else(|| String::from_iter(text))
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(control: &str) -> Result<Format, Error> {
        Format::parse(control)
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Format").field(&self.as_str()).finish()
    }
}

/// Applies a control string to arguments, giving a `Result<String, Error>`.
///
/// The arguments are borrowed, and may be anything that implements [`ToValue`](crate::ToValue). A
/// literal control string is parsed only the first time.
///
/// ```
/// use sixmat_format::formatted;
///
/// let guests = vec!["Ada", "Alan", "Grace"];
/// let text = formatted!("~@(~r~) guest~:p: ~{~a~#[~; and ~:;, ~]~}", guests.len(), guests)?;
/// assert_eq!(text, "Three guests: Ada, Alan and Grace");
/// # Ok::<(), sixmat_format::Error>(())
/// ```
#[macro_export]
macro_rules! formatted {
    (@apply $format:expr, $($argument:expr),*) => {
        match $format {
            ::core::result::Result::Ok(format) => format.apply::<&[$crate::Value<'_>]>(&[$($crate::ToValue::to_value(&$argument)),*]),
            ::core::result::Result::Err(error) => ::core::result::Result::Err(error.clone()),
        }
    };
    ($control:literal $(, $argument:expr)* $(,)?) => {
        $crate::formatted!(@apply {
            static PARSED: ::std::sync::LazyLock<::core::result::Result<$crate::Format, $crate::Error>> =
                ::std::sync::LazyLock::new(|| $crate::Format::parse($control));
            &*PARSED
        }, $($argument),*)
    };
    ($control:expr $(, $argument:expr)* $(,)?) => {
        $crate::formatted!(@apply &$crate::Format::parse(&$control), $($argument),*)
    };
}
