//! Declarations and statements. Each becomes any number of forms.

use super::super::ast::{Action, Declaration, Declarator, Expr, Loop, Statement};
use super::super::literal::constant;
use super::{Sexp, Translator};
use crate::syntax::deeper;

type Forms<'t> = Vec<Sexp<'t>>;

/// An open loop or switch, and whether it needs a block for `continue` or `break` to leave.
pub(super) struct Exit {
    is_loop: bool,
    needs_block: bool,
}

/// Labels in a row, `None` being `default`, and the statements after them.
struct Group<'a> {
    labels: Vec<Option<i64>>,
    statements: &'a [Statement<'a>],
}

fn groups<'a>(lines: &'a [Statement<'a>]) -> Vec<Group<'a>> {
    let label = |line: &Statement<'_>| {
        if let Action::Label(value) = line.action { Some(value.and_then(constant)) } else { None }
    };
    let runs = lines.chunk_by(|a, b| label(a).is_some() || label(b).is_none());
    let group = |run: &'a [Statement<'a>]| {
        let labels: Vec<_> = run.iter().map_while(label).collect();
        Group { statements: &run[labels.len()..], labels }
    };
    runs.map(group).filter(|group| !group.labels.is_empty()).collect()
}

impl<'a: 't, 't> Translator<'a, 't> {
    pub(super) fn globals(&mut self, declaration: &Declaration<'a>) -> Forms<'t> {
        let is_needed = |it: &&Declarator<'a>| {
            !it.values.is_empty()
                || std::ptr::eq(self.unit.variables[it.name.binding.get()].name, &it.name)
        };
        let needed: Vec<_> = declaration.declarators.iter().filter(is_needed).collect();
        needed
            .into_iter()
            .flat_map(|declarator| self.declarator(declarator, declarator.values))
            .collect()
    }

    fn declarator(&mut self, declarator: &Declarator<'a>, values: &[&'a Expr<'a>]) -> Forms<'t> {
        let number = declarator.name.binding.get();
        let name = self.variables[number];
        let Some(length) = self.unit.variables[number].length else {
            return vec![
                list![self; "setq", name, values.first().map_or("0".into(), |value| self.value(value))],
            ];
        };
        let vector = list![self; "make-array", self.number(length.into()), ":initial-element", "0"];
        let mut forms = vec![list![self; "setq", name, vector]];
        for (index, value) in (0..).zip(values) {
            forms.push(list![self; "setf", list![self; "aref", name, self.number(index)], self.value(value)]);
        }
        forms
    }

    fn add_locals(&mut self, declaration: &Declaration<'a>) {
        self.locals.extend(
            declaration
                .declarators
                .iter()
                .map(|it| Sexp::from(self.variables[it.name.binding.get()])),
        );
    }

    pub(super) fn statements(&mut self, statements: &[Statement<'a>]) -> Forms<'t> {
        let mut forms = Vec::new();
        for statement in statements {
            if let Action::Declare(declaration) = statement.action {
                self.add_locals(&declaration);
            }
            forms.extend(self.statement(statement));
        }
        forms
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Forms<'t> {
        let in_use = self.in_use;
        let forms = deeper(|| self.action(statement.action));
        self.in_use = in_use;
        forms
    }

    fn progn(&self, forms: &[Sexp<'t>]) -> Sexp<'t> {
        self.spread(&["progn".into()], forms)
    }

    fn action(&mut self, action: Action<'a>) -> Forms<'t> {
        let form = match action {
            Action::Nothing | Action::Label(_) => return Vec::new(),
            Action::Declare(declaration) => {
                return declaration
                    .declarators
                    .iter()
                    .flat_map(|it| self.declarator(it, it.values))
                    .collect();
            }
            Action::Evaluate(expr) => return self.effects(expr),
            Action::Block(block) => return self.statements(block.statements),
            Action::Loop(repeat) => return self.repeat(repeat),
            Action::Switch(subject, lines) => return self.switch(subject, lines),
            Action::If(test, first, second) => {
                let (test, mut branches) = (self.test(test), Vec::new());
                for branch in std::iter::once(first).chain(second) {
                    let forms = self.statement(branch);
                    branches.push(if matches!(branch.action, Action::If(..)) {
                        forms[0]
                    } else {
                        self.progn(&forms)
                    });
                }
                self.spread(&["if".into(), test], &branches)
            }
            Action::Break if self.exits.last().is_some_and(|exit| exit.is_loop) => {
                list![self; "return"]
            }
            Action::Break | Action::Continue => {
                let is_loop = matches!(action, Action::Continue);
                self.exits
                    .iter_mut()
                    .rfind(|exit| exit.is_loop == is_loop)
                    .into_iter()
                    .for_each(|exit| exit.needs_block = true);
                list![self; "return-from", if is_loop { "c-next" } else { "c-switch" }]
            }
            Action::Return(value) => {
                list![self; "return-from", self.function, value.map_or("0".into(), |value| self.value(value))]
            }
        };
        vec![form]
    }

    /// Translates the inside of a loop or a switch, and puts it in a block if something leaves that.
    fn exitable(
        &mut self,
        is_loop: bool,
        inside: impl FnOnce(&mut Self) -> Forms<'t>,
    ) -> Forms<'t> {
        self.exits.push(Exit { is_loop, needs_block: false });
        let (forms, name) = (inside(self), if is_loop { "c-next" } else { "c-switch" });
        if self.exits.pop().is_some_and(|exit| exit.needs_block) {
            vec![self.spread(&["block".into(), name.into()], &forms)]
        } else {
            forms
        }
    }

    fn repeat(&mut self, repeat: &Loop<'a>) -> Forms<'t> {
        let mut forms = self.statements(repeat.start.as_slice());
        let test = repeat.test.map_or("t".into(), |test| self.test(test));
        let mut body = self.exitable(true, |this| this.statement(&repeat.body));
        body.extend(repeat.step.into_iter().flat_map(|step| self.effects(step)));
        if body.is_empty() {
            body.push(self.progn(&[]));
        }
        forms.push(if repeat.tests_first {
            self.spread(&["loop".into(), "while".into(), test, "do".into()], &body)
        } else {
            self.spread(
                &["loop".into(), "do".into()],
                &[&body[..], &["while".into(), test]].concat(),
            )
        });
        forms
    }

    fn switch(&mut self, subject: &'a Expr<'a>, lines: &'a [Statement<'a>]) -> Forms<'t> {
        let (subject, groups, mut forms) = (self.value(subject), groups(lines), Vec::new());
        for line in lines {
            if let Action::Declare(declaration) = line.action {
                self.add_locals(&declaration);
                forms.extend(
                    declaration
                        .declarators
                        .iter()
                        .flat_map(|declarator| self.declarator(declarator, &[])),
                );
            }
        }
        let is_closed = |group: &Group<'_>| {
            group.statements.last().is_some_and(|last| {
                matches!(last.action, Action::Break | Action::Continue | Action::Return(_))
            })
        };
        let falls_through = !groups.iter().rev().skip(1).all(is_closed);
        forms.extend(self.exitable(false, |this| {
            if falls_through {
                this.falling_cases(subject, &groups)
            } else {
                vec![this.closed_cases(subject, &groups)]
            }
        }));
        forms
    }

    fn group_body(&mut self, statements: &[Statement<'a>]) -> Forms<'t> {
        statements.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    /// `otherwise` must come last.
    fn case(&self, subject: Sexp<'t>, mut clauses: Vec<(&[Option<i64>], Forms<'t>)>) -> Sexp<'t> {
        clauses.sort_by_key(|(labels, _)| labels.contains(&None));
        let clause = |(labels, body): (&[Option<i64>], Forms<'t>)| {
            let keys = match labels
                .iter()
                .map(|label| Some(self.number((*label)?)))
                .collect::<Option<Vec<_>>>()
            {
                None => "otherwise".into(),
                Some(keys) if keys.len() == 1 => keys[0],
                Some(keys) => self.list(keys),
            };
            if let [only] = body[..] {
                self.list(vec![keys, only])
            } else {
                self.spread(&[keys], &body)
            }
        };
        self.spread(&["case".into(), subject], &clauses.into_iter().map(clause).collect::<Vec<_>>())
    }

    fn closed_cases(&mut self, subject: Sexp<'t>, groups: &[Group<'a>]) -> Sexp<'t> {
        let mut clauses = Vec::new();
        for Group { labels, statements } in groups {
            let closing_break =
                statements.last().is_some_and(|last| matches!(last.action, Action::Break));
            clauses.push((
                &labels[..],
                self.group_body(&statements[..statements.len() - usize::from(closing_break)]),
            ));
        }
        self.case(subject, clauses)
    }

    /// A temporary gets the number of the first group to run, and each from there on runs.
    fn falling_cases(&mut self, subject: Sexp<'t>, groups: &[Group<'a>]) -> Forms<'t> {
        let first = self.temporary();
        let mut clauses: Vec<_> = (1..)
            .zip(groups)
            .map(|(number, group)| (&group.labels[..], vec![self.number(number)]))
            .collect();
        if !groups.iter().any(|group| group.labels.contains(&None)) {
            clauses.push((&[None], vec![self.number(groups.len() as i64 + 1)]));
        }
        let mut forms = vec![list![self; "setf", first, self.case(subject, clauses)]];
        for (number, group) in (1..).zip(groups) {
            let (test, body) =
                (list![self; "<=", first, self.number(number)], self.group_body(group.statements));
            forms.push(self.spread(&["if".into(), test], &[self.progn(&body)]));
        }
        forms
    }
}
