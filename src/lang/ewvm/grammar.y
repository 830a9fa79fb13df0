%grmtools{yacckind: Grmtools}

/* EWVM assembly. The actions add to the program, in assembler.rs. */

%start Program
%parse-param t: Shared<'_, Assembler<'_>>

%%

Program -> ():
    Program Item                            { }
  |                                         { }
  ;

Item -> ():
    "LABEL"                                 { t.get().label(at($1)) }
  | "BARE"                                  { t.get().bare(at($1)) }
  | "WITH_INTEGER"                          { t.get().with_number(at($1)) }
  | "WITH_REAL"                             { t.get().with_number(at($1)) }
  | "WITH_RANGE"                            { t.get().with_range(at($1)) }
  | "WITH_STRING"                           { t.get().with_string(at($1)) }
  | "WITH_LABEL"                            { t.get().with_label(at($1)) }
  ;

%%

use super::assembler::Assembler;
use crate::syntax::{Shared, at};
