//! Random Forth programs that end and never underflow. Some words have no fixed stack effect.

use super::pick;
use fastrand::Rng;

/// Each is how many items it takes, how many it gives, and its text.
const PHRASES: &[(i32, i32, &str)] = &[
    (0, 1, "0"),
    (0, 1, "1"),
    (0, 1, "-7"),
    (0, 1, "12"),
    (0, 1, "v @"),
    (0, 1, "x"),
    (0, 1, "depth"),
    (1, 0, "."),
    (1, 0, "drop"),
    (1, 0, "v !"),
    (1, 0, "v +!"),
    (1, 0, "to x"),
    (1, 0, "4 .r"),
    (1, 1, "negate"),
    (1, 1, "0="),
    (1, 1, "0<"),
    (1, 1, "abs"),
    (1, 1, "2/"),
    (1, 1, "invert"),
    (1, 1, "1+"),
    (1, 1, "5 mod"),
    (1, 1, "-3 /"),
    (1, 1, "3 *"),
    (1, 1, "3 and cells a + @"),
    (1, 2, "dup"),
    (1, 2, "4 /mod"),
    (1, 1, "?dup if 1+ else 9 then"),
    (1, 1, "?dup 0= if 5 then"),
    (1, 0, "?dup if . then"),
    (1, 1, "5 mod begin ?dup while dup . 1- repeat 2"),
    (2, 0, "3 and cells a + !"),
    (2, 1, "+"),
    (2, 1, "-"),
    (2, 1, "<"),
    (2, 1, "= 0="),
    (2, 1, "max"),
    (2, 1, "and"),
    (2, 1, "or"),
    (2, 1, "xor"),
    (2, 1, "u<"),
    (2, 1, "nip"),
    (2, 2, "swap"),
    (2, 2, ">r 1+ r>"),
    (2, 3, "over"),
    (2, 3, "tuck"),
    (2, 4, "2dup"),
    (3, 1, "within"),
    (3, 3, "rot"),
    (3, 3, "-rot"),
    (3, 4, "2 pick"),
    (4, 4, "2swap"),
    (4, 4, "x 3 and roll"),
    (4, 5, "x 3 and pick"),
    (0, 0, ".s cr"),
    (0, 3, "3 0 do i loop"),
    (3, 0, "3 0 do . loop"),
];

struct Generator {
    random: Rng,
    /// What each word so far takes and gives.
    words: Vec<(i32, i32)>,
    /// Of the word being made: what it gives, and whether it has the local `n`.
    gives: i32,
    has_local: bool,
    loops: usize,
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        words: Vec::new(),
        gives: 0,
        has_local: false,
        loops: 0,
    };
    let mut text = "variable v  5 value x  create a 1 , 2 , 3 , 4 ,\n".to_owned();
    for number in 0..5 {
        let (takes, gives) = (generator.random.i32(0..4), generator.random.i32(0..4));
        (generator.gives, generator.has_local) = (gives, takes > 0 && generator.random.bool());
        let local = if generator.has_local { "dup { n }" } else { "" };
        text += &format!(": w{number} {local} {} ;\n", generator.body(takes, gives, 3));
        generator.words.push((takes, gives));
    }
    // A recursion with a fixed effect, and one without.
    text += ": sum dup 0> if dup 1- recurse + then ;  : spread dup 0> if dup 1- recurse then ;\n";
    let calls: String =
        (0..5).map(|number| format!("3 1 4 1 w{number} 3 sum 2 spread .s cr\n")).collect();
    text + &calls
}

impl Generator {
    /// Code that starts with `depth` items and ends with `wanted`.
    fn body(&mut self, mut depth: i32, wanted: i32, nesting: u32) -> String {
        let mut text = String::new();
        for _ in 0..self.random.u8(1..7) {
            let (takes, gives, phrase) = self.phrase(depth, nesting);
            if takes <= depth {
                (depth, text) = (depth - takes + gives, text + &phrase + " ");
            }
        }
        let filler = if depth > wanted { "v +! " } else { "2 " };
        text + &filler.repeat(depth.abs_diff(wanted) as usize)
    }

    fn phrase(&mut self, depth: i32, nesting: u32) -> (i32, i32, String) {
        let (inner, after) = (nesting.saturating_sub(1), self.random.i32(0..4));
        match self.random.u8(..if nesting == 0 { 14 } else { 21 }) {
            0 if self.has_local => {
                (1, 1, pick(&mut self.random, "n_+ n_swap_to_n").replace('_', " "))
            }
            1 if self.loops > 0 => {
                (0, 1, if self.loops > 1 { pick(&mut self.random, "i j") } else { "i" }.into())
            }
            2 | 3 if !self.words.is_empty() => {
                let number = self.random.usize(..self.words.len());
                (self.words[number].0, self.words[number].1, format!("w{number}"))
            }
            14 if depth > 0 => (
                depth,
                after,
                format!(
                    "if {} else {} then",
                    self.body(depth - 1, after, inner),
                    self.body(depth - 1, after, inner)
                ),
            ),
            15 if depth > 0 => {
                (1, 0, format!("3 > if {} then", self.body(depth - 1, depth - 1, inner)))
            }
            16 if depth > 0 => (
                1,
                0,
                format!(
                    "2 = if {} {} exit then",
                    self.body(depth - 1, self.gives, 0),
                    "unloop ".repeat(self.loops)
                ),
            ),
            17 if depth > 0 => {
                let [a, b, other] =
                    [depth - 1, depth - 1, depth].map(|start| self.body(start, after, inner));
                (
                    depth,
                    after,
                    format!("3 mod case 0 of {a} endof 1 of {b} endof {other} 0 endcase"),
                )
            }
            18 => {
                let (a, b) = (self.body(depth, depth, 0), self.body(depth, depth, 0));
                let shape = if self.random.bool() {
                    format!("{a} k0 1+ to k0 k0 1 > until")
                } else {
                    format!("{a} k0 2 < while {b} k0 1+ to k0 repeat")
                };
                (0, 0, format!("0 {{ k0 }} begin {shape}"))
            }
            19 | 20 => {
                let (start, end) = self
                    .random
                    .choice([
                        ("3 0 do", "loop"),
                        ("1 1 ?do", "loop"),
                        ("5 0 do", "2 +loop"),
                        ("0 4 do", "-2 +loop"),
                        ("4 0 do", "i 1+ +loop"),
                    ])
                    .unwrap();
                self.loops += 1;
                let (a, b) = (self.body(depth, depth, inner), self.body(depth, depth, 0));
                self.loops -= 1;
                (
                    0,
                    0,
                    format!(
                        "{start} {a} {} {b} {end}",
                        if self.random.bool() { "i 2 = if leave then" } else { "" }
                    ),
                )
            }
            _ => self
                .random
                .choice(PHRASES)
                .map(|&(takes, gives, text)| (takes, gives, text.into()))
                .unwrap(),
        }
    }
}
