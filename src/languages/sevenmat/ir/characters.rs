//! The characters that give the tape its structure.
//!
//! No string can hold a control character other than tab, newline, return and escape, so the
//! others are shared out here. The commonest have the shortest escapes in a `.5mat` file. None is
//! next to the return, since a test names a character's neighbours.

/// Tag the fields that hold no text. Each is greater than any digit, and is in no address or handle.
pub(crate) const PLAIN_TAGS: &str = "abcdefghijklmnopqrstuvwxyz";
/// Tag the fields that hold text.
pub(crate) const TEXT_TAGS: &str = "\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1C\x1D\x1E\x1F";

/// Follows a value that is no text, where it is not in a field: as a result, or in an element.
pub(crate) const PLAIN_END: char = ';';
/// Follows a text in the same places. It is less than any character of a string.
pub(crate) const TEXT_END: char = '\x08';
/// Follows all the parts of a list's element.
pub(crate) const ELEMENT_END: char = '\x02';
/// Starts a list's handle, so that the handles in an element can be found without knowing its type.
pub(crate) const LIST_MARK: char = '\x03';

/// Ends the frame of a function that the user wrote. The address to return to follows.
pub(crate) const USER_FRAME: char = '\x0B';
/// Ends the frame of a function of the run-time library.
pub(crate) const LIBRARY_FRAME: char = '\x07';
/// Starts the globals.
pub(crate) const GLOBALS: char = '\x05';
/// Starts the heap.
pub(crate) const HEAP: char = '\x06';
/// Ends an operand that may hold any of the other ends.
pub(crate) const BULK_END: char = '\x01';

/// The cells in one unit of the heap, which is what an address counts.
pub(crate) const UNIT: usize = 16;
/// The units that no block uses. They keep every field far from the tape's end.
pub(crate) const RESERVED_UNITS: usize = 3;
/// The handle of a list that has no block. `routines/lists.7mat` describes the others.
pub(crate) const EMPTY_HANDLE: &str = "\x03S/";
/// What the handle of a block that may be shared starts with.
pub(crate) const SHARED: &str = "\x03S";
/// The characters in one chunk of a long string.
pub(crate) const CHUNK: usize = 1000;
