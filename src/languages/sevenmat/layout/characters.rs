//! The characters that give the tape its structure.
//!
//! No string can hold a control character other than tab, newline, return and escape, so the
//! others are shared out here. The macros in `routines/` know some of these by their values.
//!
//! A test for a character names its two neighbours, and CLISP reads a return in a file as a newline.
//! So `\x0E`, which follows the return, has the rarest job.

/// Tags the fields that hold numbers. Each is greater than any digit or sign, and is in no address.
pub(crate) const NUMBER_TAGS: &str = "abcdefghijklmnopqrstuvwxyz";
/// These tag the fields that hold text. Each is less than any digit.
pub(crate) const LOCAL_TEXT_TAGS: &str = "\x0F\x10\x11\x12\x13";
pub(crate) const GLOBAL_TEXT_TAGS: &str = "\x14\x15\x16\x17\x18";

/// Ends a string that is to be compared with another, since it is less than any character. It also
/// keeps apart values of any type: the slots of a spill area, and those that a failure reports.
pub(crate) const TERMINATOR: char = '\x01';
/// Begins the frame of a function that waits for a call to return.
pub(crate) const FRAME: char = '\x02';
/// Follows the last field.
pub(crate) const END: char = '\x03';
/// Fills cells that only keep others apart. It is greater than any mirrored digit.
pub(crate) const PADDING: char = '|';

/// End the elements of arrays: the first for arrays of plain values, the next for arrays of those.
pub(crate) const SEPARATORS: &str = "\x1F\x1E\x1D\x1C\x1A\x19\x0B\x08\x07\x06\x05\x04\x7F\x0E";

/// An address names a state, in digits from this character on.
pub(crate) const FIRST_ADDRESS_DIGIT: u8 = b'!';
pub(crate) const ADDRESS_RADIX: usize = 64;
