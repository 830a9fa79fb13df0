%grmtools{yacckind: Grmtools}

/* Tiny. The actions build the tree of ast.rs. E0 to E7 are the course's levels of precedence. */

%start Block
%parse-param t: Tree<'input>

%epp ID "a name"
%epp INT "an integer"
%epp REAL "a real"
%epp STRING "a string"

%%

Block -> &'input Block<'input>:
    "{" Declarations "&&" Statements "}"    { t.node(Block { declarations: t.list($2), statements: t.list($4), end: at($5) }) }
  | "{" Statements "}"                      { t.node(Block { declarations: &[], statements: t.list($2), end: at($3) }) }
  ;

Declarations -> Vec<Declaration<'input>>:
    Declarations ";" Declaration            { append($1, $3) }
  | Declaration                             { vec![$1] }
  ;

Declaration -> Declaration<'input>:
    Type Name                               { Declaration { name: $2, what: Declared::Variable($1) } }
  | "type" Type Name                        { Declaration { name: $3, what: Declared::Type($2) } }
  | "proc" Name "(" Parameters ")" Block    { Declaration { name: $2, what: Declared::Procedure(t.list($4), $6) } }
  ;

Parameters -> Vec<Declaration<'input>>:
    SomeParameters                          { $1 }
  |                                         { Vec::new() }
  ;

SomeParameters -> Vec<Declaration<'input>>:
    SomeParameters "," Parameter            { append($1, $3) }
  | Parameter                               { vec![$1] }
  ;

Parameter -> Declaration<'input>:
    Type Name                               { Declaration { name: $2, what: Declared::Variable($1) } }
  | Type "&" Name                           { Declaration { name: $3, what: Declared::Reference($1) } }
  ;

Type -> &'input Written<'input>:
    Type "[" "INT" "]"                      { t.node(Written::Array($1, t.name($3))) }
  | Base                                    { $1 }
  ;

Base -> &'input Written<'input>:
    "^" Base                                { t.node(Written::Pointer($2)) }
  | "int"                                   { t.node(Written::Basic(Type::INT)) }
  | "real"                                  { t.node(Written::Basic(Type::REAL)) }
  | "bool"                                  { t.node(Written::Basic(Type::BOOL)) }
  | "string"                                { t.node(Written::Basic(Type::STRING)) }
  | Name                                    { t.node(Written::Named($1)) }
  | "struct" "{" Fields "}"                 { t.node(Written::Struct(t.list($3))) }
  ;

Fields -> Vec<(&'input Written<'input>, Name<'input>)>:
    Fields "," Type Name                    { append($1, ($3, $4)) }
  | Type Name                               { vec![($1, $2)] }
  ;

Statements -> Vec<Statement<'input>>:
    SomeStatements                          { $1 }
  |                                         { Vec::new() }
  ;

SomeStatements -> Vec<Statement<'input>>:
    SomeStatements ";" Statement            { append($1, $3) }
  | Statement                               { vec![$1] }
  ;

Statement -> Statement<'input>:
    Action                                  { Statement { action: $1, span: at($span) } }
  ;

Action -> Action<'input>:
    "@" E0                                  { Action::Evaluate($2) }
  | "if" E0 Block                           { Action::If($2, $3, None) }
  | "if" E0 Block "else" Block              { Action::If($2, $3, Some($5)) }
  | "while" E0 Block                        { Action::While($2, $3) }
  | "read" E0                               { Action::Read($2) }
  | "write" E0                              { Action::Write($2) }
  | "nl"                                    { Action::NewLine }
  | "new" E0                                { Action::New($2) }
  | "delete" E0                             { Action::Delete($2) }
  | "call" Name "(" ")"                     { Action::Call(t.node($2), &[]) }
  | "call" Name "(" Arguments ")"           { Action::Call(t.node($2), t.list($4)) }
  | Block                                   { Action::Block($1) }
  ;

Arguments -> Vec<&'input Expr<'input>>:
    Arguments "," E0                        { append($1, $3) }
  | E0                                      { vec![$1] }
  ;

E0 -> &'input Expr<'input>:
    E1 "=" E0                               { expr(t, Form::Assign($1, $3), $2, $span) }
  | E1                                      { $1 }
  ;

E1 -> &'input Expr<'input>:
    E1 "<" E2                               { expr(t, Form::Compare($1, Relation::Less, $3), $2, $span) }
  | E1 "<=" E2                              { expr(t, Form::Compare($1, Relation::LessEqual, $3), $2, $span) }
  | E1 ">" E2                               { expr(t, Form::Compare($1, Relation::Greater, $3), $2, $span) }
  | E1 ">=" E2                              { expr(t, Form::Compare($1, Relation::GreaterEqual, $3), $2, $span) }
  | E1 "==" E2                              { expr(t, Form::Compare($1, Relation::Equal, $3), $2, $span) }
  | E1 "!=" E2                              { expr(t, Form::Compare($1, Relation::NotEqual, $3), $2, $span) }
  | E2                                      { $1 }
  ;

E2 -> &'input Expr<'input>:
    E2 "+" E3                               { expr(t, Form::Binary($1, BinaryOp::Add, $3), $2, $span) }
  | E3 "-" E3                               { expr(t, Form::Binary($1, BinaryOp::Subtract, $3), $2, $span) }
  | E3                                      { $1 }
  ;

E3 -> &'input Expr<'input>:
    E4 "and" E3                             { expr(t, Form::Binary($1, BinaryOp::And, $3), $2, $span) }
  | E4 "or" E4                              { expr(t, Form::Binary($1, BinaryOp::Or, $3), $2, $span) }
  | E4                                      { $1 }
  ;

E4 -> &'input Expr<'input>:
    E4 "*" E5                               { expr(t, Form::Binary($1, BinaryOp::Multiply, $3), $2, $span) }
  | E4 "/" E5                               { expr(t, Form::Binary($1, BinaryOp::Divide, $3), $2, $span) }
  | E4 "%" E5                               { expr(t, Form::Binary($1, BinaryOp::Remainder, $3), $2, $span) }
  | E5                                      { $1 }
  ;

E5 -> &'input Expr<'input>:
    "-" E5                                  { expr(t, Form::Unary(UnaryOp::Negate, $2), $1, $span) }
  | "not" E5                                { expr(t, Form::Unary(UnaryOp::Not, $2), $1, $span) }
  | E6                                      { $1 }
  ;

E6 -> &'input Expr<'input>:
    E6 "[" E0 "]"                           { expr(t, Form::Index($1, $3), $2, $span) }
  | E6 "." "ID"                             { expr(t, Form::Field($1, t.node(t.name($3))), $3, $span) }
  | E6 "^"                                  { expr(t, Form::Pointee($1), $2, $span) }
  | E7                                      { $1 }
  ;

E7 -> &'input Expr<'input>:
    Atom                                    { expr(t, $1, $span, $span) }
  | "(" E0 ")"                              { $2 }
  ;

Atom -> Form<'input>:
    "INT"                                   { Form::Int(t.text($1).parse().unwrap_or_default()) }
  | "REAL"                                  { Form::Real(t.text($1).parse().unwrap_or_default()) }
  | "STRING"                                { Form::String(t.text($1)) }
  | "true"                                  { Form::Bool(true) }
  | "false"                                 { Form::Bool(false) }
  | "null"                                  { Form::Null }
  | Name                                    { Form::Name(t.node($1)) }
  ;

Name -> Name<'input>:
    "ID"                                    { t.name($1) }
  ;

%%

use super::ast::*;
use super::types::Type;
use crate::syntax::{Name, Tree, append, at};
use tac_interp::{BinaryOp, Relation, UnaryOp};
