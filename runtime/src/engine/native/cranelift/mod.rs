//! The back end for any processor that Cranelift knows.
//!
//! A unit is a function. It takes the lasting registers and the number of an entry, and goes on to
//! another unit by a tail call through that position's [`Link`].

mod translate;

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};

use cranelift_codegen::Context;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use rustc_hash::FxHashMap;

use self::translate::translate;
use super::assembly::{LANES, Unit};
use super::{Backend, REGISTER_FIELDS, SAVED_FIELDS};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;

/// Takes the machine, a unit's function and the number of an entry. Returns an encoded position.
type Entrance = unsafe extern "C" fn(*mut Machine, usize, usize) -> usize;

/// A function's parameters are the machine, the registers that stand for its fields, and one more.
const PARAMETERS: usize = REGISTER_FIELDS.len() + 2;

/// Where the code for a position is. Without any, it is the exit, whose entry is the encoded position.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Link {
    function: usize,
    entry: usize,
    /// The number of the unit, counted from 1. Replaceable code runs only if this is its own.
    unit: usize,
}

/// The links, each at an address that never changes.
struct Links {
    cells: FxHashMap<Position, Box<Cell<Link>>>,
    /// The function that returns to Rust.
    exit: usize,
}

impl Links {
    fn departure(&self, position: Position) -> Link {
        Link {
            function: self.exit,
            entry: position.encode(),
            unit: 0,
        }
    }

    fn get(&mut self, position: Position) -> &Cell<Link> {
        let departure = self.departure(position);
        self.cells
            .entry(position)
            .or_insert_with(|| Box::new(departure.into()))
    }
}

/// All the code of a run.
pub(super) struct Code {
    /// Cranelift is not started until there is something to compile.
    functions: Option<Functions>,
    entrance: Option<Entrance>,
    links: Links,
    /// The links that positions have when they are not suspended.
    entries: FxHashMap<Position, Link>,
    units: usize,
}

impl Code {
    /// Returns `None` if Cranelift cannot make code here.
    pub fn new() -> Option<Code> {
        // Without these, Cranelift turns a shuffle into a call to a function that nobody provides.
        #[cfg(target_arch = "x86_64")]
        if !is_x86_feature_detected!("ssse3") || !is_x86_feature_detected!("sse4.1") {
            return None;
        }
        cfg!(all(target_endian = "little", target_pointer_width = "64")).then(|| Code {
            functions: None,
            entrance: None,
            links: Links {
                cells: FxHashMap::default(),
                exit: 0,
            },
            entries: FxHashMap::default(),
            units: 0,
        })
    }

    fn start(&mut self) -> Option<()> {
        let functions = self.functions.insert(Functions::new()?);
        self.links.exit = functions.define(signature(CallConv::Tail, PARAMETERS), write_exit)?;
        let host = signature(functions.module.isa().default_call_conv(), 3);
        let entrance = std::ptr::with_exposed_provenance(functions.define(host, write_entrance)?);
        // SAFETY: The function was defined with this signature, in the host's C convention.
        self.entrance = Some(unsafe { mem::transmute::<*const u8, Entrance>(entrance) });
        Some(())
    }
}

impl Backend for Code {
    fn lanes(&self) -> usize {
        LANES
    }

    fn break_even(&self) -> u64 {
        2_048
    }

    /// Allocating registers takes more than linear time.
    fn most_blocks(&self) -> usize {
        256
    }

    fn add(&mut self, unit: &Unit) -> Option<()> {
        if self.functions.is_none() {
            self.start()?;
        }
        self.units += 1;
        let (functions, mut entries) = (self.functions.as_mut()?, Vec::new());
        let host = functions.module.isa().default_call_conv();
        let function = functions.define(signature(CallConv::Tail, PARAMETERS), |builder| {
            entries = translate(builder, unit, self.units, &mut self.links, host);
        })?;
        for (entry, position) in entries.into_iter().enumerate() {
            let link = Link {
                function,
                entry,
                unit: self.units,
            };
            self.entries.insert(position, link);
            self.links.get(position).set(link);
        }
        Some(())
    }

    fn has_code(&self, position: Position) -> bool {
        self.entries.contains_key(&position)
    }

    fn set_suspended(&mut self, position: Position, is_suspended: bool) {
        let link = self.entries.get(&position).filter(|_| !is_suspended);
        let link = link.copied().unwrap_or(self.links.departure(position));
        self.links.get(position).set(link);
    }

    unsafe fn run(&self, machine: &mut Machine, position: Position) -> Option<Position> {
        let link = self.entries.get(&position)?;
        // SAFETY: The link is to an entry of a function that lives as long as `self`, and the caller vouches for the code.
        Some(Position::decode(unsafe {
            self.entrance?(machine, link.function, link.entry)
        }))
    }
}

/// Cranelift, and the functions that it has made.
struct Functions {
    module: ManuallyDrop<JITModule>,
    context: Context,
    scratch: FunctionBuilderContext,
}

impl Functions {
    fn new() -> Option<Functions> {
        let mut flags = settings::builder();
        let settings = [
            // The graph is optimised already, and Cranelift's own optimiser would double the time to compile.
            ("opt_level", "none"),
            (
                "enable_verifier",
                if cfg!(debug_assertions) {
                    "true"
                } else {
                    "false"
                },
            ),
            ("unwind_info", "false"),
            // Tail calls need these.
            ("preserve_frame_pointers", "true"),
        ];
        for (name, value) in settings {
            flags.set(name, value).ok()?;
        }
        let isa = cranelift_native::builder()
            .ok()?
            .finish(settings::Flags::new(flags));
        let module = JITModule::new(JITBuilder::with_isa(isa.ok()?, default_libcall_names()));
        Some(Functions {
            context: module.make_context(),
            module: ManuallyDrop::new(module),
            scratch: FunctionBuilderContext::new(),
        })
    }

    /// Compiles the function that `write` writes from its first block on, and returns its address.
    fn define(
        &mut self,
        signature: Signature,
        write: impl FnOnce(&mut FunctionBuilder<'_>),
    ) -> Option<usize> {
        self.context.clear();
        let id = self.module.declare_anonymous_function(&signature).ok()?;
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.scratch);
        let first = builder.create_block();
        builder.append_block_params_for_function_params(first);
        builder.switch_to_block(first);
        write(&mut builder);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        let defined = self.module.define_function(id, &mut self.context);
        debug_assert!(defined.is_ok(), "{defined:?}");
        defined.ok()?;
        self.module.finalize_definitions().ok()?;
        Some(self.module.get_finalized_function(id).expose_provenance())
    }
}

impl Drop for Functions {
    fn drop(&mut self) {
        // SAFETY: The code is not running, and the only pointers to it go with the `Code` that owns this.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

/// The signature of a function from some machine words to one.
fn signature(convention: CallConv, parameters: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params = vec![AbiParam::new(I64); parameters];
    signature.returns = vec![AbiParam::new(I64)];
    signature
}

fn parameters<const N: usize>(builder: &FunctionBuilder<'_>) -> [cranelift_codegen::ir::Value; N] {
    let first = builder
        .current_block()
        .expect("a function is being written");
    std::array::from_fn(|index| builder.block_params(first)[index])
}

fn write_entrance(builder: &mut FunctionBuilder<'_>) {
    let [machine, function, entry] = parameters(builder);
    let mut arguments = vec![machine];
    for (_, field) in REGISTER_FIELDS {
        arguments.push(
            builder
                .ins()
                .load(I64, MemFlagsData::trusted(), machine, field as i32),
        );
    }
    arguments.push(entry);
    let signature = builder.import_signature(signature(CallConv::Tail, PARAMETERS));
    let call = builder.ins().call_indirect(signature, function, &arguments);
    let result = builder.inst_results(call)[0];
    builder.ins().return_(&[result]);
}

fn write_exit(builder: &mut FunctionBuilder<'_>) {
    let [machine, registers @ .., position] = parameters::<PARAMETERS>(builder);
    for (&(_, field), value) in SAVED_FIELDS.iter().zip(registers) {
        builder
            .ins()
            .store(MemFlagsData::trusted(), value, machine, field as i32);
    }
    builder.ins().return_(&[position]);
}
