//! The settings that decide when a run changes engine.

use crate::engine::kernels::Level;
use crate::engine::machine::sparse::Thresholds;
use crate::ir::optimize::Passes;
use crate::options::Engine;

/// When a run leaves the reference engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    Never,
    /// Once it has done as much work there as optimising costs.
    WarmUp,
    AtOnce,
}

/// How to go about a run. Every strategy gives the same results.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "native"), allow(dead_code))]
pub(crate) struct Strategy {
    pub start: Start,
    /// Whether to compile before the first lifetime, rather than when blocks have run.
    pub compiles_ahead: bool,
    /// Compile once the interpreter has run this many times as much code as is to be compiled.
    pub compile_ratio: u64,
    /// Whether the run goes on while another thread compiles.
    pub compiles_in_background: bool,
    /// Whether cells take four bytes even if one would do.
    pub is_wide: bool,
    pub passes: Passes,
    pub level: Level,
    pub thresholds: Thresholds,
}

impl Strategy {
    pub fn of(engine: Engine) -> Strategy {
        Strategy {
            start: match engine {
                Engine::Reference => Start::Never,
                Engine::Auto => Start::WarmUp,
                Engine::Native => Start::AtOnce,
            },
            compiles_ahead: engine == Engine::Native,
            compile_ratio: 120,
            compiles_in_background: true,
            is_wide: false,
            passes: Passes::ALL,
            level: Level::best(),
            thresholds: Thresholds::USUAL,
        }
    }
}
