//! Reading and printing.

use std::io;

use crate::diagnostic::Diagnostic;
use crate::languages::matrexp::codes;
use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::Notation;
use crate::languages::support::{Host, Stop};
use crate::source::Span;

/// Everything that a program does to the outside world goes through here.
#[derive(Default)]
pub(super) struct Effects {
    /// How many reads and prints there have been.
    pub(super) count: u64,
    /// A high surrogate that was printed last, and waits for its low one.
    high_surrogate: Option<u16>,
}

impl Effects {
    /// Runs the `I` or `i` at `span`.
    pub(super) fn read(
        &mut self,
        notation: Notation,
        span: Span,
        host: &mut Host<'_>,
    ) -> Result<Decimal, Stop> {
        self.count += 1;
        if notation == Notation::Character {
            return Ok(Decimal::whole(
                host.console.read_character()?.map_or(0, u32::from).into(),
            ));
        }
        if let Some(numeral) = host.console.read_numeral(true, &host.memory)? {
            return Decimal::parse(&numeral, host);
        }
        let label = match host.console.read_character()? {
            Some(sign @ ('+' | '-' | '.')) => {
                format!("the input has `{sign}` next, with no digits")
            }
            Some(character) => format!("the input has `{character}` next"),
            None => "the input has ended".to_owned(),
        };
        Err(
            Diagnostic::new(codes::NO_NUMBER, "`i` found no number to read")
                .at(span, label)
                .into(),
        )
    }

    pub(super) fn print(
        &mut self,
        notation: Notation,
        number: &Decimal,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        self.count += 1;
        if notation == Notation::Decimal {
            self.give_up_on_surrogate(host)?;
            return number.print(host);
        }
        let unit = number.code_unit(host)?;
        if let Some(high) = self.high_surrogate
            && let Some(Ok(pair)) = char::decode_utf16([high, unit]).next()
        {
            self.high_surrogate = None;
            return Ok(host.console.write_character(pair)?);
        }
        self.give_up_on_surrogate(host)?;
        match unit {
            0xD800..=0xDBFF => self.high_surrogate = Some(unit),
            _ => host.console.write_character(
                char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
            )?,
        }
        Ok(())
    }

    /// Prints a waiting high surrogate as the lone one that it turned out to be.
    pub(super) fn give_up_on_surrogate(&mut self, host: &mut Host<'_>) -> io::Result<()> {
        self.high_surrogate.take().map_or(Ok(()), |_| {
            host.console.write_character(char::REPLACEMENT_CHARACTER)
        })
    }
}
