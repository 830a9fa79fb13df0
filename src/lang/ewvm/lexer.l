%grmtools{allow_wholeline_comments}
// The tokens of EWVM assembly. Blanks between a mnemonic and its operand are optional, and a label
// may look like anything, so each instruction is one token. The longest match wins.
%%
[ \t\r\n]+                                  ;
\/\/[^\n]*                                  ;

[A-Za-z0-9]+:                               "LABEL"
(?i-u)(push(i|n|g|l|st)|load|store[lg]?|dup|copy|pop|alloc)[ \t\r\n]*[-+]?[0-9]+    "WITH_INTEGER"
(?i-u)pushf[ \t\r\n]*[-+]?[0-9]+(\.[0-9]+|e[-+]?[0-9]+)?    "WITH_REAL"
(?i-u:pushs|err)[ \t\r\n]*"[^"]*"           "WITH_STRING"
(?i-u)(jump|jz|pusha)[ \t\r\n]*[a-z0-9]+    "WITH_LABEL"
(?i-u)check[ \t\r\n]*[-+]?[0-9]+[ \t\r\n]*,[ \t\r\n]*[-+]?[0-9]+    "WITH_RANGE"
(?i-u)f?(add|sub|mul|div|inf|infeq|sup|supeq)|mod|not|and|or|equal|fcos|fsin|itof|ftoi|ato[if]|str[if]|concat|strlen|chrcode|charat|push[gfs]p|padd|(load|store|dup|copy|pop|alloc)n|swap|popst|free|write(i|f|s|chr|ln)|read|call|return|start|stop|nop    "BARE"

.                                           "UNKNOWN"
