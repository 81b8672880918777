//! End-to-end tests, which run the `sixmat` command as a user would.

mod compile;
mod costs;
mod debug;
mod diagnostics;
mod elsewhere;
mod encodings;
mod examples;
mod explain;
mod files;
mod fmt;
mod help;
mod log;
mod lsp;
mod optimizer;
mod print;
mod run;
mod sevenmat;
mod siblings;
mod support;
mod test;
mod trace;
mod tutorial;
