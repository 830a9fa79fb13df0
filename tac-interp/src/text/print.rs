//! Prints a program as its listing.

use super::escape::escape;
use crate::model::symbol::Spelling;
use crate::{
    Arithmetic, Instruction, Mode, Operand, Place, Program, ReadMode, Symbol, Target, Test, Type,
};
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Few large writes are much faster than many small ones.
        const CHUNK: usize = 32 << 10;
        let mut printer = Printer { program: self, text: String::new() };
        for (index, instruction) in self.instructions.iter().enumerate() {
            printer.put(index as i64 + 1).put(": ").put(instruction).put(";\n");
            if printer.text.len() >= CHUNK {
                f.write_str(&printer.text)?;
                printer.text.clear();
            }
        }
        f.write_str(&printer.text)
    }
}

impl Program {
    /// An instruction as the listing shows it, without its number. An open jump is `goto _`.
    pub fn instruction_text(&self, instruction: &Instruction) -> String {
        self.text_of(instruction)
    }

    /// An operand as the listing shows it.
    pub fn operand_text(&self, operand: Operand) -> String {
        self.text_of(operand)
    }

    fn text_of(&self, part: impl Part) -> String {
        let mut printer = Printer { program: self, text: String::new() };
        printer.put(part);
        printer.text
    }
}

struct Printer<'a> {
    program: &'a Program,
    text: String,
}

trait Part {
    fn print(self, out: &mut Printer<'_>);
}

impl Printer<'_> {
    #[inline]
    fn put(&mut self, part: impl Part) -> &mut Self {
        part.print(self);
        self
    }

    fn assign(&mut self, target: impl Into<Option<Symbol>>) -> &mut Self {
        match target.into() {
            Some(target) => self.put(target).put(" := "),
            None => self,
        }
    }

    fn declaration(&mut self, variable: Symbol, ty: Type) -> &mut Self {
        let (keyword, size) = match ty {
            Type::INTEGER => return self.put("integer ").put(variable),
            Type::Array { element, length } => (format!("array_{element} "), format!(",{length}")),
            Type::Record { cells } => ("record ".into(), format!(",{cells}")),
            _ => (format!("{ty} "), String::new()),
        };
        self.put(&*keyword).put(variable).put(&*size)
    }

    /// A literal that is a word. Parentheses tell it from a variable of the same name.
    fn word(&mut self, word: &str) -> &mut Self {
        if self.program.symbols.has_name(word.trim_start_matches('-')) {
            self.put("(").put(word).put(")")
        } else {
            self.put(word)
        }
    }
}

impl Part for &str {
    #[inline]
    fn print(self, out: &mut Printer<'_>) {
        out.text.push_str(self);
    }
}

impl Part for i64 {
    fn print(self, out: &mut Printer<'_>) {
        out.put(itoa::Buffer::new().format(self));
    }
}

impl Part for Symbol {
    fn print(self, out: &mut Printer<'_>) {
        let program = out.program;
        match program.symbols.spelling(self) {
            Some(Spelling::Numbered(number)) => out.put("_t").put(i64::from(number)),
            _ => out.put(&*program.name(self)),
        };
    }
}

impl Part for Target {
    fn print(self, out: &mut Printer<'_>) {
        match self {
            Target::OPEN => out.put("goto _"),
            _ => out.put("goto ").put(self.number() as i64),
        };
    }
}

impl Part for Operand {
    fn print(self, out: &mut Printer<'_>) {
        let program = out.program;
        match self {
            Operand::Name(name) => out.put(name),
            Operand::Integer(value) => out.put(value),
            Operand::Float(value) if value.is_finite() => out.put(&*format!("{value:?}")),
            Operand::Float(value) => out.word(&format!("{value:?}")),
            Operand::Bool(value) => out.word(if value { "true" } else { "false" }),
            Operand::Null => out.word("null"),
            Operand::Char(value) => {
                out.put("'").put(&*escape(value.to_string().as_bytes(), '\'')).put("'")
            }
            Operand::String(text) => {
                out.put("\"").put(&*escape(program.string(text), '"')).put("\"")
            }
        };
    }
}

impl Part for Place {
    fn print(self, out: &mut Printer<'_>) {
        match self {
            Place::Variable(variable) => out.put(variable),
            Place::Element(base, index) => out.put(base).put("[").put(index).put("]"),
            Place::Pointee(pointer) => out.put("*").put(pointer),
        };
    }
}

impl Part for Test {
    fn print(self, out: &mut Printer<'_>) {
        out.put(self.left).put(" ").put(self.relation.spelling()).put(" ").put(self.right);
    }
}

impl Part for &Instruction {
    fn print(self, out: &mut Printer<'_>) {
        use Instruction as I;
        match *self {
            I::Prog { name, arithmetic } => out.put("prog ").put(name).put(match arithmetic {
                Arithmetic::Checked => "",
                Arithmetic::Wrap32 => ", wrap 32",
                Arithmetic::Wrap64 => ", wrap 64",
            }),
            I::Declare { variable, ty } => out.declaration(variable, ty),
            I::Proc { name } => out.put("proc ").put(name),
            I::Parameter { variable, mode, ty } => {
                out.put(if mode == Mode::Value { "val_" } else { "ref_" }).declaration(variable, ty)
            }
            I::EndProc => out.put("endproc"),
            I::Copy { target, value } => out.assign(target).put(value),
            I::Unary { target, op, value } => {
                out.assign(target).put(op.spelling()).put(" ").put(value)
            }
            I::Binary { target, left, op, right } => {
                out.assign(target).put(left).put(" ").put(op.spelling()).put(" ").put(right)
            }
            I::Compare { target, test } => out.assign(target).put(test),
            I::Load { target, place, ty: None } => out.assign(target).put(place),
            I::Load { target, place, ty: Some(ty) } => {
                out.assign(target).put(place).put(&*format!(" as {ty}"))
            }
            I::Store { place, value } => out.put(place).put(" := ").put(value),
            I::Address { target, place } => out.assign(target).put("&").put(place),
            I::Unset { variable } => out.put("unset ").put(variable),
            I::Goto { to } => out.put(to),
            I::If { test, to } => out.put("if ").put(test).put(" ").put(to),
            I::IfFalse { test, to } => out.put("ifFalse ").put(test).put(" ").put(to),
            I::ParamVal { value } => out.put("param_val ").put(value),
            I::ParamRef { place } => out.put("param_ref ").put(place),
            I::Call { target, procedure } => out.assign(target).put("call ").put(procedure),
            I::Return { value: None } => out.put("return"),
            I::Return { value: Some(value) } => out.put("return ").put(value),
            I::Builtin { target, function, ref arguments } => {
                out.assign(target).put(function.name()).put("(");
                for (position, &argument) in arguments.iter().enumerate() {
                    out.put(if position == 0 { "" } else { ", " }).put(argument);
                }
                out.put(")")
            }
            I::Read { target, mode: ReadMode::Word } => out.put("read ").put(target),
            I::Read { target, mode: ReadMode::Line } => out.put("read_line ").put(target),
            I::Read { target, mode: ReadMode::FirstWord } => out.put("read_first ").put(target),
            I::Write { value } => out.put("write ").put(value),
            I::WriteLine => out.put("writeln"),
            I::Halt => out.put("halt"),
        };
    }
}
