//! Makes up listings from bytes. Most pass the checker, so the time goes to the machine.

/// The shapes of some listings. In an instruction, a capital stands for one of its `choices`, and
/// `L` for a line of the same procedure.
pub struct Shapes {
    /// The declarations of the main program, then those of each procedure, each inside the last.
    declarations: &'static [&'static str],
    instructions: &'static [&'static str],
}

const HEADERS: &str = "prog p|prog p, wrap 32|prog p, wrap 64";

const SCALARS: &str = "V := I|V := I O I|V := I O I|V := - I|V := I R I|_c := I R I;V := - _c|V := v[I]|v[I] := I\
    |x := F O2 F|V := real2int F|goto L|if I R I goto L|if a != K goto L|if a == K goto L\
    |ifFalse F R F goto L|write I|write F|read V|unset b|check_set(b)|push(I)|V := pop()\
    |param_val I;param_ref V;call f|param_val I;param_ref v[I];V := call f|return I|c := not c\
    |_p := alloc(2)|_p[I] := I|V := _p[I]|free(_p)|_p := &V|V := *_p|_m := F|_m := I|write _m";

/// These seldom fail, so that a run gets somewhere.
const SAFE: &str = "write V|write V;write x|V := V + K|V := V O3 I|V := I;V := V % 3;V := v[K2];v[K2] := V|V := I O4 D\
    |if V < K goto L|V := V + 1;if V < 7 goto L|V := min(I, I)|V := max(I, I)|V := abs(I)|V := ~ I|c := I and I|write c\
    |check_range(V, 8)|x := widen(I)|write_byte(I)|V := read_byte()|push(I);push_aux(I);V := pop_aux()|V := depth()\
    |V := pick(K2)|reserve_bytes(12);store_word(K2, I)|V := load_byte(I)|V := load_word(K2)|store_byte(I, I)\
    |s[I] := F|s[I] := I|write s[I]|_m := s[I]|unset _m|_m := _m O2 F|if _m R F goto L";

/// Records, nested procedures, and pointers to anywhere.
const POINTERS: &str = "q[K2] := I|q[K2] := F|x := q[K2] as float|V := q[I]|q[0] := _p;V := q[0]|q[1] := I;_p := q[1] as pointer\
    |_p := &v[K2]|_p := &q|_p := &_p[I]|*_p := I|V := _p[K]|_p[K] := I|_q := _p|copy(_p, _q, K2)|copy(_q, _p, V)|w := v|v := w|unset v\
    |if _p == _q goto L|param_val I;param_ref _p[K];call f|param_val v;param_ref q;w := call h\
    |param_val w;param_ref V;call h|param_val I;param_val I;param_ref V;V := call f;param_ref V;call f|G";

pub const SIMPLE: Shapes = Shapes {
    declarations: &[
        "integer a|integer b|float x|bool c|array_integer v,3",
        "proc f|val_integer n|ref_integer r|integer a|float y",
    ],
    instructions: &[SCALARS],
};

const NESTED: &[&str] = &[
    "integer a|integer b|float x|bool c|array_integer v,3|array_integer w,3|record q,3\
     |proc h|val_array_integer u,3|ref_record t,2|u[0] := t[1]|t[0] := u[2]|return u|endproc",
    "proc f|val_integer n|ref_integer r|integer a|float y|array_integer w,3",
    "proc g|integer b",
];

/// With no pointer, native code trusts every reference.
pub const TAME: Shapes = Shapes { declarations: NESTED, instructions: &[SAFE, SAFE, CALLS] };
pub const WILD: Shapes =
    Shapes { declarations: NESTED, instructions: &[SAFE, SCALARS, POINTERS, CALLS] };

/// Short loops, whose counters are indexes, and so many ways into a part and out of it.
pub const LOOPS: Shapes =
    Shapes { declarations: NESTED, instructions: &[SAFE, COUNTED, COUNTED, CALLS] };

const COUNTED: &str = "b := b + 1;if b < 9 goto L|a := a + 1;if a < 5 goto L|_t1 := _t1 + 1;if _t1 != 3 goto L\
    |_t2 := _t2 - 1;ifFalse _t2 < -3 goto L|x := x + 1.5;if x < 9.0 goto L|V := K2|if V R K2 goto L|v[V] := I|V := V & 1;write v[V]\
    |b := b + 1;if b > 20 goto L;param_val I;param_ref V;x := call f|return F|V := V * D|V := V O4 D";

const CALLS: &str = "G|G|if a > 1 goto L;a := a + 1;param_val I;param_ref V;V := call f|return I|V := I O I\
    |param_val I;param_ref w[K2];call f|param_val v;param_ref q;w := call h;write w[0]";

fn choices(letter: &str, depth: usize) -> Option<&'static str> {
    Some(match letter {
        "V" if depth > 0 => "a b n r _t1 _t2",
        "V" => "a b _t1 _t2",
        "I" if depth > 0 => "a b n r _t1 _t2 0 1 2 -1",
        "I" => "a b _t1 _t2 0 1 2 7 -1 2147483647 9223372036854775807 -9223372036854775808",
        "K" => "0 1 2 3 5 -1",
        "K2" => "0 1 2",
        "D" => "1 2 3 8 10 -1 -4 4294967296",
        "F" => "x x a 0.0 -0.0 1.5 NaN 1e300 _m",
        "G" if depth > 0 => "call~g",
        "G" => "writeln",
        "O" => "+ + - * / % floordiv floormod | ^ << >> >>>",
        "O2" => "+ - * /",
        "O3" => "+ - * & ^",
        "O4" => "/ % floordiv floormod",
        "R" => "== != < <= > >=",
        _ => return None,
    })
}

fn pick<'a>(items: impl Iterator<Item = &'a str>, bytes: &mut &[u8]) -> &'a str {
    let items: Vec<_> = items.collect();
    items[usize::from(bytes.split_off_first().copied().unwrap_or(0)) % items.len()]
}

impl Shapes {
    pub fn listing(&self, mut bytes: &[u8]) -> String {
        let mut lines = vec![pick(HEADERS.split('|'), &mut bytes).to_owned()];
        lines.extend(self.declarations.iter().flat_map(|each| each.split('|')).map(String::from));
        for depth in (0..self.declarations.len()).rev() {
            let own;
            (own, bytes) =
                bytes.split_at(if depth == 0 { bytes.len() } else { bytes.len() / (depth + 2) });
            self.body(&mut lines, own, depth);
        }
        lines.join("\n")
    }

    fn body(&self, lines: &mut Vec<String>, mut bytes: &[u8], depth: usize) {
        const ENDS: [char; 7] = [' ', '[', ']', '(', ')', '&', ','];
        let (mut starts, first) = (Vec::new(), lines.len());
        while !bytes.is_empty() {
            starts.push((lines.len() + 1).to_string());
            for line in pick(self.instructions.iter().flat_map(|each| each.split('|')), &mut bytes)
                .split(';')
            {
                let words = line.split_inclusive(ENDS).map(|piece| {
                    let word = piece.trim_end_matches(ENDS);
                    match choices(word, depth) {
                        Some(all) => piece.replacen(
                            word,
                            &pick(all.split(' '), &mut bytes).replace('~', " "),
                            1,
                        ),
                        None if word == "L" => {
                            format!("L{}", bytes.split_off_first().unwrap_or(&0))
                        }
                        None => piece.into(),
                    }
                });
                lines.push(words.collect());
            }
        }
        starts.push((lines.len() + 1).to_string());
        for line in &mut lines[first..] {
            if let Some((jump, choice)) = line.split_once('L') {
                *line = format!("{jump}{}", starts[choice.parse().unwrap_or(0) % starts.len()]);
            }
        }
        lines.push(if depth > 0 { "endproc" } else { "halt" }.into());
    }
}
