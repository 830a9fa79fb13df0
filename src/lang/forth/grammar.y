%grmtools{yacckind: Grmtools}

/* Forth's control structures. The reader has looked every word up, so that a WORD here is one
 * operation, which `t.word()` hands over. */

%start Program
%parse-param t: &Builder<'input>

%%

Program -> Vec<Node<'input>>:
    Program Item                            { append($1, $2) }
  | Program ":" Body ";"                    { t.define($1, $3, at($4)) }
  |                                         { Vec::new() }
  ;

Body -> Vec<Node<'input>>:
    Body Item                               { append($1, $2) }
  |                                         { Vec::new() }
  ;

Item -> Node<'input>:
    "WORD"                                  { t.word() }
  | "if" Body "then"                        { t.structure(Shape::If, $2, Vec::new(), $1, $3) }
  | "if" Body "else" Body "then"            { t.structure(Shape::If, $2, $4, $1, $5) }
  | "do" Body "loop"                        { t.structure(Shape::Do { skips: false, steps: false }, $2, Vec::new(), $1, $3) }
  | "do" Body "+loop"                       { t.structure(Shape::Do { skips: false, steps: true }, $2, Vec::new(), $1, $3) }
  | "?do" Body "loop"                       { t.structure(Shape::Do { skips: true, steps: false }, $2, Vec::new(), $1, $3) }
  | "?do" Body "+loop"                      { t.structure(Shape::Do { skips: true, steps: true }, $2, Vec::new(), $1, $3) }
  | "begin" Body "until"                    { t.structure(Shape::Until, $2, Vec::new(), $1, $3) }
  | "begin" Body "again"                    { t.structure(Shape::Again, $2, Vec::new(), $1, $3) }
  | "begin" Body "while" Body "repeat"      { t.structure(Shape::While, $2, $4, $3, $5) }
  | "case" Cases "endcase"                  { t.case($2, at($3)) }
  ;

Cases -> Cases<'input>:
    Cases "of" Body "endof"                 { $1.with_branch(at($2), $3) }
  | Cases Item                              { $1.with_word($2) }
  |                                         { Cases::default() }
  ;

%%

use super::ast::{Builder, Cases, Node, Shape};
use crate::syntax::{append, at};
