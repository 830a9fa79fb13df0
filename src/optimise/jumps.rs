//! Jump threading and test inversion: they clear up what backpatching leaves behind.

use super::edits::Edits;
use super::effects::Effects;
use tac_interp::{Instruction, Program, Target, Type};

pub(super) fn run(program: &Program, edits: &mut Edits) {
    let code = program.instructions();
    let effects = Effects::new(program);
    let landings = landings(code);
    let land = |to: Target| landings[to.index()];
    let mut is_target = vec![false; code.len() + 1];
    code.iter().filter_map(Instruction::jump).for_each(|&to| is_target[land(to).index()] = true);

    let mut index = 0;
    while let Some(instruction) = code.get(index) {
        let next = Target::at(index + 1);
        index += 1;
        let Some(&to) = instruction.jump() else { continue };
        let (here, to) = (index - 1, land(to));
        let mut may_fail = false;
        instruction.for_each_operand(|operand| {
            may_fail |= operand.name().is_some_and(|name| effects.may_dangle(name))
        });
        match (instruction, code.get(index)) {
            // A jump to the next line does nothing.
            _ if to == next && !may_fail => edits.remove(here),
            (Instruction::Goto { .. }, _) => match &code[to.index()] {
                Instruction::Halt => edits.replace(here, Instruction::Halt),
                // At the end of a loop, repeat its test in place of jumping back to it.
                test if to.index() < here
                    && test.jump().is_some_and(|&out| Some(&land(out)) == landings.get(index)) =>
                {
                    if let Some(inverted) = invert(program, test, Target::at(to.index() + 1)) {
                        edits.replace_from(here, inverted, program.span(to.index()));
                    }
                }
                _ => retarget(here, instruction, to, edits),
            },
            // `if c goto L; goto M; L:` becomes `if not c goto M`.
            (_, Some(&Instruction::Goto { to: other }))
                if !is_target[index] && landings.get(index + 1) == Some(&to) =>
            {
                if let Some(inverted) = invert(program, instruction, land(other)) {
                    edits.replace(here, inverted);
                    edits.remove(index);
                    index += 1;
                }
            }
            _ => retarget(here, instruction, to, edits),
        }
    }
}

/// By instruction, where control comes to rest after the `goto`s from there.
fn landings(code: &[Instruction]) -> Vec<Target> {
    let mut landings = vec![Target::OPEN; code.len()];
    for start in 0..code.len() {
        let (mut path, mut at) = (Vec::new(), start);
        // Marking the path as it is walked ends the walk in a cycle, too.
        while landings[at] == Target::OPEN {
            landings[at] = Target::at(at);
            if let Instruction::Goto { to } = code[at] {
                path.push(std::mem::replace(&mut at, to.index()));
            }
        }
        let landing = landings[at];
        path.into_iter().for_each(|index| landings[index] = landing);
    }
    landings
}

fn retarget(index: usize, jump: &Instruction, to: Target, edits: &mut Edits) {
    let mut jump = jump.clone();
    if jump.jump_mut().is_some_and(|old| std::mem::replace(old, to) != to) {
        edits.replace(index, jump);
    }
}

/// The conditional jump to `to` that is taken just when `jump` is not.
fn invert(program: &Program, jump: &Instruction, to: Target) -> Option<Instruction> {
    match *jump {
        Instruction::IfFalse { test, .. } => Some(Instruction::If { test, to }),
        Instruction::If { mut test, .. } => {
            let may_be_nan = [test.left, test.right]
                .iter()
                .any(|&side| matches!(program.type_of(side), Type::FLOAT | Type::Number));
            // With NaN, `a < b` and `a >= b` are both false.
            if may_be_nan && !test.relation.is_equality() {
                return Some(Instruction::IfFalse { test, to });
            }
            test.relation = test.relation.opposite();
            Some(Instruction::If { test, to })
        }
        _ => None,
    }
}
