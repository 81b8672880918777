//! End-to-end tests, which run the `sixmat` command as a user would.

mod diagnostics;
mod fmt;
mod siblings;
mod support;
