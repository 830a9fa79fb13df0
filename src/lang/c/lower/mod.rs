//! From the checked tree to three-address code: functions and statements.

mod expression;

use super::ast::{Action, Declaration, Declarator, Expr, Item, Loop, Statement};
use super::check::{Function, Unit};
use super::literal::constant;
use crate::emitter::{Emitter, JumpList};
use crate::syntax::deeper;
use tac_interp::{Arithmetic, Instruction, Mode, Place, Relation, Scalar, Span, Symbol, Type};

struct Lowering<'a, 'c> {
    unit: &'c Unit<'a>,
    variables: Vec<Symbol>,
    functions: Vec<Symbol>,
    code: &'c mut Emitter,
    /// The jumps of `break` in each open loop or switch, and of `continue` in each open loop.
    break_lists: Vec<JumpList>,
    continue_lists: Vec<JumpList>,
}

pub(super) fn lower(unit: &Unit<'_>, code: &mut Emitter) {
    unit.warnings.iter().for_each(|warning| code.report(warning.clone()));
    code.header("c", Arithmetic::Wrap32, Span::default());
    let variables = unit.variables.iter().map(|variable| code.symbol(variable.name.text)).collect();
    let functions =
        unit.functions.iter().map(|function| code.symbol(function.head.name.text)).collect();
    let mut lowering = Lowering {
        unit,
        variables,
        functions,
        code,
        break_lists: Vec::new(),
        continue_lists: Vec::new(),
    };
    lowering.globals();
    unit.functions.iter().for_each(|function| lowering.function(function));
    let (procedure, main) = (lowering.functions[unit.main], &unit.functions[unit.main]);
    code.emit(Instruction::Call { target: None, procedure }, main.head.name.span);
    code.emit(Instruction::Halt, main.body.end);
}

impl<'a> Lowering<'a, '_> {
    fn globals(&mut self) {
        for item in self.unit.items {
            let Item::Globals(declaration) = item else { continue };
            for declarator in declaration.declarators {
                // A repeated global is declared where it first stands.
                if std::ptr::eq(
                    self.unit.variables[declarator.name.binding.get()].name,
                    &declarator.name,
                ) {
                    self.declare(declarator);
                }
                self.initialise(declarator);
            }
            self.code.step("Declaration → int Declarators ;", declaration.span, &[]);
        }
    }

    fn function(&mut self, function: &Function<'a>) {
        let name = &function.head.name;
        self.code.emit(Instruction::Proc { name: self.functions[name.binding.get()] }, name.span);
        for parameter in function.parameters() {
            let variable = self.variables[parameter.binding.get()];
            self.code.emit(
                Instruction::Parameter { variable, mode: Mode::Value, ty: Type::INTEGER },
                parameter.span,
            );
        }
        self.code.step("Head → Name ( Parameters )", name.span, &[]);
        function.body.statements.iter().for_each(|statement| self.statement(statement));
        self.code.emit(Instruction::EndProc, function.body.end);
        self.code.step("Block → { Lines }", function.body.end, &[]);
    }

    fn declare(&mut self, Declarator { name, .. }: &Declarator<'_>) {
        let length = self.unit.variables[name.binding.get()].length;
        let ty =
            length.map_or(Type::INTEGER, |length| Type::Array { element: Scalar::Integer, length });
        self.code.emit(
            Instruction::Declare { variable: self.variables[name.binding.get()], ty },
            name.span,
        );
    }

    /// A call starts with its variables at zero, so only a loop needs code to clear one.
    fn clear(&mut self, Declarator { name, .. }: &Declarator<'_>) {
        let variable = self.variables[name.binding.get()];
        match self.unit.variables[name.binding.get()].length {
            _ if self.continue_lists.is_empty() => {}
            Some(length) => self.code.fill(variable, length, 0.into(), name.span),
            None => self.code.copy(variable, 0.into(), name.span),
        }
    }

    fn initialise(&mut self, declarator: &Declarator<'a>) {
        let variable = self.variables[declarator.name.binding.get()];
        for (index, value) in (0..).zip(declarator.values) {
            let place = declarator
                .size
                .map_or(Place::Variable(variable), |_| Place::Element(variable, index.into()));
            let (span, value) = (declarator.name.span.to(value.span), self.value(value));
            self.code.store(place, value, span);
        }
    }

    fn locals(&mut self, declaration: &Declaration<'a>, is_declared: bool) {
        for declarator in declaration.declarators {
            if !is_declared {
                self.declare(declarator);
            }
            if self.unit.variables[declarator.name.binding.get()].length.unwrap_or(1) as usize
                > declarator.values.len()
            {
                self.clear(declarator);
            }
            self.initialise(declarator);
        }
    }

    fn statement(&mut self, statement: &Statement<'a>) {
        let rule = deeper(|| self.perform(statement.action, statement.span));
        self.code.step(rule, statement.span, &[]);
    }

    /// Gives the rule, for the record of steps.
    fn perform(&mut self, action: Action<'a>, span: Span) -> &'static str {
        match action {
            Action::Declare(declaration) => {
                self.locals(&declaration, false);
                "Declaration → int Declarators ;"
            }
            Action::Evaluate(expr) => {
                self.discard(expr);
                "Statement → Expr ;"
            }
            Action::Block(block) => {
                block.statements.iter().for_each(|statement| self.statement(statement));
                "Block → { Lines }"
            }
            Action::If(test, first, second) => {
                let test = self.condition(test);
                self.code.backpatch_here(test.true_list);
                self.statement(first);
                let next_list = self.code.begin_else(test.false_list, second.is_some(), span);
                second.into_iter().for_each(|second| self.statement(second));
                self.code.backpatch_here(next_list);
                "Statement → if ( Expr ) Statement [else Statement]"
            }
            Action::Loop(repeat) => self.repeat(repeat, span),
            Action::Switch(subject, lines) => {
                self.switch(subject, lines, span);
                "Statement → switch ( Expr ) { SwitchLines }"
            }
            Action::Break | Action::Continue => {
                let (name, lists) = if matches!(action, Action::Break) {
                    ("break", &mut self.break_lists)
                } else {
                    ("continue", &mut self.continue_lists)
                };
                if let Some(list) = lists.last_mut() {
                    self.code.goto_onto(list, span);
                    self.code.step("Statement → break ; | continue ;", span, &[(name, list)]);
                }
                ""
            }
            Action::Return(value) => {
                let value = value.map(|value| self.value(value));
                self.code.emit(Instruction::Return { value }, span);
                "Statement → return [Expr] ;"
            }
            Action::Nothing | Action::Label(_) => "",
        }
    }

    fn repeat(&mut self, repeat: &Loop<'a>, span: Span) -> &'static str {
        repeat.start.iter().for_each(|start| self.statement(start));
        let start = self.code.next_instruction();
        let test = repeat
            .test
            .filter(|_| repeat.tests_first)
            .map(|test| self.condition(test))
            .unwrap_or_default();
        self.code.backpatch_here(test.true_list);
        self.break_lists.push(test.false_list);
        self.continue_lists.push(JumpList::default());
        self.statement(&repeat.body);
        self.code.backpatch_here(self.continue_lists.pop().unwrap_or_default());
        repeat.step.into_iter().for_each(|step| self.discard(step));
        if let Some(test) = repeat.test.filter(|_| !repeat.tests_first) {
            let test = self.condition(test);
            self.code.backpatch(test.true_list, start);
            self.code.backpatch_here(test.false_list);
        } else {
            self.code.emit(Instruction::Goto { to: start }, span);
        }
        self.code.backpatch_here(self.break_lists.pop().unwrap_or_default());
        if repeat.tests_first {
            "Statement → while ( Expr ) Statement | for ( ... ) Statement"
        } else {
            "Statement → do Statement while ( Expr ) ;"
        }
    }

    /// All the tests come first, and each label backpatches its own. So cases fall through.
    fn switch(&mut self, subject: &'a Expr<'a>, lines: &[Statement<'a>], span: Span) {
        let (subject, mut jumps) = (self.value(subject), Vec::new());
        for line in lines {
            if let Action::Declare(declaration) = line.action {
                declaration.declarators.iter().for_each(|declarator| self.declare(declarator));
                declaration.declarators.iter().for_each(|declarator| self.clear(declarator));
            }
        }
        for line in lines {
            if let Action::Label(Some(label)) = line.action {
                jumps.push(self.code.goto_if(
                    subject,
                    Relation::Equal,
                    constant(label).unwrap_or(0).into(),
                    line.span,
                ));
            }
        }
        let (mut default_list, mut jumps) = (self.code.goto(span), jumps.into_iter());
        self.code.step("Statement → switch ( Expr ) ...", span, &[("default", &default_list)]);
        self.break_lists.push(JumpList::default());
        for line in lines {
            match line.action {
                Action::Label(Some(_)) => {
                    self.code.backpatch_here(jumps.next().unwrap_or_default())
                }
                Action::Label(None) => self.code.backpatch_here(std::mem::take(&mut default_list)),
                Action::Declare(declaration) => self.locals(&declaration, true),
                _ => self.statement(line),
            }
            self.code.step("SwitchLines → SwitchLines Label", line.span, &[]);
        }
        self.code.backpatch_here(default_list);
        self.code.backpatch_here(self.break_lists.pop().unwrap_or_default());
    }
}
