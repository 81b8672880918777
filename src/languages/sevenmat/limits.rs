//! The sizes past which a program is refused. They bound the stack that any walk of it needs.

/// The bytes of a source file.
pub(super) const SOURCE_BYTES: usize = 8 << 20;

/// Blocks and brackets inside one another, and arrays and structures inside one another.
pub(super) const NESTING: usize = 200;

/// The operations of an expression that each take the result of the one before.
pub(super) const EXPRESSION_HEIGHT: usize = 2_000;

/// The integers, strings and lists in the zero value of a type, and the N of `Str_N`.
pub(super) const SCALARS: u32 = 1_000_000;

/// The bytes of a constant, which could otherwise double with each line.
pub(super) const CONSTANT_BYTES: usize = 100_000;

/// The copies of functions over any type, one for each set of types.
pub(super) const INSTANCES: usize = 10_000;
