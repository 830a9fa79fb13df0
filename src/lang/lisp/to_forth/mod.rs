//! From the analysed program to plain Forth, which both gforth and our own front end accept.
//!
//! Variables stay variables; a recursive function saves its own on entry. A word comes after the
//! words that it calls, and those that call each other become one word that a number selects from.

mod code;
mod helpers;

use super::ir::{Code, Op, Program};
use crate::flow::call_groups;
use crate::lang::writer::{Names, Writer};
use crate::syntax::deeper;
use helpers::{HELPERS, RESERVED};
use rustc_hash::FxHashSet;

/// A longer vector does not go in gforth's dictionary, which is small.
const MOST_ALLOTTED: u32 = 4096;

const MOST_RESTORED_IN_LINE: usize = 4;

struct Translator<'a, 'p> {
    program: &'p Program<'a>,
    names: Names,
    variables: Vec<String>,
    functions: Vec<String>,
    out: Writer,
    helpers: FxHashSet<&'static str>,
    /// The functions of the word being written.
    group: Vec<usize>,
    /// The words that return from the function being written.
    epilogue: String,
}

pub(super) fn translate(program: &Program<'_>) -> Vec<u8> {
    let mut names = Names::without(RESERVED);
    let functions = program.functions.iter().map(|function| names.give(function.name)).collect();
    let mut variables = vec![String::new(); program.variables.len()];
    program
        .globals
        .iter()
        .for_each(|&global| variables[global] = names.give(program.variables[global].name));
    for function in &program.functions {
        for (position, &local) in function.variables.iter().enumerate() {
            let name = program.variables[local].name;
            variables[local] = names.give(&if position < function.parameters {
                format!("arg_{}_{name}", function.name)
            } else {
                name.into()
            });
        }
    }
    let (out, helpers) = (Writer::default(), FxHashSet::default());
    Translator {
        program,
        names,
        variables,
        functions,
        out,
        helpers,
        group: Vec::new(),
        epilogue: String::new(),
    }
    .file()
}

/// Whether it needs words that gforth only allows in a definition.
fn has_control(node: Code<'_>) -> bool {
    matches!(node.op, Op::If(..) | Op::While(..) | Op::DoWhile(..) | Op::Block(..))
        || node.op.parts().any(|part| deeper(|| has_control(part)))
}

impl Translator<'_, '_> {
    fn cells(&self, variable: usize) -> u32 {
        self.program.variables[variable].length.unwrap_or(1)
    }

    fn file(mut self) -> Vec<u8> {
        for (name, variable) in self.variables.iter().zip(&self.program.variables) {
            self.out.line(match variable.length {
                None => format!("variable {name}"),
                Some(length @ ..=MOST_ALLOTTED) => format!("variable {name} {length} cells allot"),
                Some(length) => format!("{length} cells allocate throw constant {name}"),
            });
        }
        let (callees, mut largest_frame) =
            (|caller: usize| &self.program.functions[caller].callees[..], 0);
        for group in call_groups(self.functions.len(), callees) {
            let frames =
                group.members.iter().map(|&member| &self.program.functions[member].variables);
            let sizes = frames
                .map(|frame| frame.iter().map(|&variable| u64::from(self.cells(variable))).sum());
            largest_frame = sizes.filter(|_| group.is_recursive).fold(largest_frame, u64::max);
            self.definition(group.members, group.is_recursive);
        }
        self.top_level();
        let save_cells = (largest_frame * 1000).clamp(1 << 20, 1 << 25).to_string();
        let is_needed = |name: &str| {
            self.helpers.contains(name)
                || HELPERS.iter().any(|it| self.helpers.contains(it.0) && it.1.contains(&name))
        };
        let helpers = HELPERS
            .iter()
            .filter(|helper| is_needed(helper.0))
            .map(|helper| helper.2.replace('#', &save_cells) + "\n");
        [helpers.collect::<String>().into_bytes(), self.out.finish()].concat()
    }

    fn definition(&mut self, members: Vec<usize>, is_recursive: bool) {
        self.out.blank_line();
        self.group = members.clone();
        let mut epilogues: Vec<_> =
            members.iter().map(|&member| self.epilogue(member, is_recursive)).collect();
        if let [only] = members[..] {
            self.epilogue = epilogues.remove(0);
            self.out.line(format!(": {}", self.functions[only]));
            return self.function(only, is_recursive, ";");
        }
        let joint = self.names.give(&format!("{}+others", self.functions[members[0]]));
        self.out.line(format!(": {joint}"));
        self.out.indent();
        for (selector, &member) in members.iter().enumerate() {
            let is_last = selector + 1 == members.len();
            self.out.line(if is_last {
                "drop".into()
            } else {
                format!("dup {selector} = IF drop")
            });
            self.epilogue = std::mem::take(&mut epilogues[selector]);
            self.function(member, true, if is_last { ";" } else { "THEN" });
        }
        self.out.dedent();
        for (selector, &member) in members.iter().enumerate() {
            self.out.line(format!(": {} {selector} {joint} ;", self.functions[member]));
        }
    }

    /// Puts back what a function has saved. With many variables, that is a word of its own.
    fn epilogue(&mut self, function: usize, is_recursive: bool) -> String {
        let saved = &self.program.functions[function].variables;
        let restore = |&variable: &usize| {
            format!("{} {} c-back ", self.variables[variable], self.cells(variable))
        };
        let words: Vec<_> = saved.iter().rev().filter(|_| is_recursive).map(restore).collect();
        if words.len() <= MOST_RESTORED_IN_LINE {
            return words.concat() + "exit";
        }
        let name = self.names.give(&format!("{}-back", self.functions[function]));
        self.out.line(format!(": {name}"));
        words.iter().for_each(|word| self.out.word(word.trim_end()));
        self.out.word(";");
        name + " exit"
    }

    fn function(&mut self, number: usize, is_recursive: bool, closer: &str) {
        let function = &self.program.functions[number];
        let saved = if is_recursive { &function.variables[..] } else { &[] };
        self.out.indent();
        self.out.new_line();
        for &variable in saved {
            self.out.word(format!("{} {}", self.variables[variable], self.cells(variable)));
            self.helper("c-save");
        }
        self.out.new_line();
        for &parameter in function.variables[..function.parameters].iter().rev() {
            self.out.word(format!("{} !", self.variables[parameter]));
        }
        self.statement(function.body);
        self.out.word(closer);
        self.out.dedent();
    }

    fn top_level(&mut self) {
        self.group.clear();
        self.out.blank_line();
        let mut verbatim = self.program.verbatim.iter().peekable();
        for form in &self.program.main {
            while let Some((_, text)) =
                verbatim.next_if(|(span, _)| span.start() < form.span.start())
            {
                self.out.line(text);
            }
            if !has_control(form) {
                self.statement(form);
                continue;
            }
            let name = self.names.give("form");
            self.out.line(format!(": {name}"));
            self.out.indent();
            self.statement(form);
            self.out.word(";");
            self.out.dedent();
            self.out.line(name);
        }
        verbatim.for_each(|(_, text)| self.out.line(text));
        self.out.line("bye");
    }

    fn helper(&mut self, name: &'static str) {
        self.helpers.insert(name);
        self.out.word(name);
    }
}
