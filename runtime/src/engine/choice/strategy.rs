//! The settings that decide when a run changes engine.

use crate::engine::kernels::Level;
use crate::engine::machine::sparse::Thresholds;
#[cfg(feature = "native")]
use crate::engine::native::Generator;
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
    /// How often a block is interpreted before it is compiled. `None` leaves that to the back end.
    pub threshold: Option<u64>,
    #[cfg(feature = "native")]
    pub generator: Generator,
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
            threshold: (engine == Engine::Native).then_some(0),
            #[cfg(feature = "native")]
            generator: Generator::Quickest,
            is_wide: false,
            passes: Passes::ALL,
            level: Level::best(),
            thresholds: Thresholds::USUAL,
        }
    }
}
