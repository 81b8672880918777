//! Amounts of memory, as people write them.

use std::fmt;
use std::str::FromStr;

const UNITS: [(char, u32); 4] = [('T', 40), ('G', 30), ('M', 20), ('K', 10)];

/// A number of bytes, written like `4096`, `64M` or `1.5GiB`. Units are powers of 1,024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ByteSize(pub(crate) u64);

impl FromStr for ByteSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<ByteSize, &'static str> {
        const EXPECTED: &str = "expected a size such as 65536, 512K, 64M or 2G";
        let text = text.trim().to_ascii_uppercase();
        let text = text
            .strip_suffix("IB")
            .or(text.strip_suffix('B'))
            .unwrap_or(&text);
        let with_unit = UNITS
            .iter()
            .find_map(|&(unit, shift)| Some((text.strip_suffix(unit)?, shift)));
        let (number, shift) = with_unit.unwrap_or((text, 0));
        let number: f64 = number.trim_end().parse().map_err(|_| EXPECTED)?;
        if !number.is_finite() || number < 0.0 {
            return Err(EXPECTED);
        }
        Ok(ByteSize((number * (1u64 << shift) as f64) as u64))
    }
}

impl fmt::Display for ByteSize {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match UNITS
            .iter()
            .find(|&&(_, shift)| self.0 > 0 && self.0.trailing_zeros() >= shift)
        {
            Some((unit, shift)) => write!(formatter, "{} {unit}iB", self.0 >> shift),
            None => write!(formatter, "{} bytes", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ByteSize;

    #[test]
    fn reads_the_usual_spellings() {
        for text in ["1572864", "1536k", "1.5M", "1.5 MiB", "1536KB"] {
            assert_eq!(text.parse(), Ok(ByteSize(1_572_864)), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_size() {
        for text in ["", "M", "-1", "nan", "12Q"] {
            assert!(text.parse::<ByteSize>().is_err(), "{text}");
        }
    }
}
