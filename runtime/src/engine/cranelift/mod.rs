//! Machine code for the blocks that have run, from Cranelift.
//!
//! The code is one function. It is entered at the start of a lifetime or of a turn, runs lifetime
//! after lifetime, and returns to the interpreter for any block that it lacks.

mod emitter;
mod finish;
mod guesses;
mod helpers;
mod inline;
mod ops;
mod scan;
mod stretches;
mod switch;
mod values;
mod vectors;

use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use cranelift_codegen::Context;
use cranelift_codegen::ir::{AbiParam, types};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};

use self::emitter::Emitter;
use crate::engine::interpreter::Position;
use crate::engine::machine::runner::Runner;
use crate::engine::machine::{Machine, Streams};
use crate::ir::graph::BlockId;
use crate::ir::optimize::Optimizer;

/// Takes the machine, the streams and the number of an entry. Returns [`Position::encode`] or [`INTERRUPTED`].
type Function = unsafe extern "C" fn(*mut Machine, *mut Streams, usize) -> usize;

/// What the code returns when a helper has ended the lifetime.
const INTERRUPTED: usize = usize::MAX;

/// What to compile. The code refers to the runners and to the listing's effects by address.
#[derive(Clone, Copy)]
pub(crate) struct Profile<'a> {
    pub optimizer: &'a Optimizer,
    /// How often each block has run. Those with 0 are left out.
    pub weights: &'a [u32],
    pub runners: &'a [Rc<Runner>],
}

/// Compiled code, for the machine that it was compiled from.
pub(crate) struct Compiled {
    module: ManuallyDrop<JITModule>,
    function: Function,
    /// For each block that existed, its number as an entry.
    entries: Vec<Option<u32>>,
}

/// A function that has been written out for Cranelift. It borrows nothing, so the slow part of
/// compiling can be done on another thread.
pub(crate) struct Draft {
    module: JITModule,
    context: Context,
    id: FuncId,
    entries: Vec<Option<u32>>,
}

impl Draft {
    /// Returns `None` if Cranelift cannot make code here.
    pub fn new(machine: &Machine, profile: Profile<'_>) -> Option<Draft> {
        let mut module = host_module()?;
        let (graph, weights) = (&profile.optimizer.graph, profile.weights);
        let entered: Vec<BlockId> = graph
            .entries
            .iter()
            .copied()
            .filter(|&block| weights[block] > 0)
            .collect();
        let mut context = module.make_context();
        context.func.signature.params = vec![AbiParam::new(types::I64); 3];
        context.func.signature.returns = vec![AbiParam::new(types::I64)];
        let mut scratch = FunctionBuilderContext::new();
        let builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        Emitter::emit_function(builder, machine, profile, &entered)
            .finalize(module.target_config());
        let mut entries = vec![None; weights.len()];
        (0..)
            .zip(entered)
            .for_each(|(number, block)| entries[block] = Some(number));
        Some(Draft {
            id: module
                .declare_anonymous_function(&context.func.signature)
                .ok()?,
            module,
            context,
            entries,
        })
    }

    /// Returns `None` if Cranelift cannot make or run code here.
    pub fn compile(mut self) -> Option<Compiled> {
        let defined = self.module.define_function(self.id, &mut self.context);
        debug_assert!(defined.is_ok(), "{defined:?}");
        defined.ok()?;
        self.module.finalize_definitions().ok()?;
        let code = self.module.get_finalized_function(self.id);
        Some(Compiled {
            // SAFETY: The function was defined with this signature, in the host's C convention.
            function: unsafe { mem::transmute::<*const u8, Function>(code) },
            module: ManuallyDrop::new(self.module),
            entries: self.entries,
        })
    }
}

impl Compiled {
    /// The number of the entry at `block`, if there is one.
    #[inline]
    pub fn entry(&self, block: BlockId) -> Option<u32> {
        *self.entries.get(block)?
    }

    /// Runs from an entry. Returns where to go on, or `None` if a helper ended the lifetime.
    ///
    /// # Safety
    ///
    /// `machine` is the one that this code was compiled from, the profile's runners and listing
    /// are alive, and control has reached the entry's block.
    #[inline]
    pub unsafe fn run(
        &self,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
        entry: u32,
    ) -> Option<Position> {
        machine.give_addresses();
        // SAFETY: The code does what the interpreter would. It reads only cells that tests of the
        // room have proved to be on the tape, prints only where room has been reserved, and strays
        // no further than the padding. The addresses within it belong to the machine.
        let result = unsafe { (self.function)(machine, streams, entry as usize) };
        machine.take_addresses();
        (result != INTERRUPTED).then(|| Position::decode(result))
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // SAFETY: The code is not running, and the only pointer to it goes with `self`.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

fn host_module() -> Option<JITModule> {
    if cfg!(any(target_endian = "big", not(target_pointer_width = "64"))) {
        return None;
    }
    // Without these, Cranelift turns a shuffle into a call to a function that nobody provides.
    #[cfg(target_arch = "x86_64")]
    if !is_x86_feature_detected!("ssse3") || !is_x86_feature_detected!("sse4.1") {
        return None;
    }
    let mut flags = settings::builder();
    // The graph is optimised already, and Cranelift's own optimiser would double the time to compile.
    flags.set("opt_level", "none").ok()?;
    flags
        .set(
            "enable_verifier",
            if cfg!(debug_assertions) {
                "true"
            } else {
                "false"
            },
        )
        .ok()?;
    flags.set("unwind_info", "false").ok()?;
    let isa = cranelift_native::builder()
        .ok()?
        .finish(settings::Flags::new(flags))
        .ok()?;
    Some(JITModule::new(JITBuilder::with_isa(
        isa,
        default_libcall_names(),
    )))
}
