//! Random C programs that end, and whose meaning C itself defines, given gcc's order of arguments.

use super::pick;
use fastrand::Rng;

const FUNCTIONS: usize = 4;

struct Generator {
    random: Rng,
    function: usize,
    loops: usize,
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), function: 0, loops: 0 };
    let mut text =
        "#define TWICE(x) ((x) * 2)\nint g = 3, G, max = -7, w[4] = {1, 2};\n".to_owned();
    text += "int show(int n) { printf(\"<%d>\", n); return n; }\nint pair(int a, int b) { return a - b; }\n";
    for function in 0..FUNCTIONS {
        generator.function = function;
        let (body, result) = (generator.block(3, false, false), generator.pure(2));
        text += &format!(
            "int f{function}(int fuel, int a) {{\n int t = a, v[4] = {{a}}; if (fuel <= 0) return a;\n {body}\n return {result};\n}}\n"
        );
    }
    text + "int main() { int r = f0(3, 5); printf(\"%d %d %d %d\\n\", r, g, G, w[1]); return 0; }\n"
}

impl Generator {
    fn place(&mut self) -> String {
        match self.random.u8(..4) {
            0 => format!("{}[({}) & 3]", pick(&mut self.random, "v w"), self.pure(1)),
            _ => pick(&mut self.random, "a t g G max").into(),
        }
    }

    fn pure(&mut self, depth: u32) -> String {
        if depth == 0 {
            return pick(
                &mut self.random,
                "a t g G max fuel w[1] v[0] 0 1 2 7 -3 017 0x7fffffff 'a' 100000",
            )
            .into();
        }
        let (a, b) = (self.pure(depth - 1), self.pure(depth - 1));
        match self.random.u8(..10) {
            0 => format!("({} {a})", pick(&mut self.random, "- + ! ~")),
            1 => format!(
                "({a} {} (({b} & 7) + {}))",
                pick(&mut self.random, "/ %"),
                pick(&mut self.random, "1 -9")
            ),
            2 => format!("({a} {} ({b} & 31))", pick(&mut self.random, "<< >>")),
            3 => format!("({a} ? {b} : TWICE({}))", self.pure(depth - 1)),
            4 => self.place(),
            _ => format!(
                "({a} {} {b})",
                pick(&mut self.random, "+ - * + - * < <= > >= == != & | ^ && ||")
            ),
        }
    }

    /// An expression whose effects are all ordered.
    fn effect(&mut self) -> String {
        let (place, a, b) = (self.place(), self.pure(2), self.pure(1));
        match self.random.u8(..9) {
            0 => format!("{place}{}", pick(&mut self.random, "++ --")),
            1 => format!("{}{place}", pick(&mut self.random, "++ --")),
            2 => format!("pair(show({a}), show({b}))"),
            3 => format!("({a} {} {})", pick(&mut self.random, "&& || ,"), self.effect()),
            4 => format!("(t = f{}(fuel - 1, {a}))", self.random.usize(..FUNCTIONS)),
            5 => format!("({b} ? {} : {a})", self.effect()),
            _ => format!("({place} {} {a})", pick(&mut self.random, "= = += -= *= &= |= ^=")),
        }
    }

    fn block(&mut self, depth: u32, breaks: bool, continues: bool) -> String {
        let lines: String = (0..self.random.u8(1..4))
            .map(|_| self.statement(depth, breaks, continues) + "\n")
            .collect();
        format!("{{ {lines} }}")
    }

    fn statement(&mut self, depth: u32, breaks: bool, continues: bool) -> String {
        let (test, inner) = (self.pure(1), depth.saturating_sub(1));
        match self.random.u8(..if depth == 0 { 7 } else { 13 }) {
            0 | 1 => format!("{};", self.effect()),
            2 => format!("printf(\"%d;\", {});", self.effect()),
            3 => {
                let conversion =
                    pick(&mut self.random, "%d %5d %-5d %05d %+d %u %x %#X %o %12i %-3c")
                        .replace('#', "");
                let value = if conversion.ends_with('c') {
                    format!("({test} & 15) + 65")
                } else {
                    self.pure(2)
                };
                format!(
                    "printf(\"[{conversion}|%3s]\\n\", {value}, {test} ? \"y\" : \"\\\"no\\t\");"
                )
            }
            4 if breaks => format!("if ({test}) break;"),
            5 if continues => format!("if ({test}) continue;"),
            4..=6 => format!("if ({test} == 2) return {};", self.pure(1)),
            7 => format!(
                "if ({}) {} else {}",
                self.effect(),
                self.block(inner, breaks, continues),
                self.block(inner, breaks, continues)
            ),
            8 => format!("{{ int t = 0; t += {test}; {} }}", self.block(inner, breaks, continues)),
            9 => self.switch(inner, continues),
            kind => {
                self.loops += 1;
                let (i, body) = (format!("i{}", self.loops), self.block(inner, true, true));
                match kind {
                    10 if self.loops.is_multiple_of(2) => {
                        format!("for (int {i} = 0;; {i}++) {{ if ({i} > 2) break; {body} }}")
                    }
                    10 => format!("for (int {i} = 0; {i} < 3; {i}++) {body}"),
                    11 => format!("{{ int {i} = 2; while ({i}--) {body} }}"),
                    _ => format!("{{ int {i} = 0; do {body} while (++{i} < 2 && {test}); }}"),
                }
            }
        }
    }

    fn switch(&mut self, depth: u32, continues: bool) -> String {
        let (mut labels, all_break) =
            (["case 0:", "case 1: case -1:", "default:", "case 1 + 1:"], self.random.bool());
        self.random.shuffle(&mut labels);
        let count = self.random.usize(1..=4);
        let mut group = |label: &&str| {
            let end = if all_break || self.random.bool() { "break;" } else { "" };
            format!("{label} {} {end}\n", self.statement(depth, true, continues))
        };
        let groups: String = labels[..count].iter().map(&mut group).collect();
        format!("switch ({} % 4) {{\n{groups}}}", self.pure(1))
    }
}
