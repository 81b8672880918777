//! The engines that run a FORMAT tree. All of them give the same results.

#[cfg(feature = "native")]
pub(crate) mod choice;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod cranelift;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod interpreter;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod kernels;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod machine;
pub mod reference;
#[cfg(all(test, feature = "native"))]
pub(crate) mod tests;
