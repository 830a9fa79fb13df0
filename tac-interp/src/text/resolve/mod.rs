//! Turns names into symbols, and the operands of dialects into plain instructions.

mod finals;
mod scopes;

use super::parse::literal_word;
use super::term::{Outline, Statement, Term, TermId, Terms};
use crate::model::Role;
use crate::model::finals::{HELPER, looks_temporary};
use crate::model::notes::Author;
use crate::{
    BinaryOp, Builder, Builtin, Diagnostic, Instruction, ListingOptions, Operand, Outcome, Place,
    Program, Span, Symbol, Target, Type, UnaryOp, codes,
};
use rustc_hash::FxHashMap;
use scopes::Scopes;

pub(crate) fn resolve(
    mut outline: Outline<'_>,
    terms: &Terms<'_>,
    options: &ListingOptions,
    diagnostics: Vec<Diagnostic>,
) -> Outcome<Program> {
    let mut builder = Builder::new();
    builder.author.counts_lines = outline.counts_lines;
    builder.author.text = outline.wording.map(Into::into);
    let scopes = Scopes::new(&outline.statements, terms, &mut builder);
    let instructions: Vec<_> =
        outline.statements.iter_mut().map(|each| each.instruction.take()).collect();
    let has_output = instructions.iter().flatten().any(Instruction::is_output);
    let mut resolver = Resolver {
        terms,
        options,
        scopes,
        builder,
        unreadable: diagnostics.iter().any(|each| {
            matches!(
                each.code(),
                codes::UNREADABLE_LINE | codes::NO_SUCH_PROCEDURE | codes::ARGUMENTS_MISMATCH
            )
        }),
        diagnostics,
        current: 0,
        statements: &outline.statements,
        stores: Vec::new(),
        marks: (options.keeps_variables || !has_output).then(FxHashMap::default),
    };
    let mut starts = Vec::with_capacity(instructions.len() + 1);
    for (index, instruction) in instructions.into_iter().enumerate() {
        resolver.current = index;
        starts.push(resolver.builder.instructions.len());
        if let Some(instruction) = instruction {
            resolver.statement(instruction);
        }
    }
    starts.extend(outline.may_jump_to_end.then_some(resolver.builder.instructions.len()));
    resolver.retarget(&starts, &outline.labels);
    resolver.keep_variables();
    resolver.builder.finish().with(resolver.diagnostics)
}

struct Resolver<'a> {
    terms: &'a Terms<'a>,
    options: &'a ListingOptions,
    statements: &'a [Statement],
    scopes: Scopes<'a>,
    builder: Builder,
    diagnostics: Vec<Diagnostic>,
    /// A line that could not be read may have declared or stored any name.
    unreadable: bool,
    current: usize,
    /// What must follow the current instruction, to store a result into an element.
    stores: Vec<Instruction>,
    /// If the final variables are kept: by declared array, the one that notes its stores.
    marks: Option<FxHashMap<Symbol, Symbol>>,
}

impl Resolver<'_> {
    fn span(&self) -> Span {
        self.statements[self.current].span
    }

    fn cited(&self, message: &str) -> String {
        let noun = Author::noun(self.builder.author.counts_lines);
        format!("{noun} {}: {message}", self.statements[self.current].number)
    }

    /// Pushes an instruction that helps to carry out the statement.
    fn push(&mut self, instruction: Instruction) {
        // A listing of our own course shows each of our instructions.
        let is_added = self.builder.author.text.is_some();
        self.push_as(instruction, is_added);
    }

    fn push_as(&mut self, instruction: Instruction, is_added: bool) {
        let author = &mut self.builder.author;
        if is_added {
            author.added.resize(author.numbers.len(), false);
            author.added.push(true);
        }
        author.numbers.push(self.statements[self.current].number);
        self.builder.push(instruction, self.span());
    }

    fn statement(&mut self, mut instruction: Instruction<TermId>) {
        let Statement { is_added, is_untyped, .. } = self.statements[self.current];
        match instruction {
            Instruction::Declare { variable, ty } | Instruction::Parameter { variable, ty, .. } => {
                match self.scopes.variable(variable).and_then(|binding| binding.declared) {
                    Some((_, at)) if at == self.current => {}
                    Some((same, _))
                        if (same == ty || is_untyped)
                            && matches!(instruction, Instruction::Declare { .. }) =>
                    {
                        return;
                    }
                    earlier => self.redeclare(variable, ty, earlier.map(|(_, at)| at)),
                }
            }
            Instruction::Copy { target, value: Operand::Name(word) } => {
                instruction = self.run_together(target, word).unwrap_or(instruction);
            }
            Instruction::EndProc => self.scopes.leave_procedure(),
            Instruction::Read { target, mode } if let Some(ty) = self.element_type(target) => {
                // The element's type decides what input fits.
                let (value, place) = (self.builder.symbol(HELPER), self.element(target));
                self.push(Instruction::Declare { variable: value, ty });
                self.push_as(Instruction::Read { target: value, mode }, is_added);
                self.push(Instruction::Store { place, value: value.into() });
                return self.mark_store();
            }
            _ => {}
        }
        instruction.for_each_operand_mut(|operand| *operand = self.literal_or_name(*operand));
        let resolved = instruction.map(|&term, role| self.symbol(term, role));
        if let Instruction::Declare { variable, .. } | Instruction::Parameter { variable, .. } =
            resolved
        {
            self.builder.untyped.extend(is_untyped.then_some(variable));
        }
        self.push_as(resolved, is_added);
        self.mark_store();
        while let Some(store) = self.stores.pop() {
            self.push(store);
            self.mark_store();
        }
    }

    /// A block has declared the name anew: it means the new variable from here on.
    fn redeclare(&mut self, name: TermId, ty: Type, earlier: Option<usize>) {
        self.scopes.bind(name, Some((ty, self.current)), &mut self.builder);
        if let Some(earlier) = earlier {
            let message =
                self.cited(&format!("`{}` is declared again, differently", self.terms.text(name)));
            self.diagnostics.push(
                Diagnostic::warning(codes::REDECLARED, message)
                    .at(self.span(), "below this, the name means a new variable")
                    .with_label(self.statements[earlier].span, "declared here before"),
            );
        }
    }

    /// `x := _t1or_t2`, from a compiler that prints no blanks, unless a variable has that name.
    fn run_together(&self, target: TermId, word: TermId) -> Option<Instruction<TermId>> {
        let bound = |name| self.terms.find(name).filter(|&it| self.scopes.variable(it).is_some());
        let text = self.scopes.variable(word).is_none().then(|| self.terms.text(word))?;
        let binary = [BinaryOp::And, BinaryOp::Or].into_iter().find_map(|op| {
            let (left, right) = text.split_once(op.spelling())?;
            let (left, right) = (Operand::Name(bound(left)?), Operand::Name(bound(right)?));
            Some(Instruction::Binary { target, left, op, right })
        });
        binary.or_else(|| {
            let value = Operand::Name(bound(text.strip_prefix("not")?)?);
            Some(Instruction::Unary { target, op: UnaryOp::Not, value })
        })
    }

    fn literal_or_name(&self, operand: Operand<TermId>) -> Operand<TermId> {
        let unbound = operand.name().filter(|&name| self.scopes.variable(name).is_none());
        unbound.and_then(|name| literal_word(self.terms.text(name))).unwrap_or(operand)
    }

    fn operand(&mut self, operand: Operand<TermId>) -> Operand {
        self.literal_or_name(operand).map(&mut |&term, role| self.symbol(term, role))
    }

    fn symbol(&mut self, term: TermId, role: Role) -> Symbol {
        let terms = self.terms;
        let name = match terms.get(term) {
            Term::Name(name) => name,
            Term::String(bytes) => return self.builder.symbols.string(bytes),
            compound => return self.compute(term, compound, role),
        };
        let found = match role {
            Role::Header => None,
            Role::Definition => Some(self.scopes.enter_procedure(term, &mut self.builder)),
            // A procedure not found is left for the checker to report.
            Role::Callee => self.scopes.procedure(term),
            _ => Some(self.variable(term, role)),
        };
        found.unwrap_or_else(|| self.builder.symbol(name))
    }

    fn variable(&mut self, name: TermId, role: Role) -> Symbol {
        if let Some(binding) = self.scopes.variable(name) {
            return binding.symbol;
        }
        let text = self.terms.text(name);
        if !self.unreadable && !self.options.given.iter().any(|given| given == text) {
            let message = self.cited(&format!("`{text}` is read, but never declared or stored"));
            let warning = Diagnostic::warning(codes::NEVER_STORED, message).at(self.span(), "");
            self.diagnostics.push(match text {
                "True" | "TRUE" | "False" | "FALSE" => warning
                    .with_note("it is taken for a name, and so counts as the integer 0")
                    .with_help(format!("for the truth value, write `{}`", text.to_lowercase())),
                _ if self.marks.is_some() && self.scopes.is_in_main() && !looks_temporary(text) => {
                    let element = if role == Role::Base { "[0]" } else { "" };
                    warning.with_note("it counts as 0").with_help(format!(
                        "a run with `--set {text}{element}=1` gives it a start value"
                    ))
                }
                _ => warning.with_note("it counts as the integer 0"),
            });
        }
        self.scopes.bind(name, None, &mut self.builder)
    }

    /// A temporary that holds the value of a compound term, or that is stored into it.
    fn compute(&mut self, term: TermId, compound: &Term<'_>, role: Role) -> Symbol {
        let target = self.builder.symbol(HELPER);
        match *compound {
            Term::Element(_) if role == Role::Write => {
                let place = self.element(term);
                self.stores.push(Instruction::Store { place, value: target.into() });
            }
            Term::Element(_) => {
                let place = self.element(term);
                self.push(Instruction::Load { target, place, ty: None });
            }
            Term::Unary(op, value) => {
                let value = self.operand(value);
                self.push(Instruction::Unary { target, op, value });
            }
            Term::Test(test) => {
                let (left, right) = (self.operand(test.left), self.operand(test.right));
                self.push(Instruction::Compare {
                    target,
                    test: crate::Test { left, relation: test.relation, right },
                });
            }
            Term::FlatIndex(array, ref indexes) => self.flatten(target, array, indexes),
            Term::Name(_) | Term::String(_) => {}
        }
        target
    }

    fn place_of(&self, term: TermId) -> Place<TermId> {
        if let Term::Element(place) = self.terms.get(term) { *place } else { Place::Variable(term) }
    }

    fn element(&mut self, term: TermId) -> Place {
        self.place_of(term).map(&mut |&term, role| self.symbol(term, role))
    }

    fn element_type(&self, term: TermId) -> Option<Type> {
        match (self.place_of(term), self.scopes.variable(self.place_of(term).base())?.declared?) {
            (Place::Element(..), (Type::Array { element, .. }, _)) => Some(element.into()),
            _ => None,
        }
    }

    /// Computes the row-major index of `array[i][j]...`, checking each subscript.
    fn flatten(&mut self, target: Symbol, array: TermId, indexes: &[Operand<TermId>]) {
        let terms = self.terms;
        self.push(Instruction::Copy { target, value: 0.into() });
        let declared = self.scopes.variable(array).and_then(|binding| binding.declared);
        let sizes =
            declared.and_then(|(_, at)| terms.dimensions.get(&self.statements[at].span.start()));
        let Some(sizes) = sizes.filter(|sizes| sizes.len() == indexes.len()) else {
            let message = format!(
                "`{}` is not declared with {} dimensions",
                terms.text(array),
                indexes.len()
            );
            let error = Diagnostic::error(codes::INSTRUCTION_TYPES, self.cited(&message))
                .at(self.span(), "");
            return self.diagnostics.push(
                error.with_help("compute one index, as in `t = i * 10`, `t = t + j`, `a[t]`"),
            );
        };
        for (&index, &size) in indexes.iter().zip(sizes) {
            let (index, size, left) = (self.operand(index), i64::from(size).into(), target.into());
            let arguments = [index, size].into();
            self.push(Instruction::Builtin {
                target: None,
                function: Builtin::CheckRange,
                arguments,
            });
            self.push(Instruction::Binary { target, left, op: BinaryOp::Multiply, right: size });
            self.push(Instruction::Binary { target, left, op: BinaryOp::Add, right: index });
        }
    }

    /// Turns the indexes of statements, in jumps and labels, into indexes of instructions.
    fn retarget(&mut self, starts: &[usize], labels: &[usize]) {
        let length = self.builder.instructions.len();
        let mut to_the_end = false;
        for to in self.builder.instructions.iter_mut().filter_map(Instruction::jump_mut) {
            if let Some(&start) = starts.get(to.index()) {
                *to = Target::at(start);
                to_the_end |= start == length;
            }
        }
        if to_the_end || length == 0 {
            self.push(Instruction::Halt);
        }
        let (code, mut at) = (&self.builder.instructions, 0);
        for &label in labels {
            at = at.max(starts[label]);
            while code.get(at).is_some_and(|it| matches!(it, Instruction::Declare { .. })) {
                at += 1;
            }
            if at < code.len() {
                self.builder.author.labels.push((at, self.statements[label].span));
            }
        }
    }
}
