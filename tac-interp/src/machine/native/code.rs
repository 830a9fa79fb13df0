//! Makes machine code, and runs it. This is the only module with `unsafe`.
//!
//! **The invariant.** The code touches only the runtime's [`Memory`](super::memory::Memory), the
//! tables whose extents are published there, and its own machine stack. It holds because:
//!
//! - a [`Program`] has passed the checker, so each variable lies within its procedure's frame, and
//!   each call has been given all of its arguments;
//! - each function checks on entry that its frames fit, and that the machine stack has room;
//! - an index is checked against its array, and a pointer against the heap or the marks;
//! - a reference goes unchecked only if [`Plan::references_are_sound`] has found, at load, that
//!   every one in the program names a whole live variable or element;
//! - a part is entered only where the interpreter stands at its entry, so its frame, the display
//!   and the references in the frames are as our own calls would have left them;
//! - the addresses that were compiled in are checked on each entry;
//! - a table's extent is read anew after every call, as only Rust moves it, and it never shrinks.
//!
//! Cranelift's verifier checks each function in a debug build.
#![expect(
    unsafe_code,
    reason = "running generated code is three to ten times as fast as interpreting"
)]

use super::part::Part;
use super::plan::Plan;
use super::runtime::{Ending, Runtime};
use super::translate::{self, Target};
use crate::Stopped;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, default_libcall_names};

fn processor() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    let chosen = [
        ("opt_level", "speed"),
        ("enable_verifier", verifies),
        ("unwind_info", "false"),
        ("preserve_frame_pointers", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
    ];
    chosen.into_iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

/// Whether there is a code generator for this processor.
pub(crate) fn is_supported() -> bool {
    cfg!(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))
        && processor().is_some()
}

/// The one door from native code back into Rust. A panic cannot pass it, and aborts.
extern "C" fn serve(
    runtime: *mut Runtime<'_>,
    request: usize,
    fuel: i64,
    a: u64,
    b: u64,
    c: u64,
) -> u64 {
    // SAFETY: the pointer is the one that `Code::run` made from its `&mut`, which lies unused meanwhile.
    unsafe { &mut *runtime }.serve(request, fuel, [a, b, c])
}

/// All the machine code of one run, with the runtime that it calls.
pub(super) struct Code<'r> {
    /// Boxed, as its address is in the code.
    pub runtime: Box<Runtime<'r>>,
    /// `None` until something is compiled.
    module: Option<JITModule>,
    target: Target,
}

/// A part, or the whole program, as the [`Code`] that made it can run it.
#[derive(Clone, Copy)]
pub(super) struct Compiled(FuncId);

fn target_of(runtime: &mut Runtime<'_>, stack_limit: i64) -> Target {
    Target {
        memory: runtime.memory.addresses(),
        stack_limit,
        runtime: std::ptr::from_mut(runtime).expose_provenance() as i64,
        serve: (serve as *const ()).expose_provenance() as i64,
    }
}

impl<'r> Code<'r> {
    /// `stack_limit` is the lowest address that this thread's stack may come to.
    pub fn new(runtime: Runtime<'r>, stack_limit: usize) -> Self {
        let mut runtime = Box::new(runtime);
        let target = target_of(&mut runtime, stack_limit as i64);
        Code { runtime, module: None, target }
    }

    /// `None` if it is too large, or if the system refuses executable memory.
    pub fn compile(&mut self, plan: &Plan<'_>, part: Option<&Part>) -> Option<Compiled> {
        if self.module.is_none() && is_supported() {
            let builder = JITBuilder::with_isa(processor()?, default_libcall_names());
            self.module = Some(JITModule::new(builder));
        }
        let module = self.module.as_mut()?;
        let function =
            translate::program(plan, part, self.target, module, &mut self.runtime.requests)?;
        module.finalize_definitions().ok().map(|()| Compiled(function))
    }

    /// Runs it on the frame that starts at the cell `base`. Gives `None` if it gave up.
    pub fn run(
        &mut self,
        Compiled(id): Compiled,
        base: u32,
        steps: u64,
    ) -> Result<Option<Ending>, Stopped> {
        let fuel = self.runtime.begin(steps);
        let is_in_place = target_of(&mut self.runtime, self.target.stack_limit) == self.target;
        let Some(module) = self.module.as_ref().filter(|_| is_in_place) else { return Ok(None) };
        let (code, frame) =
            (module.get_finalized_function(id), self.target.memory.cells + 8 * i64::from(base));
        // SAFETY: it was declared with the C convention, two words and no result, and it keeps the
        // invariant above.
        unsafe { std::mem::transmute::<*const u8, extern "C" fn(i64, i64)>(code)(frame, fuel) };
        self.runtime.end()
    }
}

impl Drop for Code<'_> {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: none of the code is running, and no pointer to it is kept.
            unsafe { module.free_memory() }
        }
    }
}
