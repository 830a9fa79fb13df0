//! Builds `while n > 0 && n < 10 { write n; n = n - 1 }` with the public emitter, and runs it.
//!
//! Your own parser's actions would make the same calls.

use bleeding_fox::emitter::Emitter;
use bleeding_fox::tac::{self, BinaryOp, Instruction, Relation, RunOptions, Span, Type};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A real front end gives each instruction the span of its source text.
    let (mut code, span) = (Emitter::new(), Span::default());
    let n = code.declare("n", Type::INTEGER, span);
    code.copy(n, 3.into(), span);

    let test_start = code.next_instruction();
    let left = code.condition(n.into(), Relation::Greater, 0.into(), span);
    let marker = code.next_instruction();
    let right = code.condition(n.into(), Relation::Less, 10.into(), span);
    let test = code.and(left, marker, right, span);

    code.backpatch_here(test.true_list);
    code.emit(Instruction::Write { value: n.into() }, span);
    code.emit(Instruction::WriteLine, span);
    let less = code.binary(n.into(), BinaryOp::Subtract, 1.into(), span);
    code.copy(n, less, span);
    code.emit(Instruction::Goto { to: test_start }, span);
    code.backpatch_here(test.false_list);
    code.emit(Instruction::Halt, span);

    let program = code.finish().into_result()?;
    println!("{program}");
    tac::run(&program, std::io::empty(), std::io::stdout(), &RunOptions::new())?;
    Ok(())
}
