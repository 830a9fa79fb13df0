//! Turns names into symbols, and the operands of dialects into plain instructions.

mod scopes;

use super::parse::literal_word;
use super::term::{Statement, Term, TermId, Terms};
use crate::model::Role;
use crate::{
    BinaryOp, Builder, Builtin, Diagnostic, Instruction, Operand, Outcome, Place, Program, Span,
    Symbol, Target, Type, UnaryOp,
};
use scopes::Scopes;

pub(crate) fn resolve(
    mut statements: Vec<Statement>,
    terms: &Terms<'_>,
    diagnostics: Vec<Diagnostic>,
) -> Outcome<Program> {
    let mut builder = Builder::new();
    let scopes = Scopes::new(&statements, terms, &mut builder);
    let unreadable = diagnostics.iter().any(|each| each.code() == "E1001");
    let mut resolver = Resolver {
        terms,
        scopes,
        builder,
        diagnostics,
        unreadable,
        current: 0,
        statements: &[],
        stores: Vec::new(),
    };
    let instructions: Vec<_> = statements.iter_mut().map(|each| each.instruction.take()).collect();
    resolver.statements = &statements;
    let mut starts = Vec::with_capacity(statements.len());
    for (index, instruction) in instructions.into_iter().enumerate() {
        resolver.current = index;
        starts.push(resolver.builder.instructions.len());
        if let Some(instruction) = instruction {
            resolver.statement(instruction);
        }
    }
    resolver.retarget(&starts);
    resolver.builder.finish().with(resolver.diagnostics)
}

struct Resolver<'a> {
    terms: &'a Terms<'a>,
    statements: &'a [Statement],
    scopes: Scopes<'a>,
    builder: Builder,
    diagnostics: Vec<Diagnostic>,
    /// A line that could not be read may have declared or stored any name.
    unreadable: bool,
    current: usize,
    /// What must follow the current instruction, to store a result into an element.
    stores: Vec<Instruction>,
}

impl Resolver<'_> {
    fn span(&self) -> Span {
        self.statements[self.current].span
    }

    fn push(&mut self, instruction: Instruction) {
        self.builder.push(instruction, self.span());
        self.builder.numbers.push(self.statements[self.current].number);
    }

    fn statement(&mut self, mut instruction: Instruction<TermId>) {
        match instruction {
            Instruction::Declare { variable, ty } | Instruction::Parameter { variable, ty, .. } => {
                match self.scopes.variable(variable).and_then(|binding| binding.declared) {
                    Some((_, at)) if at == self.current => {}
                    Some((same, _))
                        if same == ty && matches!(instruction, Instruction::Declare { .. }) =>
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
                let (value, place) = (self.builder.symbol("_e"), self.element(target));
                self.push(Instruction::Declare { variable: value, ty });
                self.push(Instruction::Read { target: value, mode });
                return self.push(Instruction::Store { place, value: value.into() });
            }
            _ => {}
        }
        instruction.for_each_operand_mut(|operand| *operand = self.literal_or_name(*operand));
        let resolved = instruction.map(|&term, role| self.symbol(term, role));
        self.push(resolved);
        while let Some(store) = self.stores.pop() {
            self.push(store);
        }
    }

    /// A block has declared the name anew: it means the new variable from here on.
    fn redeclare(&mut self, name: TermId, ty: Type, earlier: Option<usize>) {
        self.scopes.bind(name, Some((ty, self.current)), &mut self.builder);
        if let Some(earlier) = earlier {
            let (number, text) = (self.statements[self.current].number, self.terms.text(name));
            let message = format!("instruction {number}: `{text}` is declared again, differently");
            self.diagnostics.push(
                Diagnostic::warning("W1004", message)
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
            _ => Some(self.variable(term)),
        };
        found.unwrap_or_else(|| self.builder.symbol(name))
    }

    fn variable(&mut self, name: TermId) -> Symbol {
        if let Some(binding) = self.scopes.variable(name) {
            return binding.symbol;
        }
        if !self.unreadable {
            let (number, text) = (self.statements[self.current].number, self.terms.text(name));
            let message =
                format!("instruction {number}: `{text}` is read, but never declared or stored");
            let warning = Diagnostic::warning("W1001", message).at(self.span(), "");
            self.diagnostics.push(warning.with_note("it counts as the integer 0"));
        }
        self.scopes.bind(name, None, &mut self.builder)
    }

    /// A temporary that holds the value of a compound term, or that is stored into it.
    fn compute(&mut self, term: TermId, compound: &Term<'_>, role: Role) -> Symbol {
        let target = self.builder.symbol("_e");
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
            return self.diagnostics.push(self.statements[self.current].error("E1009", &message));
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

    /// Turns the jumps' indexes of statements into indexes of instructions.
    fn retarget(&mut self, starts: &[usize]) {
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
    }
}
