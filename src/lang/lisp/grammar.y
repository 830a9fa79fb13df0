%grmtools{yacckind: Grmtools}

/* Lisp's syntax is only this. What each list means is for the analysis to say. */

%start Forms
%parse-param t: Tree<'input>

%epp INT "an integer"
%epp STRING "a string"
%epp SYMBOL "a symbol"

%%

Forms -> Vec<Form<'input>>:
    Forms Form                              { append($1, $2) }
  |                                         { Vec::new() }
  ;

Form -> Form<'input>:
    Shape                                   { Form { shape: $1, span: at($span) } }
  ;

Shape -> Shape<'input>:
    "(" Forms ")"                           { Shape::List(t.list($2)) }
  | "'" Form                                { Shape::Quoted }
  | "INT"                                   { Shape::Integer(t.text($1).trim_end_matches('.').parse().unwrap_or_default()) }
  | "STRING"                                { Shape::String(t.text($1)) }
  | "SYMBOL"                                { Shape::Symbol(t.string(&t.text($1).to_lowercase())) }
  ;

%%

use super::form::{Form, Shape};
use crate::syntax::{Tree, append, at};
