//! `_t := a + b; x := _t` becomes `x := a + b`, when nothing else reads `_t`.

use super::edits::Edits;
use super::effects::Effects;
use tac_interp::{Instruction, Operand, Program};

pub(super) fn run(program: &Program, edits: &mut Edits) {
    let (code, effects) = (program.instructions(), Effects::new(program));
    let (mut reads, mut is_target) = (vec![0_u32; program.symbol_count()], vec![false; code.len()]);
    for instruction in code {
        instruction.for_each_operand(|operand| {
            operand.name().into_iter().for_each(|name| reads[name.index()] += 1)
        });
        instruction.place().into_iter().for_each(|place| reads[place.base().index()] += 1);
        instruction.jump().into_iter().for_each(|to| is_target[to.index()] = true);
    }
    let mut index = 1;
    while index < code.len() {
        if let Instruction::Copy { target, value: value @ Operand::Name(temporary) } = code[index]
            && code[index - 1].target() == Some(&temporary)
            // A failed `read` names its variable, and `unset` is no value.
            && !matches!(code[index - 1], Instruction::Read { .. } | Instruction::Unset { .. })
            && !is_target[index]
            && reads[temporary.index()] == 1
            && effects.is_tracked(temporary)
            && !effects.is_exposed(temporary)
            && !effects.may_dangle(target)
            && program.type_of(value) == program.type_of(target.into())
        {
            let mut direct = code[index - 1].clone();
            direct.target_mut().into_iter().for_each(|old| *old = target);
            edits.replace(index - 1, direct);
            edits.remove(index);
            index += 1;
        }
        index += 1;
    }
}
