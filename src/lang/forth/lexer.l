%grmtools{allow_wholeline_comments}
// The tokens of Forth. Only blanks separate words, and the longest match wins.
// Any word may be redefined, so the reader has the last say on what each token is.
%%
[\x00-\x20]+                                ;

:                                           ":"
;                                           ";"
(?i-u)if                                    "if"
(?i-u)else                                  "else"
(?i-u)then|endif                            "then"
(?i-u)do                                    "do"
(?i-u)\?do                                  "?do"
(?i-u)loop                                  "loop"
(?i-u)\+loop                                "+loop"
(?i-u)begin                                 "begin"
(?i-u)until                                 "until"
(?i-u)again                                 "again"
(?i-u)while                                 "while"
(?i-u)repeat                                "repeat"
(?i-u)case                                  "case"
(?i-u)of                                    "of"
(?i-u)endof                                 "endof"
(?i-u)endcase                               "endcase"

[-+]?[0-9]+|(-?\#|\#-)[0-9]+|(-?\$|\$-)[0-9a-fA-F]+|(-?%|%-)[01]+|'[^\x00-\x20]'    "NUMBER"
[-+]?[0-9]+(\.[0-9]*|(\.[0-9]*)?[eE][-+]?[0-9]*)    "FRACTION"
[^\x00-\x20]+                               "WORD"
