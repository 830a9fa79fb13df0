%grmtools{yacckind: Grmtools}

/* Open Roonie. The actions build the tree of ast.rs. */

%start Program
%parse-param t: Tree<'input>

%epp ID "a name"
%epp INT "an integer"
%epp FLOAT "a float"
%epp CHAR "a character"
%epp STRING "a string"

%nonassoc "THEN"
%nonassoc "else"
%left "&" "|"
%left "<" ">" "<=" ">=" "==" "<>"
%left "+" "-"
%left "*" "/"
%expect-unused "THEN"

%%

Program -> Program<'input>:
    "program" Name ";" Globals Functions "main" "{" Statements "}"
                                            { Program { name: $2, globals: t.list($4), functions: t.list($5), main: t.list($8), end: at($9) } }
  ;

Globals -> Vec<Statement<'input>>:
    Globals Declaration                     { append($1, Statement::new($2, Span::default())) }
  |                                         { Vec::new() }
  ;

Declaration -> Action<'input>:
    "var" Type Items ";"                    { Action::Declare($2, t.list($3)) }
  ;

Items -> Vec<Item<'input>>:
    Items "," Item                          { append($1, $3) }
  | Item                                    { vec![$1] }
  ;

Item -> Item<'input>:
    Name                                    { Item { name: $1, sizes: &[], value: None } }
  | Name "=" Expr                           { Item { name: $1, sizes: &[], value: Some($3) } }
  | Name "[" Sizes "]"                      { Item { name: $1, sizes: t.list($3), value: None } }
  ;

Sizes -> Vec<Name<'input>>:
    Sizes "," "INT"                         { append($1, t.name($3)) }
  | "INT"                                   { vec![t.name($1)] }
  ;

Type -> Type:
    "int"                                   { Type::Int }
  | "float"                                 { Type::Float }
  | "char"                                  { Type::Char }
  | "bool"                                  { Type::Bool }
  | "string"                                { Type::String }
  ;

Functions -> Vec<Function<'input>>:
    Functions Function                      { append($1, $2) }
  |                                         { Vec::new() }
  ;

Function -> Function<'input>:
    "function" Result Name "(" Parameters ")" "{" Statements Return "}"
                                            { Function { result: $2, name: $3, parameters: t.list($5), body: t.list($8), ending: $9, end: at($10) } }
  ;

Result -> Option<Type>:
    Type                                    { Some($1) }
  | "void"                                  { None }
  ;

Return -> Return<'input>:
    "return" Expr ";"                       { Return { value: Some($2), span: at($span) } }
  | "return" ";"                            { Return { value: None, span: at($span) } }
  ;

Parameters -> Vec<(Type, Name<'input>)>:
    SomeParameters ","                      { $1 }
  | SomeParameters                          { $1 }
  |                                         { Vec::new() }
  ;

SomeParameters -> Vec<(Type, Name<'input>)>:
    SomeParameters "," Type Name            { append($1, ($3, $4)) }
  | Type Name                               { vec![($1, $2)] }
  ;

Statements -> Vec<Statement<'input>>:
    Statements Statement                    { append($1, $2) }
  |                                         { Vec::new() }
  ;

Body -> &'input [Statement<'input>]:
    "{" Statements "}"                      { t.list($2) }
  | Statement                               { t.list(vec![$1]) }
  ;

Statement -> Statement<'input>:
    Action                                  { Statement::new($1, at($span)) }
  ;

Action -> Action<'input>:
    Declaration                             { $1 }
  | Place "=" Expr ";"                      { Action::Assign(t.node($1), $3) }
  | Call ";"                                { Action::Call($1) }
  | "if" "(" Expr ")" Body %prec "THEN"     { Action::If($3, $5, None) }
  | "if" "(" Expr ")" Body "else" Body      { Action::If($3, $5, Some($7)) }
  | "while" "(" Expr ")" Body               { Action::While($3, $5) }
  | "print" "(" Exprs ")" ";"               { Action::Print(t.list($3)) }
  | "read" "(" Name ")" ";"                 { Action::Read(t.node(Place { name: $3, subscripts: &[], span: at($span) })) }
  ;

Place -> Place<'input>:
    Name                                    { Place { name: $1, subscripts: &[], span: at($span) } }
  | Name "[" Exprs "]"                      { Place { name: $1, subscripts: t.list($3), span: at($span) } }
  ;

Call -> &'input Call<'input>:
    Name "(" Exprs ")"                      { t.node(Call { name: $1, arguments: t.list($3), span: at($span) }) }
  | Name "(" ")"                            { t.node(Call { name: $1, arguments: &[], span: at($span) }) }
  ;

Exprs -> Vec<&'input Expr<'input>>:
    Exprs "," Expr                          { append($1, $3) }
  | Expr                                    { vec![$1] }
  ;

Expr -> &'input Expr<'input>:
    Form                                    { t.node(Expr::new($1, at($span))) }
  | "(" Expr ")"                            { $2 }
  ;

Form -> Form<'input>:
    Expr "&" Expr                           { Form::Binary($1, Operator::And, at($2), $3) }
  | Expr "|" Expr                           { Form::Binary($1, Operator::Or, at($2), $3) }
  | Expr "<" Expr                           { Form::Binary($1, Operator::Less, at($2), $3) }
  | Expr ">" Expr                           { Form::Binary($1, Operator::Greater, at($2), $3) }
  | Expr "<=" Expr                          { Form::Binary($1, Operator::LessEqual, at($2), $3) }
  | Expr ">=" Expr                          { Form::Binary($1, Operator::GreaterEqual, at($2), $3) }
  | Expr "==" Expr                          { Form::Binary($1, Operator::Equal, at($2), $3) }
  | Expr "<>" Expr                          { Form::Binary($1, Operator::NotEqual, at($2), $3) }
  | Expr "+" Expr                           { Form::Binary($1, Operator::Add, at($2), $3) }
  | Expr "-" Expr                           { Form::Binary($1, Operator::Subtract, at($2), $3) }
  | Expr "*" Expr                           { Form::Binary($1, Operator::Multiply, at($2), $3) }
  | Expr "/" Expr                           { Form::Binary($1, Operator::Divide, at($2), $3) }
  | "random" "(" Expr "," Expr ")"          { Form::Random($3, $5) }
  | Place                                   { Form::Place(t.node($1)) }
  | Call                                    { Form::Call($1) }
  | "INT"                                   { Form::Literal(Type::Int, t.text($1)) }
  | "FLOAT"                                 { Form::Literal(Type::Float, t.text($1)) }
  | "CHAR"                                  { Form::Literal(Type::Char, t.text($1)) }
  | "STRING"                                { Form::Literal(Type::String, t.text($1)) }
  | "True"                                  { Form::Literal(Type::Bool, t.text($1)) }
  | "False"                                 { Form::Literal(Type::Bool, t.text($1)) }
  ;

Name -> Name<'input>:
    "ID"                                    { t.name($1) }
  ;

%%

use super::ast::*;
use crate::syntax::{Name, Tree, append, at};
use tac_interp::Span;
