//! Random Tiny programs that end. Some meet an unset value, a bad index or a freed object.

use crate::common::pick;
use fastrand::Rng;

const DECLARATIONS: &str = "
    type struct { int n, real r, int[2] v, ^node next } node;
    type struct { real n, real r, real[2] v, ^node next } wide;
    int a; int b; int lazy; real x; bool f; string s; int[3] v; real[3] u; node m; node[2] ms; wide w; ^node p; ^node q";

const START: &str = r#"@ a = 1; @ b = -7; @ x = 2.5; @ f = true; @ s = "b"; @ v[0] = v[1] = v[2] = 4; @ u = v;
    new p; @ q = p; @ m.n = 3; @ m.r = 1; @ m.v[0] = m.v[1] = 6; @ m.next = p; @ p^ = ms[0] = ms[1] = m; @ w = m"#;

struct Generator {
    random: Rng,
    /// How many procedures there are so far, and whether this is inside one.
    procedures: usize,
    is_inside: bool,
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), procedures: 0, is_inside: true };
    let mut text = format!("{{ {DECLARATIONS}");
    for number in 0..3 {
        generator.procedures = number + 1;
        let (inner, body) = (generator.statements(1), generator.statements(2));
        text += &format!(
            ";\nproc p{number}(int fuel, int & ref, real val, wide copy, node & alias) {{ int own; proc inner() {{ {inner} }} &&
             @ own = fuel; {body}; call inner(); write copy.v[1] + val + own }}"
        );
    }
    generator.is_inside = false;
    text + &format!(
        "\n&& {START};\n{}; write w.n; write u[1] }}",
        [0; 3].map(|_| generator.statements(2)).join(";\n")
    )
}

impl Generator {
    fn index(&mut self, length: u8) -> String {
        match self.random.u8(..40) {
            0 => self.int(1),
            1..10 => format!("({} % {length} + {length}) % {length}", self.int(1)),
            _ => self.random.u8(..length).to_string(),
        }
    }

    fn node(&mut self) -> String {
        match self.random.u8(..5) {
            0 => format!("ms[{}]", self.index(2)),
            1 if self.is_inside => "alias".into(),
            _ => pick(&mut self.random, "m m p^ q^ m.next^").into(),
        }
    }

    fn int_place(&mut self) -> String {
        match self.random.u8(..100) {
            0 => "lazy".into(),
            1..15 => format!("v[{}]", self.index(3)),
            15..25 => format!("{}.n", self.node()),
            25..30 => format!("{}.v[{}]", self.node(), self.index(2)),
            30..60 if self.is_inside => pick(&mut self.random, "ref own").into(),
            _ => pick(&mut self.random, "a b").into(),
        }
    }

    fn int(&mut self, size: u32) -> String {
        match self.random.u8(..if size == 0 { 2 } else { 8 }) {
            0 => pick(&mut self.random, "1 2 3 -5 7 2147483647 -2147483648").into(),
            1 | 2 => self.int_place(),
            3 => format!("({} = {})", self.int_place(), self.int(size - 1)),
            4 => format!("(- {})", self.int(size - 1)),
            _ => format!(
                "({} {} {})",
                self.int(size - 1),
                pick(&mut self.random, "+ + + - - - * * / %"),
                self.int(size - 1)
            ),
        }
    }

    fn real(&mut self) -> String {
        let place = pick(&mut self.random, "x u[0] u[2] w.n w.v[1] m.r p^.r 0.5 -1.5e10");
        if self.random.bool() {
            place.into()
        } else {
            format!("({place} {} {})", pick(&mut self.random, "+ - * /"), self.int(1))
        }
    }

    fn test(&mut self, size: u32) -> String {
        let relation = pick(&mut self.random, "< <= > >= == !=");
        match self.random.u8(..if size == 0 { 5 } else { 8 }) {
            0 => pick(&mut self.random, "f (p==q) (m.next!=null) (s<\"ba\") (f>false)").into(),
            1 => format!("({} {relation} {})", self.int(1), self.real()),
            2..5 => format!("({} {relation} {})", self.int(1), self.int(1)),
            5 => format!("(not {})", self.test(0)),
            _ => {
                format!("({} {} {})", self.test(0), pick(&mut self.random, "and or"), self.test(0))
            }
        }
    }

    fn statements(&mut self, size: u32) -> String {
        (0..self.random.u8(1..5)).map(|_| self.statement(size)).collect::<Vec<_>>().join(";\n")
    }

    fn statement(&mut self, size: u32) -> String {
        match self.random.u8(..if size == 0 { 13 } else { 18 }) {
            0..3 => format!("@ {} = {}", self.int_place(), self.int(2)),
            3 => format!(
                "@ {} = {}",
                pick(&mut self.random, "x u[1] m.r"),
                if self.random.bool() { self.real() } else { self.int(1) }
            ),
            4 => format!(
                "@ {} = {}",
                if self.random.bool() { self.node() } else { "w".into() },
                self.node()
            ),
            5 => format!("@ f = {}", self.test(1)),
            6 if self.random.u8(..6) == 0 => "delete q".into(),
            6 => self
                .random
                .choice([
                    "new q; @ q^ = m",
                    "@ u = v",
                    "@ q = p",
                    "@ m.next = q",
                    "@ s = \"c\\n\"",
                    "@ q^",
                ])
                .unwrap()
                .into(),
            7 => format!("write {}; write {}; write s", self.real(), self.test(1)),
            8 | 9 => {
                let (test, fuel) =
                    if self.is_inside { ("fuel > 0", "fuel - 1") } else { ("true", "2") };
                let callee = self.random.usize(..self.procedures);
                format!(
                    "if {test} {{ call p{callee}({fuel}, {}, {}, {}, {}) }}",
                    self.int_place(),
                    self.int(1),
                    self.node(),
                    self.node()
                )
            }
            10..13 => format!("write {}; nl", self.int(2)),
            13 | 14 => format!(
                "if {} {{ {} }} else {{ {} }}",
                self.test(1),
                self.statements(size - 1),
                self.statements(size - 1)
            ),
            15 => format!(
                "{{ int a && if {} or (b != 7) {{ @ a = b }}; {} }}",
                self.test(0),
                self.statements(size - 1)
            ),
            _ => format!(
                "{{ int i && @ i = 0; while (i < 2) and {} {{ @ i = i + 1; {} }} }}",
                self.test(0),
                self.statements(size - 1)
            ),
        }
    }
}
