//! The instructions on numbers and strings, which only pop their operands and push a result.

use super::assembler::Mnemonic::{self, *};
use super::machine::Machine;
use super::value::{Value, leading_integer, leading_real, show};
use tac_interp::Fault;

type Computed<T = Value> = Result<T, Fault>;

fn is_true(value: f64) -> bool {
    value != 0.0 && !value.is_nan()
}

impl Machine<'_> {
    pub(super) fn compute(&mut self, mnemonic: Mnemonic) -> Computed {
        let number = match mnemonic {
            Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq => {
                self.require(2)?;
                let (n, m) = (self.pop_integer()?, self.pop_integer()?);
                arithmetic(mnemonic, m, n)?
            }
            And | Or | FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq => {
                self.require(2)?;
                let (n, m) = (self.pop_number()?, self.pop_number()?);
                arithmetic(mnemonic, m, n)?
            }
            Equal => (self.pop()? == self.pop()?).into(),
            Not => (self.pop_integer()? == 0.0).into(),
            FCos => self.pop_number()?.cos(),
            FSin => self.pop_number()?.sin(),
            IToF => self.pop_integer()?,
            FToI => self.pop_number()?.trunc(),
            AToI => leading_integer(&String::from_utf16_lossy(&self.pop_string()?))
                .ok_or_else(|| self.illegal("String does not represent Integer"))?,
            AToF => leading_real(&String::from_utf16_lossy(&self.pop_string()?)),
            StrLen => self.pop_string()?.len() as f64,
            ChrCode => {
                (*self.pop_string()?.first().ok_or_else(|| self.illegal("empty String"))?).into()
            }
            CharAt => {
                self.require(2)?;
                let (index, text) = (self.pop_integer()?, self.pop_string()?);
                let unit = text.get(index as usize).filter(|_| index >= 0.0);
                (*unit.ok_or_else(|| self.segmentation_fault("index out of String"))?).into()
            }
            Concat => {
                self.require(2)?;
                let joined = [self.pop_string()?, self.pop_string()?].concat();
                return Ok(self.string(joined));
            }
            _ => {
                let number = if mnemonic == StrI { self.pop_integer() } else { self.pop_number() }?;
                return Ok(self.string(show(number).encode_utf16()));
            }
        };
        Ok(Value::Number(number))
    }
}

fn arithmetic(mnemonic: Mnemonic, m: f64, n: f64) -> Computed<f64> {
    Ok(match mnemonic {
        Add | FAdd => m + n,
        Sub | FSub => m - n,
        Mul | FMul => m * n,
        FDiv => m / n,
        Div if n == 0.0 => return Result::Err(Fault::Failed("Division By Zero: div".into())),
        // The machine truncates with `| 0`, which also wraps to 32 bits.
        Div => ((m / n).trunc().rem_euclid(4_294_967_296.0) as u32 as i32).into(),
        Mod => m % n,
        Inf | FInf => (m < n).into(),
        InfEq | FInfEq => (m <= n).into(),
        Sup | FSup => (m > n).into(),
        SupEq | FSupEq => (m >= n).into(),
        And => (is_true(m) && is_true(n)).into(),
        _ => (is_true(m) || is_true(n)).into(),
    })
}
