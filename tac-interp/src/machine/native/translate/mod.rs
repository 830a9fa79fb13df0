//! From three-address code to Cranelift's instructions: a function for each procedure that is called.
//!
//! | in the program | in the function |
//! |---|---|
//! | a scalar variable | a register, unless its address is needed or another function names it |
//! | an array or a record | its cells in the frame |
//! | a call of a short procedure | a copy of its body, with its frame where a call would put it |
//! | any other call | `(fuel, result) = f(frame, fuel, arguments)` |
//! | a check that fails | a jump to the one block that gives up |
//!
//! Which variables need memory shows only during translation. So we first assume that none does,
//! note each [`Discoveries`], and translate again until there is nothing new.

mod arithmetic;
mod builtin;
mod call;
mod control;
mod emit;
mod fuel;
mod instruction;
mod label;
mod location;
mod part;
mod ranges;
mod value;

use super::memory::{Addresses, Field};
use super::part::Part;
use super::plan::Plan;
use super::runtime::{Request, STOPPED};
use crate::{Program, Scalar, Symbol, Type};
use cranelift_codegen::Context;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, MemFlagsData, SigRef, Signature, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_module::{FuncId, Module};
use label::{Label, LabelId};
use location::Location;
use ranges::{Range, Ranges};
use rustc_hash::{FxHashMap, FxHashSet};

/// Cranelift keeps a table of blocks for each register, so past this product we do not compile.
const MOST_REGISTERS_BY_BLOCKS: usize = 40_000_000;

/// Its time grows much faster than a function's length, once that passes this.
const MOST_BLOCKS: usize = 20_000;

/// The addresses that the code is compiled against.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Target {
    pub memory: Addresses,
    /// The lowest that the machine stack may come.
    pub stack_limit: i64,
    pub runtime: i64,
    pub serve: i64,
}

/// What the translation has found out. It only grows.
#[derive(Clone, Default, PartialEq)]
struct Discoveries {
    /// The variables that cannot live in registers.
    in_memory: FxHashSet<Symbol>,
    /// Those whose address is computed.
    addressed: FxHashSet<Symbol>,
    /// The procedures whose frames another function finds through the display.
    displayed: FxHashSet<usize>,
    /// By function, how many cells it needs from its frame's start.
    extents: FxHashMap<FuncId, i64>,
    /// The variables that a part takes from the interpreter's frame into registers.
    borrowed: FxHashSet<Symbol>,
    /// By function, label and cell, the range that a register has been found to need at a loop's header.
    guesses: FxHashMap<(FuncId, usize, i64), Range>,
}

/// What a reference parameter holds.
#[derive(Clone, Copy, PartialEq)]
enum References {
    /// A machine address, which is fastest.
    Addresses,
    /// The number of a cell, as in the frames that the interpreter has made.
    Cells,
    /// A pointer, which is checked at each use.
    Pointers,
}

/// What the translations of all functions share.
struct Unit<'u> {
    plan: &'u Plan<'u>,
    target: Target,
    module: &'u mut dyn Module,
    references: References,
    known: Discoveries,
    /// The procedures that have a function, in the order that they were first called.
    called: Vec<usize>,
    functions: FxHashMap<usize, FuncId>,
    refuel: FuncId,
    requests: &'u mut Vec<Request>,
    /// How many more instructions may be copied by inlining.
    allowance: usize,
    /// How many translations have been thrown away.
    round: usize,
}

/// One procedure's body within a function: the function's own, or an inlined one.
struct Activation {
    procedure: usize,
    /// Where its frame starts, in cells from the function's.
    base: i64,
    /// The reference parameters that are simply other names for a caller's variable.
    aliases: Vec<(Symbol, Location)>,
    /// The display entry that it has replaced.
    saved_display: Option<Value>,
    /// Where an inlined one returns to.
    continuation: Option<LabelId>,
}

/// The translation of one function.
struct Translator<'t, 'u> {
    unit: &'t mut Unit<'u>,
    program: &'u Program,
    builder: FunctionBuilder<'t>,
    id: FuncId,
    /// If the function is a part of its procedure.
    part: Option<&'t Part>,
    way_out: Option<LabelId>,
    /// The function's own first.
    activations: Vec<Activation>,
    /// The address of its frame.
    frame: Value,
    /// By cell of the frame, and whether it is for floats.
    registers: FxHashMap<(i64, bool), Variable>,
    /// Where byte memory starts.
    bytes: Variable,
    fuel: Variable,
    /// The steps since the fuel was last brought up to date.
    unpaid: i64,
    give_up: Block,
    /// Whether the code being translated is to be laid out of line.
    is_rare: bool,
    serve: SigRef,
    labels: Vec<Label>,
    ranges: Ranges,
    /// What each variable of changing type holds, in the case being translated.
    assumed: Vec<(Symbol, Scalar)>,
    /// The calls whose arguments are being passed, by depth of inlining and index.
    pending: FxHashMap<(usize, usize), call::Pending>,
}

/// Defines a function `f(frame, fuel)` for a part, or else for the whole program, and all that it calls.
pub(super) fn program(
    plan: &Plan<'_>,
    part: Option<&Part>,
    target: Target,
    module: &mut dyn Module,
    requests: &mut Vec<Request>,
) -> Option<FuncId> {
    let outermost = signature(module.isa().default_call_conv(), 2, 0);
    let main = module.declare_anonymous_function(&outermost).ok()?;
    let refuel = module.declare_anonymous_function(&signature(CallConv::PreserveAll, 1, 0)).ok()?;
    let references = match part {
        _ if !plan.references_are_sound => References::Pointers,
        Some(_) => References::Cells,
        None => References::Addresses,
    };
    let (known, called, functions, allowance, round) = Default::default();
    let mut unit = Unit {
        plan,
        target,
        module,
        references,
        known,
        called,
        functions,
        refuel,
        requests,
        allowance,
        round,
    };
    let weight = part.map_or_else(|| plan.weight(&plan.procedures[0].body), |part| part.weight);
    let mut scratch = FunctionBuilderContext::new();
    let mut functions = loop {
        let assumed = unit.known.clone();
        unit.allowance = weight as usize + 400;
        let procedure = part.map_or(0, |part| part.procedure);
        let mut functions = vec![(main, unit.translate(main, procedure, part, &mut scratch)?)];
        while let Some(&procedure) = unit.called.get(functions.len() - 1) {
            let id = unit.functions[&procedure];
            functions.push((id, unit.translate(id, procedure, None, &mut scratch)?));
        }
        if unit.known == assumed {
            break functions;
        }
        unit.round += 1;
    };
    functions.push((refuel, unit.refuel_stub(&mut scratch)));
    let mut context = Context::new();
    for (id, function) in functions {
        context.clear();
        context.func = function;
        let defined = unit.module.define_function(id, &mut context);
        debug_assert!(defined.is_ok(), "{defined:?} in\n{}", plan.program);
        defined.ok()?;
    }
    Some(main)
}

/// Every parameter and result is one word.
fn signature(convention: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv: convention }
}

/// How many words a value of this type takes in registers. An aggregate stays in memory.
fn words(ty: Type) -> i64 {
    if ty.is_aggregate() { 0 } else { ty.cells().into() }
}

impl Unit<'_> {
    fn signature_of(&self, procedure: usize) -> Signature {
        let arguments = call::argument_cells(self.plan, procedure).count();
        let results = self.plan.program.procedures[procedure].result.map_or(0, words);
        signature(CallConv::Tail, 2 + arguments, 1 + results as usize)
    }

    /// The function of a procedure, which will be translated if it is new.
    fn function_of(&mut self, procedure: usize) -> Option<FuncId> {
        if !self.functions.contains_key(&procedure) {
            let id = self.module.declare_anonymous_function(&self.signature_of(procedure)).ok()?;
            self.functions.insert(procedure, id);
            self.called.push(procedure);
        }
        self.functions.get(&procedure).copied()
    }

    fn serve_signature(&self) -> Signature {
        signature(self.module.isa().default_call_conv(), 6, 1)
    }

    fn translate(
        &mut self,
        id: FuncId,
        procedure: usize,
        part: Option<&Part>,
        scratch: &mut FunctionBuilderContext,
    ) -> Option<Function> {
        let mut function = Function::new();
        function.signature = self.module.declarations().get_function_decl(id).signature.clone();
        let results = function.signature.returns.len();
        let (config, program) = (self.module.target_config(), self.plan.program);
        let mut builder = FunctionBuilder::new(&mut function, scratch);
        let (entry, give_up) = (builder.create_block(), builder.create_block());
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        builder.seal_block(entry);
        let parameters = builder.block_params(entry).to_vec();
        let [bytes, fuel] = [(); 2].map(|()| builder.declare_var(I64));
        builder.def_var(fuel, parameters[1]);
        let serve = builder.import_signature(self.serve_signature());
        let (activations, registers, labels, ranges, assumed, pending) = Default::default();
        // The main program's frame is always the first.
        let frame = if procedure == 0 {
            builder.ins().iconst(I64, self.target.memory.cells)
        } else {
            parameters[0]
        };
        let mut translator = Translator {
            unit: self,
            program,
            builder,
            id,
            part,
            way_out: None,
            bytes,
            activations,
            frame,
            registers,
            fuel,
            unpaid: 0,
            give_up,
            is_rare: false,
            serve,
            labels,
            ranges,
            assumed,
            pending,
        };
        translator.function(procedure, &parameters[2..])?;

        let Translator { mut builder, .. } = translator;
        builder.switch_to_block(give_up);
        builder.set_cold_block(give_up);
        let stopped = builder.ins().iconst(I64, STOPPED);
        builder.ins().return_(&vec![stopped; results]);
        builder.seal_all_blocks();
        builder.finalize(config);
        Some(function)
    }

    /// Asks for more fuel, and keeps every register, so that a loop that may call it loses none.
    fn refuel_stub(&self, scratch: &mut FunctionBuilderContext) -> Function {
        let mut function = Function::new();
        function.signature = signature(CallConv::PreserveAll, 1, 0);
        let mut builder = FunctionBuilder::new(&mut function, scratch);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let (fuel, (fields, offset)) =
            (builder.block_params(entry)[0], self.target.memory.of(Field::Fuel));
        let [serve, runtime, fields, zero] = [self.target.serve, self.target.runtime, fields, 0]
            .map(|it| builder.ins().iconst(I64, it));
        let serve_signature = builder.import_signature(self.serve_signature());
        let call = builder.ins().call_indirect(
            serve_signature,
            serve,
            &[runtime, zero, fuel, zero, zero, zero],
        );
        let refilled = builder.inst_results(call)[0];
        builder.ins().store(MemFlagsData::trusted(), refilled, fields, offset);
        builder.ins().return_(&[]);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        function
    }
}

impl Translator<'_, '_> {
    fn activation(&self) -> &Activation {
        self.activations.last().expect("a function has its own activation")
    }

    fn is_too_large(&self) -> bool {
        let blocks = self.builder.func.dfg.num_blocks();
        blocks > MOST_BLOCKS || self.registers.len() * blocks > MOST_REGISTERS_BY_BLOCKS
    }
}
