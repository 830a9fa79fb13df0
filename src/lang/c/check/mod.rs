//! The static rules: those of declarations and statements here, those of expressions beside.

mod expression;

use super::ast::{Action, Block, Declaration, Declarator, Expr, Head, Item, Statement};
use super::literal::constant;
use crate::diagnostics::{count, declared_twice, quoted, unsupported};
use crate::emitter::Scopes;
use crate::syntax::{Name, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use tac_interp::{Diagnostic, Span};

/// A checked program. A [`Name::binding`] is an index into `variables` or `functions`.
pub(super) struct Unit<'a> {
    pub items: &'a [Item<'a>],
    pub variables: Vec<Variable<'a>>,
    pub functions: Vec<Function<'a>>,
    pub main: usize,
    pub warnings: Vec<Diagnostic>,
}

pub(super) struct Variable<'a> {
    pub name: &'a Name<'a>,
    /// The length of a vector.
    pub length: Option<u32>,
    /// `None` for a global.
    pub function: Option<usize>,
    is_const: bool,
    is_initialised: bool,
}

pub(super) struct Function<'a> {
    pub head: &'a Head<'a>,
    pub body: &'a Block<'a>,
    pub callees: Vec<usize>,
    pub is_value_used: bool,
}

impl Function<'_> {
    pub fn parameters(&self) -> impl Iterator<Item = &Name<'_>> {
        self.head.parameters.unwrap_or_default().iter().flat_map(|parameter| &parameter.name)
    }
}

struct Checker<'a> {
    unit: Unit<'a>,
    scopes: Scopes<'a, usize>,
    function_numbers: FxHashMap<&'a str, usize>,
    /// The functions that may be defined in text that is not checked.
    elsewhere: FxHashSet<&'a str>,
    function: Option<usize>,
    /// The local whose initialiser is being checked.
    initialising: Option<usize>,
    loops: usize,
    switches: usize,
    errors: Vec<Diagnostic>,
}

pub(super) fn check<'a>(
    items: &'a [Item<'a>],
    elsewhere: &[&'a str],
) -> Result<Unit<'a>, Vec<Diagnostic>> {
    let mut checker = Checker {
        unit: Unit {
            items,
            variables: Vec::new(),
            functions: Vec::new(),
            main: 0,
            warnings: Vec::new(),
        },
        scopes: Scopes::new(),
        function_numbers: FxHashMap::default(),
        elsewhere: elsewhere.iter().copied().collect(),
        function: None,
        initialising: None,
        loops: 0,
        switches: 0,
        errors: Vec::new(),
    };
    checker.program(items);
    if checker.errors.is_empty() { Ok(checker.unit) } else { Err(checker.errors) }
}

impl<'a> Checker<'a> {
    fn error(&mut self, code: &'static str, message: impl Into<String>, span: Span) {
        self.errors.push(Diagnostic::error(code, message).at(span, ""));
    }

    fn program(&mut self, items: &'a [Item<'a>]) {
        // Functions come in any order, so all are entered first.
        for item in items {
            if let Item::Function(head, Some(body)) = item {
                head.name.binding.set(self.unit.functions.len());
                self.function_numbers.entry(head.name.text).or_insert(self.unit.functions.len());
                self.unit.functions.push(Function {
                    head,
                    body,
                    callees: Vec::new(),
                    is_value_used: false,
                });
            }
        }
        for item in items {
            match item {
                Item::Globals(declaration) => self.declaration(declaration),
                Item::Function(head, Some(body)) => self.function(head, body),
                Item::Function(head, None) => self.prototype(head),
            }
        }
        match self.function_numbers.get("main") {
            Some(&main) => self.unit.main = main,
            None if self.elsewhere.contains("main") => {}
            None => {
                self.errors.push(Diagnostic::error("E0117", "the program has no function `main`"))
            }
        }
    }

    fn definition_of(&self, name: &str) -> Option<&'a Head<'a>> {
        self.function_numbers.get(name).map(|&number| self.unit.functions[number].head)
    }

    /// A function and a global cannot share a name. The later of the two is the error.
    fn check_function_name(&mut self, name: &Name<'_>) {
        let global =
            self.scopes.get(name.text).map(|&global| self.unit.variables[global].name.span);
        self.errors.extend(global.map(|first| declared_twice(name.text, name.span, first)));
    }

    fn prototype(&mut self, head: &Head<'_>) {
        self.check_function_name(&head.name);
        let Some(defined) = self.definition_of(head.name.text) else { return };
        let counts_differ = head
            .parameters
            .is_some_and(|it| it.len() != defined.parameters.unwrap_or_default().len());
        if counts_differ || head.is_void != defined.is_void {
            let (first, second) =
                (head.name.span.min(defined.name.span), head.name.span.max(defined.name.span));
            let message =
                format!("the prototype and the definition of {} disagree", quoted(head.name.text));
            self.errors.push(
                Diagnostic::error("E0102", message)
                    .at(second, "")
                    .with_label(first, "it is otherwise here"),
            );
        }
    }

    fn function(&mut self, head: &'a Head<'a>, body: &'a Block<'a>) {
        let name = &head.name;
        self.check_function_name(name);
        let first = self
            .definition_of(name.text)
            .map(|first| first.name.span)
            .filter(|&first| first != name.span);
        self.errors.extend(first.map(|first| declared_twice(name.text, name.span, first)));
        if name.text == "main" && !head.parameters.unwrap_or_default().is_empty() {
            self.errors.push(unsupported("parameters of `main` are", name.span));
        }
        self.function = Some(name.binding.get());
        self.scopes.enter();
        for parameter in head.parameters.unwrap_or_default() {
            match &parameter.name {
                Ok(name) => self.declare(name, None, parameter.is_const, false),
                Err(span) => {
                    self.error("E0010", "in a definition, each parameter needs a name", *span)
                }
            }
        }
        body.statements.iter().for_each(|statement| self.statement(statement));
        self.scopes.leave();
        self.function = None;
    }

    fn declaration(&mut self, declaration: &Declaration<'a>) {
        for declarator in declaration.declarators {
            let length = declarator.size.map(|size| self.length(declarator, size));
            self.declare(
                &declarator.name,
                length,
                declaration.is_const,
                !declarator.values.is_empty(),
            );
            self.initialising = Some(declarator.name.binding.get());
            for value in declarator.values {
                match self.function {
                    Some(_) => self.value(value),
                    None => _ = self.constant(value, "a global's initialiser"),
                }
            }
            self.initialising = None;
        }
    }

    fn constant(&mut self, expr: &'a Expr<'a>, what: &str) -> Option<i64> {
        let errors = self.errors.len();
        self.value(expr);
        let value = constant(expr);
        if value.is_none() && self.errors.len() == errors {
            let error =
                Diagnostic::error("E0115", format!("{what} must be a constant")).at(expr.span, "");
            self.errors.push(
                error.with_note(
                    "a constant is made of literals and operators; `#define` can name one",
                ),
            );
        }
        value
    }

    fn length(&mut self, declarator: &Declarator<'a>, size: Option<&'a Expr<'a>>) -> u32 {
        let (given, span) =
            (declarator.values.len() as i64, size.map_or(declarator.name.span, |size| size.span));
        if size.is_some_and(|size| constant(size).is_none()) {
            self.errors.push(
                unsupported("vectors of variable size are", span)
                    .with_help("name the size with `#define`"),
            );
            return 1;
        }
        let length = size.and_then(|size| self.constant(size, "a size")).unwrap_or(given);
        if length < 1 {
            self.error("E0115", "a vector needs a size of at least 1", span);
        } else if let Some(surplus) = declarator.values.get(length as usize) {
            self.error(
                "E0115",
                format!("the vector has room for {}", count(length as usize, "value")),
                surplus.span,
            );
        }
        length.clamp(1, i32::MAX.into()) as u32
    }

    /// A global may be repeated with the same shape, and at most one initialiser.
    fn declare(
        &mut self,
        name: &'a Name<'a>,
        length: Option<u32>,
        is_const: bool,
        is_initialised: bool,
    ) {
        if let Some(&number) = self.scopes.get_local(name.text).filter(|_| self.function.is_none())
        {
            let first = &mut self.unit.variables[number];
            if (first.length, first.is_const) == (length, is_const)
                && !(first.is_initialised && is_initialised)
            {
                first.is_initialised |= is_initialised;
                return name.binding.set(number);
            }
        }
        let function = self
            .definition_of(name.text)
            .filter(|it| self.function.is_none() && it.name.span < name.span);
        self.errors
            .extend(function.map(|first| declared_twice(name.text, name.span, first.name.span)));
        name.binding.set(self.unit.variables.len());
        self.errors
            .extend(self.scopes.declare(name.text, name.span, self.unit.variables.len()).err());
        self.unit.variables.push(Variable {
            name,
            length,
            function: self.function,
            is_const,
            is_initialised,
        });
    }

    fn statement(&mut self, &Statement { action, span }: &Statement<'a>) {
        deeper(|| match action {
            Action::Declare(declaration) => self.declaration(&declaration),
            Action::Evaluate(expr) => self.discarded(expr),
            Action::Block(block) => {
                self.scopes.enter();
                block.statements.iter().for_each(|statement| self.statement(statement));
                self.scopes.leave();
            }
            Action::If(test, first, second) => {
                self.value(test);
                std::iter::once(first).chain(second).for_each(|branch| self.statement(branch));
            }
            Action::Loop(repeat) => {
                self.scopes.enter();
                repeat.start.iter().for_each(|start| self.statement(start));
                repeat.test.into_iter().for_each(|test| self.value(test));
                repeat.step.into_iter().for_each(|step| self.discarded(step));
                self.loops += 1;
                self.statement(&repeat.body);
                self.loops -= 1;
                self.scopes.leave();
            }
            Action::Switch(subject, lines) => self.switch(subject, lines),
            Action::Break if self.loops + self.switches == 0 => {
                self.error("E0111", "`break` is not inside a loop or a switch", span)
            }
            Action::Continue if self.loops == 0 => {
                self.error("E0111", "`continue` is not inside a loop", span)
            }
            Action::Return(Some(_))
                if self.function.is_some_and(|it| self.unit.functions[it].head.is_void) =>
            {
                self.error("E0114", "a `void` function returns no value", span);
            }
            Action::Return(Some(value)) => self.value(value),
            _ => {}
        });
    }

    fn switch(&mut self, subject: &'a Expr<'a>, lines: &[Statement<'a>]) {
        self.value(subject);
        self.scopes.enter();
        self.switches += 1;
        let mut labels = FxHashMap::default();
        for line in lines {
            let label = match line.action {
                Action::Label(Some(value)) => self.constant(value, "a `case` label").map(Some),
                Action::Label(None) => Some(None),
                _ => None,
            };
            if let Some(first) = label.and_then(|label| labels.insert(label, line.span)) {
                let error = Diagnostic::error("E0102", "this label is in the switch twice")
                    .at(line.span, "");
                self.errors.push(error.with_label(first, "here too"));
            }
            self.statement(line);
        }
        self.switches -= 1;
        self.scopes.leave();
    }
}
