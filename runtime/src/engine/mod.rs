//! The engines that run a FORMAT tree. All of them give the same results.

#[cfg(feature = "native")]
pub(crate) mod native;
pub mod reference;
