//! The static rules of expressions. Each is an int, a string expression, or has no value.

use super::super::ast::{Expr, Form};
use super::super::format::{self, PRINTF, PUTCHAR, PUTS, Piece};
use super::Checker;
use crate::diagnostics::{
    closest, count, quoted, unsupported, wrong_argument_count, wrong_kind, wrong_type,
};
use crate::syntax::lexical::number_too_large;
use crate::syntax::{Name, deeper};
use tac_interp::Diagnostic;

const LIBRARY: &str = "scanf getchar gets fgets getc fgetc putc fputc fputs fprintf sprintf snprintf sscanf fscanf fflush fopen \
    fclose exit abort system atoi abs labs rand srand malloc calloc realloc free time clock sqrt pow floor ceil fabs sin cos \
    strlen strcpy strcmp strcat memset memcpy assert toupper tolower isdigit isalpha";

impl<'a> Checker<'a> {
    pub(super) fn discarded(&mut self, expr: &'a Expr<'a>) {
        deeper(|| match expr.form {
            Form::Call(name, arguments) => _ = self.call(name, arguments, expr),
            Form::Comma(first, second) => {
                [first, second].into_iter().for_each(|part| self.discarded(part))
            }
            Form::Choose(test, first, second) => {
                self.value(test);
                [first, second].into_iter().for_each(|branch| self.discarded(branch));
            }
            _ => self.value(expr),
        });
    }

    pub(super) fn value(&mut self, expr: &'a Expr<'a>) {
        deeper(|| match expr.form {
            Form::Int(value) if i32::try_from(value).is_err() => {
                self.errors.push(number_too_large(
                    &value.to_string(),
                    expr.span,
                    "an `int` lies from -2147483648 to 2147483647",
                ));
            }
            Form::Text(_) => {
                let error = wrong_type("E0105", "the value", ("an int", "a string"), expr.span);
                self.errors.push(
                    error.with_note("a string can only be an argument of `puts` or `printf`"),
                );
            }
            Form::Variable(name, index) => _ = self.variable(name, index),
            Form::Call(name, arguments) => match self
                .call(name, arguments, expr)
                .map(|number| self.unit.functions.get_mut(number))
            {
                Some(Some(function)) if !function.head.is_void => function.is_value_used = true,
                Some(_) => self.error(
                    "E0114",
                    format!("{} is void, so its call has no value", quoted(name.text)),
                    expr.span,
                ),
                None => {}
            },
            Form::Assign(target, _, value) => {
                self.target(target);
                self.value(value);
            }
            Form::Postfix(target, _) => self.target(target),
            Form::Comma(first, second) => {
                self.discarded(first);
                self.value(second);
            }
            form => form.operands().for_each(|operand| self.value(operand)),
        });
    }

    fn text(&mut self, expr: &'a Expr<'a>) {
        match expr.form {
            Form::Text(_) => {}
            Form::Choose(test, first, second) => {
                self.value(test);
                [first, second].into_iter().for_each(|branch| deeper(|| self.text(branch)));
            }
            _ => self.errors.push(wrong_type(
                "E0107",
                "the argument",
                ("a string", "an int"),
                expr.span,
            )),
        }
    }

    fn variable(&mut self, name: &Name<'_>, index: Option<&'a Expr<'a>>) -> Option<usize> {
        index.into_iter().for_each(|index| self.value(index));
        let found = self.scopes.resolve(name.text, name.span).copied().map_err(|error| match self
            .definition_of(name.text)
        {
            Some(function) => {
                wrong_kind(name.text, ("a function", function.name.span), ("a variable", name.span))
            }
            None => error,
        });
        let number = found.map_err(|error| self.errors.push(error)).ok()?;
        name.binding.set(number);
        let (variable, quoted) = (&self.unit.variables[number], quoted(name.text));
        let error = match (variable.length, index) {
            (Some(_), None) => {
                unsupported("a vector without an index is a pointer, and pointers are", name.span)
            }
            (None, Some(_)) => {
                Diagnostic::error("E0113", format!("{quoted} is not a vector")).at(name.span, "")
            }
            _ if self.initialising == Some(number) => {
                Diagnostic::error("E0101", format!("{quoted} is used in its own initialiser"))
                    .at(name.span, "")
            }
            _ => return Some(number),
        };
        self.errors.push(error.with_label(variable.name.span, "declared here"));
        None
    }

    fn target(&mut self, expr: &'a Expr<'a>) {
        let Form::Variable(name, index) = expr.form else {
            return self.error("E0108", "only a variable or an element can be assigned", expr.span);
        };
        if let Some(variable) =
            self.variable(name, index).map(|it| &self.unit.variables[it]).filter(|it| it.is_const)
        {
            let error = Diagnostic::error(
                "E0109",
                format!("{} is `const`, and cannot be assigned", quoted(name.text)),
            );
            self.errors
                .push(error.at(expr.span, "").with_label(variable.name.span, "declared here"));
        }
    }

    /// The function called, unless that is in doubt.
    fn call(
        &mut self,
        name: &Name<'_>,
        arguments: &[&'a Expr<'a>],
        call: &Expr<'_>,
    ) -> Option<usize> {
        let function = self.callee(name).map_err(|error| self.errors.extend(error)).ok();
        name.binding.set(function.unwrap_or(0));
        let wanted = function.and_then(|number| match self.unit.functions.get(number) {
            Some(defined) => Some(defined.head.parameters.unwrap_or_default().len()),
            None => (number != PRINTF || arguments.is_empty()).then_some(1),
        });
        match (function, wanted) {
            (_, Some(wanted)) if wanted != arguments.len() => {
                self.errors.push(wrong_argument_count(
                    name.text,
                    wanted,
                    arguments.len(),
                    call.span,
                ));
                self.surplus(arguments);
            }
            (None, _) => self.surplus(arguments),
            (Some(PRINTF), _) => self.printf(arguments[0], &arguments[1..]),
            (Some(PUTS), _) => self.text(arguments[0]),
            _ => arguments.iter().for_each(|argument| self.value(argument)),
        }
        if let Some((caller, callee)) =
            self.function.zip(function).filter(|&(_, callee)| callee < PUTCHAR)
        {
            self.unit.functions[caller].callees.push(callee);
        }
        function
    }

    fn callee(&self, name: &Name<'_>) -> Result<usize, Option<Diagnostic>> {
        if let Some(&variable) = self.scopes.get(name.text) {
            let declared = self.unit.variables[variable].name.span;
            return Err(Some(wrong_kind(
                name.text,
                ("a variable", declared),
                ("a function", name.span),
            )));
        }
        let output = [("printf", PRINTF), ("puts", PUTS), ("putchar", PUTCHAR)];
        let number = self
            .function_numbers
            .get(name.text)
            .copied()
            .or(output.iter().find(|it| it.0 == name.text).map(|it| it.1));
        number.ok_or_else(|| {
            if LIBRARY.split_whitespace().any(|known| known == name.text)
                && !self.elsewhere.contains(name.text)
            {
                let error =
                    unsupported(&format!("the library function `{}` is", name.text), name.span);
                return Some(error.with_note("the library is `printf`, `puts` and `putchar`"));
            }
            let error = Diagnostic::error(
                "E0101",
                format!("the function {} is never defined", quoted(name.text)),
            )
            .at(name.span, "");
            let known = self
                .unit
                .functions
                .iter()
                .take(1000)
                .map(|it| it.head.name.text)
                .chain(output.map(|it| it.0));
            let help =
                closest(name.text, known).map(|similar| format!("did you mean `{similar}`?"));
            (!self.elsewhere.contains(name.text))
                .then(|| help.into_iter().fold(error, Diagnostic::with_help))
        })
    }

    /// Arguments of which no type is required.
    fn surplus(&mut self, arguments: &[&'a Expr<'a>]) {
        arguments.iter().for_each(|argument| {
            if argument.is_text() { self.text(argument) } else { self.value(argument) }
        });
    }

    fn printf(&mut self, format: &Expr<'a>, arguments: &[&'a Expr<'a>]) {
        let Form::Text(text) = format.form else {
            return self.error(
                "E0116",
                "the first argument of `printf` must be a string literal",
                format.span,
            );
        };
        let mut pieces = match format::parse(text) {
            Ok(pieces) => pieces,
            Err(bad) => {
                let error = Diagnostic::error(
                    "E0116",
                    format!(
                        "the conversion {} is not supported",
                        quoted(&String::from_utf8_lossy(bad))
                    ),
                );
                let rule = "a conversion is `%%`, or `%`, flags from `- 0 +` and space, a width up to 100000, and one of `d i u x X o c s`";
                return self.errors.push(error.at(format.span, "").with_note(rule));
            }
        };
        pieces.retain(|piece| !matches!(piece, Piece::Text(_)));
        for (piece, argument) in pieces.iter().zip(arguments) {
            if matches!(piece, Piece::String(_)) {
                self.text(argument)
            } else {
                self.value(argument)
            }
        }
        let message = format!(
            "the format has {}, for {}",
            count(pieces.len(), "conversion"),
            count(arguments.len(), "argument")
        );
        match arguments.get(pieces.len()..) {
            None => self.error("E0116", message, format.span),
            Some([]) => {}
            Some(surplus @ [first, ..]) => {
                self.surplus(surplus);
                let warning =
                    Diagnostic::warning("W0007", message).at(first.span, "this is not printed");
                self.unit.warnings.push(warning.with_help("add a `%d` or `%s` for it"));
            }
        }
    }
}
