%grmtools{yacckind: Grmtools}

/* The C subset. The actions build the tree of ast.rs. A token may come from a macro, so its text
 * is asked of the builder `t`, and not of the source. */

%start Program
%parse-param t: &Builder<'input>

%epp ID "a name"
%epp INT "an integer"
%epp CHAR "a character"
%epp STRING "a string"
%epp COMPOUND "an assignment"

%nonassoc "THEN"
%nonassoc "else"
%right "=" "COMPOUND"
%right "?" ":"
%left "||"
%left "&&"
%left "|"
%left "^"
%left "&"
%left "==" "!="
%left "<" "<=" ">" ">="
%left "<<" ">>"
%left "+" "-"
%left "*" "/" "%"
%right "!" "~"
%left "++" "--"
%expect-unused "THEN"

%%

Program -> Vec<Item<'input>>:
    Program Declaration                     { append($1, Item::Globals($2)) }
  | Program Head Block                      { append($1, Item::Function($2, Some($3))) }
  | Program Head ";"                        { append($1, Item::Function($2, None)) }
  | Program ";"                             { $1 }
  |                                         { Vec::new() }
  ;

Head -> Head<'input>:
    "int" Name "(" Parameters ")"           { Head { is_void: false, name: $2, parameters: $4 } }
  | "void" Name "(" Parameters ")"          { Head { is_void: true, name: $2, parameters: $4 } }
  | Name "(" Parameters ")"                 { Head { is_void: false, name: $1, parameters: $3 } }
  ;

Parameters -> Option<&'input [Parameter<'input>]>:
    SomeParameters                          { Some(t.list($1)) }
  | "void"                                  { Some(&[]) }
  |                                         { None }
  ;

SomeParameters -> Vec<Parameter<'input>>:
    SomeParameters "," Parameter            { append($1, $3) }
  | Parameter                               { vec![$1] }
  ;

Parameter -> Parameter<'input>:
    "int" Name                              { Parameter { is_const: false, name: Ok($2) } }
  | "const" "int" Name                      { Parameter { is_const: true, name: Ok($3) } }
  | "int"                                   { Parameter { is_const: false, name: Err(at($span)) } }
  | "const" "int"                           { Parameter { is_const: true, name: Err(at($span)) } }
  ;

Declaration -> Declaration<'input>:
    "int" Declarators ";"                   { Declaration { is_const: false, declarators: t.list($2), span: at($span) } }
  | "const" "int" Declarators ";"           { Declaration { is_const: true, declarators: t.list($3), span: at($span) } }
  ;

Declarators -> Vec<Declarator<'input>>:
    Declarators "," Declarator              { append($1, $3) }
  | Declarator                              { vec![$1] }
  ;

Declarator -> Declarator<'input>:
    Name                                    { Declarator { name: $1, size: None, values: &[] } }
  | Name "=" Assign                         { Declarator { name: $1, size: None, values: t.list(vec![$3]) } }
  | Name "[" Maybe "]"                      { Declarator { name: $1, size: Some($3), values: &[] } }
  | Name "[" Maybe "]" "=" "{" Values "}"   { Declarator { name: $1, size: Some($3), values: t.list($7) } }
  ;

Values -> Vec<&'input Expr<'input>>:
    Arguments ","                           { $1 }
  | Arguments                               { $1 }
  ;

Block -> &'input Block<'input>:
    "{" Lines "}"                           { t.node(Block { statements: t.list($2), end: at($3) }) }
  ;

Lines -> Vec<Statement<'input>>:
    Lines Line                              { append($1, $2) }
  |                                         { Vec::new() }
  ;

Line -> Statement<'input>:
    Declaration                             { Statement { action: Action::Declare($1), span: at($span) } }
  | Statement                               { $1 }
  ;

SwitchLines -> Vec<Statement<'input>>:
    SwitchLines Line                        { append($1, $2) }
  | SwitchLines "case" Assign ":"           { append($1, Statement { action: Action::Label(Some($3)), span: at($2).to($3.span) }) }
  | SwitchLines "default" ":"               { append($1, Statement { action: Action::Label(None), span: at($2) }) }
  |                                         { Vec::new() }
  ;

Statement -> Statement<'input>:
    Action                                  { Statement { action: $1, span: at($span) } }
  ;

Action -> Action<'input>:
    Block                                   { Action::Block($1) }
  | Expr ";"                                { Action::Evaluate($1) }
  | ";"                                     { Action::Nothing }
  | "if" "(" Expr ")" Statement %prec "THEN"
                                            { Action::If($3, t.node($5), None) }
  | "if" "(" Expr ")" Statement "else" Statement
                                            { Action::If($3, t.node($5), Some(t.node($7))) }
  | "while" "(" Expr ")" Statement          { Action::Loop(t.node(Loop { start: None, test: Some($3), step: None, body: $5, tests_first: true })) }
  | "do" Statement "while" "(" Expr ")" ";" { Action::Loop(t.node(Loop { start: None, test: Some($5), step: None, body: $2, tests_first: false })) }
  | "for" "(" Start Maybe ";" Maybe ")" Statement
                                            { Action::Loop(t.node(Loop { start: $3, test: $4, step: $6, body: $8, tests_first: true })) }
  | "switch" "(" Expr ")" "{" SwitchLines "}"
                                            { Action::Switch($3, t.list($6)) }
  | "break" ";"                             { Action::Break }
  | "continue" ";"                          { Action::Continue }
  | "return" Maybe ";"                      { Action::Return($2) }
  ;

Start -> Option<Statement<'input>>:
    Declaration                             { Some(Statement { action: Action::Declare($1), span: at($span) }) }
  | Expr ";"                                { Some(Statement { action: Action::Evaluate($1), span: at($span) }) }
  | ";"                                     { None }
  ;

Maybe -> Option<&'input Expr<'input>>:
    Expr                                    { Some($1) }
  |                                         { None }
  ;

Arguments -> Vec<&'input Expr<'input>>:
    Arguments "," Assign                    { append($1, $3) }
  | Assign                                  { vec![$1] }
  ;

Expr -> &'input Expr<'input>:
    Expr "," Assign                         { t.expr(Form::Comma($1, $3), at($span)) }
  | Assign                                  { $1 }
  ;

Assign -> &'input Expr<'input>:
    Form                                    { t.expr($1, at($span)) }
  | "(" Expr ")"                            { $2 }
  ;

Form -> Form<'input>:
    Assign "=" Assign                       { Form::Assign($1, None, $3) }
  | Assign Compound Assign %prec "="        { Form::Assign($1, Some($2), $3) }
  | Assign "?" Expr ":" Assign              { Form::Choose($1, $3, $5) }
  | Assign "||" Assign                      { Form::Or($1, $3) }
  | Assign "&&" Assign                      { Form::And($1, $3) }
  | Assign "|" Assign                       { Form::Binary($1, BinaryOp::BitOr, $3) }
  | Assign "^" Assign                       { Form::Binary($1, BinaryOp::BitXor, $3) }
  | Assign "&" Assign                       { Form::Binary($1, BinaryOp::BitAnd, $3) }
  | Assign "==" Assign                      { Form::Compare($1, Relation::Equal, $3) }
  | Assign "!=" Assign                      { Form::Compare($1, Relation::NotEqual, $3) }
  | Assign "<" Assign                       { Form::Compare($1, Relation::Less, $3) }
  | Assign "<=" Assign                      { Form::Compare($1, Relation::LessEqual, $3) }
  | Assign ">" Assign                       { Form::Compare($1, Relation::Greater, $3) }
  | Assign ">=" Assign                      { Form::Compare($1, Relation::GreaterEqual, $3) }
  | Assign "<<" Assign                      { Form::Binary($1, BinaryOp::ShiftLeft, $3) }
  | Assign ">>" Assign                      { Form::Binary($1, BinaryOp::ShiftRight, $3) }
  | Assign "+" Assign                       { Form::Binary($1, BinaryOp::Add, $3) }
  | Assign "-" Assign                       { Form::Binary($1, BinaryOp::Subtract, $3) }
  | Assign "*" Assign                       { Form::Binary($1, BinaryOp::Multiply, $3) }
  | Assign "/" Assign                       { Form::Binary($1, BinaryOp::Divide, $3) }
  | Assign "%" Assign                       { Form::Binary($1, BinaryOp::Remainder, $3) }
  | "+" Assign %prec "!"                    { Form::Plus($2) }
  | "-" Assign %prec "!"                    { Form::negative($2) }
  | "~" Assign                              { Form::Unary(UnaryOp::Complement, $2) }
  | "!" Assign                              { Form::Not($2) }
  | "++" Assign %prec "!"                   { Form::Assign($2, Some(BinaryOp::Add), t.expr(Form::Int(1), at($1))) }
  | "--" Assign %prec "!"                   { Form::Assign($2, Some(BinaryOp::Subtract), t.expr(Form::Int(1), at($1))) }
  | Assign "++"                             { Form::Postfix($1, BinaryOp::Add) }
  | Assign "--"                             { Form::Postfix($1, BinaryOp::Subtract) }
  | Name                                    { Form::Variable(t.node($1), None) }
  | Name "[" Expr "]"                       { Form::Variable(t.node($1), Some($3)) }
  | Name "(" Arguments ")"                  { Form::Call(t.node($1), t.list($3)) }
  | Name "(" ")"                            { Form::Call(t.node($1), &[]) }
  | "INT"                                   { t.integer() }
  | "CHAR"                                  { t.character() }
  | Text                                    { t.string($1) }
  ;

Compound -> BinaryOp:
    "COMPOUND"                              { t.operator() }
  ;

Text -> Vec<u8>:
    Text "STRING"                           { t.more_text($1) }
  | "STRING"                                { t.more_text(Vec::new()) }
  ;

Name -> Name<'input>:
    "ID"                                    { t.name(at($1)) }
  ;

%%

use super::ast::*;
use super::builder::Builder;
use crate::syntax::{Name, append, at};
use tac_interp::{BinaryOp, Relation, UnaryOp};
