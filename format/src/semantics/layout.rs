//! The arithmetic of padding, tabulation and justification.
//!
//! CLISP checks a parameter's type only when it uses it, and so does everything here.

use std::ops::Range;

use super::characters::width;
use super::scalar::Scalar;
use crate::kind::ErrorKind;

const TAB_STOP: u64 = 8;
const DEFAULT_LINE_WIDTH: i64 = 72;

/// The column after `character` is printed at `column`.
#[inline]
pub fn column_after(column: u64, character: char) -> u64 {
    match character {
        '\n' => 0,
        '\t' => (column / TAB_STOP + 1) * TAB_STOP,
        _ => column + width(character),
    }
}

/// How many spaces `~t`, or `~@t` if `is_relative`, prints at `column`.
pub fn tabulation(
    [target, step]: [Scalar; 2],
    is_relative: bool,
    column: u64,
) -> Result<u64, ErrorKind> {
    let (target, step) = (target.natural_or(1)?, step.natural_or(1)?);
    Ok(if is_relative {
        target
            + (column + target)
                .checked_rem(step)
                .map_or(0, |past| (step - past) % step)
    } else if column < target {
        target - column
    } else {
        (column - target)
            .checked_rem(step)
            .map_or(0, |past| step - past)
    })
}

/// The parameters that `~a` and `~<` share.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The least width.
    pub min_width: Scalar,
    /// Padding is added this much at a time.
    pub step: Scalar,
    /// The least padding.
    pub min_padding: Scalar,
    /// What pads.
    pub fill: Scalar,
}

impl From<[Scalar; 4]> for Field {
    #[inline]
    fn from([min_width, step, min_padding, fill]: [Scalar; 4]) -> Self {
        Field {
            min_width,
            step,
            min_padding,
            fill,
        }
    }
}

/// How `~<` spreads its padding.
#[derive(Debug)]
pub struct Justification {
    /// The gaps that get padding: each gets `share`, and the first `extra` get one more.
    padded: Range<usize>,
    share: i128,
    extra: usize,
    /// The width of the whole field.
    width: i128,
}

impl Field {
    /// The padding that `~a` adds to text of this width.
    #[inline]
    pub fn padding(&self, text_width: u64) -> Result<u64, ErrorKind> {
        let min_padding = i128::from(self.min_padding.integer_or(0)?);
        let shortfall =
            i128::from(self.min_width.integer_or(0)?) - min_padding - i128::from(text_width);
        Ok(to_count(min_padding + self.in_whole_steps(shortfall)?))
    }

    /// Lays out at least one piece, of this total width, for a `~<` with these modifiers.
    pub fn justify(
        &self,
        pieces: usize,
        text_width: u64,
        colon: bool,
        at: bool,
    ) -> Result<Justification, ErrorKind> {
        let pads_start = colon || (pieces == 1 && !at);
        let padded = usize::from(!pads_start)..pieces + usize::from(at);
        let count = padded.len() as i128;
        let min_width = i128::from(self.min_width.integer_or(0)?);
        let needed = i128::from(text_width) + count * i128::from(self.min_padding.integer_or(0)?);
        let width = min_width + self.in_whole_steps(needed - min_width)?;
        let padding = width - i128::from(text_width);
        let (share, extra) = (
            padding.div_euclid(count),
            padding.rem_euclid(count) as usize,
        );
        Ok(Justification {
            padded,
            share,
            extra,
            width,
        })
    }

    /// The character to print `count` times as padding.
    #[inline]
    pub fn fill(&self, count: u64) -> Result<char, ErrorKind> {
        match self.fill {
            Scalar::Character(fill) => Ok(fill),
            other if other == Scalar::Nil || count == 0 => Ok(' '),
            _ => Err(ErrorKind::ParameterNotACharacter),
        }
    }

    /// A positive `amount` as a multiple of the step: rounded up, or down for a negative step.
    #[inline]
    fn in_whole_steps(&self, amount: i128) -> Result<i128, ErrorKind> {
        if amount <= 0 {
            return Ok(0);
        }
        match i128::from(self.step.integer_or(1)?) {
            1 => Ok(amount),
            0 => Err(ErrorKind::ParameterOutOfRange),
            step @ 2.. => Ok((amount + step - 1) / step * step),
            step => Ok(amount / step * step),
        }
    }
}

impl Justification {
    /// The padding in all the gaps.
    pub fn padding(&self) -> u64 {
        self.padded
            .clone()
            .fold(0, |sum, index| sum.saturating_add(self.gap(index)))
    }

    /// Moves the pieces, which lie between `first` and each of `ends`, apart and into the padding
    /// that ends `text`.
    pub fn spread<T: Copy>(&self, text: &mut [T], first: usize, ends: &[usize], fill: T) {
        let mut free_end = text.len() - self.gap(ends.len()) as usize;
        for (index, &end) in ends.iter().enumerate().rev() {
            let start = index
                .checked_sub(1)
                .map_or(first, |previous| ends[previous]);
            let target = free_end - (end - start);
            text.copy_within(start..end, target);
            free_end = target - self.gap(index) as usize;
            text[free_end..target].fill(fill);
        }
    }

    /// The padding before the piece at `index`, or after the last piece.
    fn gap(&self, index: usize) -> u64 {
        if !self.padded.contains(&index) {
            return 0;
        }
        to_count(self.share + i128::from(index - self.padded.start < self.extra))
    }

    /// Whether the field, starting at `column`, overflows the line that `~:;` describes.
    pub fn overflows(
        &self,
        column: u64,
        [spare, line_width]: [Scalar; 2],
    ) -> Result<bool, ErrorKind> {
        let end = i128::from(column) + self.width + i128::from(spare.integer_or(0)?);
        Ok(end > i128::from(line_width.integer_or(DEFAULT_LINE_WIDTH)?))
    }
}

fn to_count(amount: i128) -> u64 {
    u64::try_from(amount.max(0)).unwrap_or(u64::MAX)
}
