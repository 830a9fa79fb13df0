//! Listings that mostly pass the checker, so that the time goes to the machine and the optimiser.

#![no_main]

mod properties;

use bleeding_fox::Source;

const HEADERS: &str = "prog p|prog p, wrap 32|prog p, wrap 64";
const GLOBALS: &str = "integer a|integer b|float x|bool c|array_integer v,3";
const LOCALS: &str = "proc f|val_integer n|ref_integer r|integer a|float y";

/// A capital stands for one of its [`choices`], and `L` for a line of the same procedure.
const INSTRUCTIONS: &str = "V := I|V := I O I|V := I O I|V := - I|V := I R I|_c := I R I;V := - _c|V := v[I]|v[I] := I\
    |x := F O2 F|V := real2int F|goto L|if I R I goto L|if a != K goto L|if a == K goto L\
    |ifFalse F R F goto L|write I|write F|read V|unset b|check_set(b)|push(I)|V := pop()\
    |param_val I;param_ref V;call f|param_val I;param_ref v[I];V := call f|return I|c := not c\
    |_p := alloc(2)|_p[I] := I|V := _p[I]|free(_p)|_p := &V|V := *_p|_m := F|_m := I|write _m";

fn choices(letter: &str, is_inside: bool) -> Option<&'static str> {
    Some(match letter {
        "V" if is_inside => "a b n r _t1 _t2",
        "V" => "a b _t1 _t2",
        "I" if is_inside => "a b n r _t1 _t2 0 1 2 -1",
        "I" => "a b _t1 _t2 0 1 2 7 -1 2147483647 9223372036854775807",
        "K" => "0 1 2 3 5 -1",
        "F" => "x x a 0.0 -0.0 1.5 NaN 1e300 _m",
        "O" => "+ + - * / % floordiv floormod | ^ << >> >>>",
        "O2" => "+ - * /",
        "R" => "== != < <= > >=",
        _ => return None,
    })
}

fn pick<'a>(items: impl Iterator<Item = &'a str>, bytes: &mut &[u8]) -> &'a str {
    let items: Vec<_> = items.collect();
    items[usize::from(bytes.split_off_first().copied().unwrap_or(0)) % items.len()]
}

fn body(lines: &mut Vec<String>, mut bytes: &[u8], is_inside: bool) {
    let mut starts = Vec::new();
    let first = lines.len();
    while !bytes.is_empty() {
        starts.push((lines.len() + 1).to_string());
        for line in pick(INSTRUCTIONS.split('|'), &mut bytes).split(';') {
            let words = line.split_inclusive([' ', '[', ']', '(', ')', '&']).map(|piece| {
                let word = piece.trim_end_matches([' ', '[', ']', '(', ')']);
                match choices(word, is_inside) {
                    Some(all) => piece.replacen(word, pick(all.split(' '), &mut bytes), 1),
                    None if word == "L" => format!("L{}", bytes.split_off_first().unwrap_or(&0)),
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
    lines.push(if is_inside { "endproc" } else { "halt" }.into());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes;
    let mut lines = vec![pick(HEADERS.split('|'), &mut bytes).to_owned()];
    lines.extend(GLOBALS.split('|').chain(LOCALS.split('|')).map(String::from));
    let (inside, outside) = bytes.split_at(bytes.len() / 3);
    body(&mut lines, inside, true);
    body(&mut lines, outside, false);
    let text = lines.join("\n");
    if std::env::var_os("SHOW").is_some() {
        println!("{text}");
    }
    properties::check(&Source::new("p.tac", text));
});
