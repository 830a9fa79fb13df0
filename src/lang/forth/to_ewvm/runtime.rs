//! The EWVM code of each primitive.
//!
//! In a template, `;` separates instructions, `<name>` is another template, and `@` makes a label
//! unique. `PUSHA name` calls a routine, which is then added to the program once.
//!
//! The lowest globals have fixed uses: 0 is the frame of a recursive word, 1 to 3 are scratch,
//! 4 is the return stack, 5 and 6 the line being read, and 7 and 8 the character being written.

/// Within this, every integer is exact, with room for small steps to go unchecked.
pub(super) const EXACT: i64 = 9_000_000_000_000_000;

pub(super) const TEMPLATES: &[(&str, &str)] = &[
    ("exact", "CHECK -9000000000000000,9000000000000000"),
    ("unsigned", "CHECK 0,9000000000000000"),
    ("neg", "PUSHI -1; MUL"),
    // A routine reads below fp unchecked, so this first makes sure that its arguments exist.
    ("two", "COPY 2; POP 2"),
    ("three", "COPY 3; POP 3"),
    ("+", "ADD; <exact>"),
    ("-", "SUB; <exact>"),
    ("*", "MUL; <exact>"),
    (
        "floormod",
        "DUP 1; NOT; JZ ok@; ERR \"division by zero\"; ok@:; STOREG 1; PUSHG 1; MOD; PUSHG 1; <+>; PUSHG 1; MOD",
    ),
    ("floordiv", "COPY 2; <floormod>; SWAP; POP 1; <->; PUSHG 1; FDIV"),
    ("&", "<two>; PUSHA bitand; CALL; POP 1"),
    ("|", "COPY 2; <&>; SUB; <+>"),
    ("^", "COPY 2; <&>; STOREG 1; PUSHG 1; SUB; SWAP; PUSHG 1; SUB; <+>"),
    ("weight", "PUSHI 64; <floormod>; PUSHI 2; SWAP; PUSHA power; CALL; POP 1"),
    ("<<", "<weight>; <*>"),
    (">>", "POP 1; PUSHI 2; <floordiv>"),
    (">>>", "SWAP; <unsigned>; SWAP; <weight>; STOREG 1; DUP 1; PUSHG 1; MOD; SUB; PUSHG 1; FDIV"),
    ("~", "<neg>; PUSHI 1; SUB"),
    ("abs", "DUP 1; PUSHI 0; INF; JZ abs@; <neg>; abs@:"),
    ("min", "COPY 2; SUP; JZ min@; SWAP; min@:; POP 1"),
    ("max", "COPY 2; INF; JZ max@; SWAP; max@:; POP 1"),
    ("power", "<two>; <unsigned>; PUSHA power; CALL; POP 1; <exact>"),
    ("muldiv", "STOREG 2; <*>; PUSHG 2; <floordiv>"),
    ("mulmod", "STOREG 2; <*>; PUSHG 2; <floormod>"),
    ("rot", "STOREG 1; SWAP; PUSHG 1; SWAP"),
    ("pick", "<unsigned>; STOREG 2; PUSHG 2; PUSHI 1; ADD; COPYN; PUSHG 2; POPN"),
    (
        "roll",
        "<pick>; PUSHSP; PUSHG 2; <~>; PADD; STOREG 3; roll@:; PUSHG 3; PUSHG 3; LOAD 1; STORE 0; PUSHG 3; PUSHI 1; PADD; \
         STOREG 3; PUSHG 2; PUSHI 1; SUB; DUP 1; STOREG 2; PUSHI 0; INF; JZ roll@; POP 1",
    ),
    // Addresses cannot be subtracted, so this counts up from the bottom until two are equal.
    (
        "depth",
        "PUSHSP; STOREG 1; PUSHI -1; depth@:; PUSHI 1; ADD; DUP 1; PUSHFP; SWAP; PUSHI 1; SUB; PADD; PUSHG 1; EQUAL; JZ depth@",
    ),
    // The return stack is a chain of blocks, so it takes only the memory that it uses.
    ("push_aux", "ALLOC 2; DUP 1; PUSHG 4; STORE 0; DUP 1; STOREG 4; SWAP; STORE 1"),
    ("pop_aux", "PUSHG 4; LOAD 1; PUSHG 4; LOAD 0; STOREG 4; POPST"),
    ("load_word", "<address>; PUSHGP; SWAP; LOADN"),
    ("load_byte", "<load_word>; CHECK 0,255"),
    ("store_word", "<address>; PUSHGP; SWAP; PADD; SWAP; STORE 0"),
    ("byte", "PUSHI 256; MOD; PUSHI 256; ADD; PUSHI 256; MOD"),
    ("store_byte", "SWAP; <byte>; SWAP; <store_word>"),
    ("fill_bytes", "<three>; <byte>; PUSHA fill; CALL; POP 3"),
    ("move_bytes", "<three>; <unsigned>; PUSHA move; CALL; POP 3"),
    ("write_byte", "<byte>; PUSHA emit; CALL; POP 1"),
    ("write_bytes", "<two>; <unsigned>; PUSHA type; CALL; POP 2"),
    (
        "write_padded",
        "SWAP; DUP 1; STOREG 1; STRI; STRLEN; SUB; pad@:; DUP 1; PUSHI 0; SUP; JZ padded@; PUSHI 32; WRITECHR; PUSHI 1; SUB; \
         JUMP pad@; padded@:; POP 1; PUSHG 1; WRITEI",
    ),
    ("write_unsigned", "SWAP; <unsigned>; SWAP; <write_padded>"),
    ("read_byte", "PUSHI 0; PUSHA key; CALL"),
];

/// Each leaves any result in the place of its first argument.
pub(super) const ROUTINES: &[(&str, &str)] = &[
    // Halves both operands until one is 0 or -1. The locals are the result and the bit's weight.
    (
        "bitand",
        "PUSHI 0; PUSHI 1; andnext:; PUSHL -2; JZ andend; PUSHL -1; JZ andend; PUSHL -2; PUSHI 1; ADD; JZ andright; \
         PUSHL -1; PUSHI 1; ADD; JZ andleft; PUSHL -2; PUSHI 2; MOD; DUP 1; MUL; PUSHL -1; PUSHI 2; MOD; DUP 1; MUL; \
         COPY 2; MUL; PUSHL 1; MUL; PUSHL 0; ADD; STOREL 0; PUSHL -1; SWAP; SUB; PUSHI 2; FDIV; STOREL -1; \
         PUSHL -2; SWAP; SUB; PUSHI 2; FDIV; STOREL -2; PUSHI 2; MUL; JUMP andnext; \
         andright:; PUSHL -1; STOREL -2; andleft:; PUSHL -2; PUSHL 1; MUL; PUSHL 0; ADD; STOREL 0; \
         andend:; POP 1; STOREL -2; RETURN",
    ),
    (
        "power",
        "PUSHI 1; powernext:; PUSHL -1; JZ powerend; PUSHL -2; MUL; PUSHL -1; PUSHI 1; SUB; STOREL -1; JUMP powernext; \
         powerend:; STOREL -2; RETURN",
    ),
    (
        "fill",
        "PUSHL -2; JZ fillend; PUSHL -1; PUSHL -3; <store_word>; PUSHL -3; PUSHI 1; ADD; STOREL -3; \
         PUSHL -2; PUSHI 1; SUB; STOREL -2; JUMP fill; fillend:; RETURN",
    ),
    // All the slots go to the stack and back, which is safe on overlap.
    (
        "move",
        "PUSHI 0; moveup:; PUSHL 0; PUSHL -1; INF; JZ movedown; PUSHL -3; PUSHL 0; ADD; <load_word>; \
         PUSHL 0; PUSHI 1; ADD; STOREL 0; JUMP moveup; \
         movedown:; PUSHL 0; JZ moveend; PUSHL 0; PUSHI 1; SUB; STOREL 0; PUSHL -2; PUSHL 0; ADD; <store_word>; JUMP movedown; \
         moveend:; POP 1; RETURN",
    ),
    (
        "type",
        "PUSHL -1; JZ typeend; PUSHL -2; <load_byte>; PUSHA emit; CALL; POP 1; PUSHL -2; PUSHI 1; ADD; STOREL -2; \
         PUSHL -1; PUSHI 1; SUB; STOREL -1; JUMP type; typeend:; RETURN",
    ),
    // The machine writes characters, so bytes are gathered as UTF-8: global 7 counts those missing.
    (
        "emit",
        "PUSHG 7; JZ emitfirst; PUSHG 8; PUSHI 64; MUL; PUSHL -1; CHECK 128,191; PUSHI 128; SUB; ADD; STOREG 8; \
         PUSHG 7; PUSHI 1; SUB; DUP 1; STOREG 7; JZ emitwhole; RETURN; \
         emitwhole:; PUSHG 8; PUSHI 65535; SUP; JZ emitunit; PUSHG 8; PUSHI 1024; DIV; PUSHI 55232; ADD; WRITECHR; \
         PUSHG 8; PUSHI 1024; MOD; PUSHI 56320; ADD; STOREG 8; emitunit:; PUSHG 8; WRITECHR; RETURN; \
         emitfirst:; PUSHL -1; PUSHI 127; SUP; JZ emitplain; PUSHL -1; CHECK 194,244; PUSHI 224; SUPEQ; \
         PUSHL -1; PUSHI 240; SUPEQ; ADD; PUSHI 1; ADD; STOREG 7; \
         PUSHL -1; PUSHL -1; PUSHI 224; INF; PUSHI 16; MUL; PUSHI 16; ADD; MOD; STOREG 8; RETURN; \
         emitplain:; PUSHL -1; WRITECHR; RETURN",
    ),
    // Global 6 is the position in the line, from 1. A line of 100 units may have been cut.
    (
        "key",
        "PUSHG 6; NOT; JZ keynext; READ; DUP 1; STOREG 5; STRLEN; CHECK 0,99; POP 1; PUSHI 1; STOREG 6; \
         keynext:; PUSHG 6; PUSHG 5; STRLEN; INFEQ; JZ keyend; PUSHG 5; PUSHG 6; PUSHI 1; SUB; CHARAT; CHECK 0,127; STOREL -1; \
         PUSHG 6; PUSHI 1; ADD; STOREG 6; RETURN; keyend:; PUSHI 0; STOREG 6; PUSHI 10; STOREL -1; RETURN",
    ),
];
