//! For generating a program in another language: its names, and its indented lines.

use rustc_hash::FxHashMap;

/// Names that differ from each other, and from the target's own words, in any letter case.
pub(super) struct Names {
    /// Each in lower case, with the last suffix tried for it.
    taken: FxHashMap<String, u32>,
}

impl Names {
    pub fn without(reserved: &str) -> Self {
        Names { taken: reserved.split_whitespace().map(|word| (word.into(), 1)).collect() }
    }

    /// The name itself if it is free, or else with `-2`, `-3` ...
    pub fn give(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains_key(&name.to_lowercase()) {
            let suffix = self.taken.entry(wanted.to_lowercase()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}-{suffix}");
        }
        self.taken.insert(name.to_lowercase(), 1);
        name
    }
}

/// Lines of words. They are bytes, since strings keep the bytes that they had.
#[derive(Default)]
pub(super) struct Writer {
    text: Vec<u8>,
    depth: usize,
}

impl Writer {
    /// Indenting stops here, so that deep code takes no more than linear space.
    const DEEPEST: usize = 30;

    fn is_at_line_start(&self) -> bool {
        self.text.last().is_none_or(|&last| last == b'\n')
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn dedent(&mut self) {
        self.depth -= 1;
    }

    /// Ends the line, if there is anything on it.
    pub fn new_line(&mut self) {
        self.text.extend((!self.is_at_line_start()).then_some(b'\n'));
    }

    pub fn blank_line(&mut self) {
        self.new_line();
        self.text.extend((!self.text.is_empty() && !self.text.ends_with(b"\n\n")).then_some(b'\n'));
    }

    /// Adds to the line, with no blank before it.
    pub fn attach(&mut self, text: impl AsRef<[u8]>) {
        if self.is_at_line_start() && !text.as_ref().is_empty() {
            self.text.resize(self.text.len() + 2 * self.depth.min(Self::DEEPEST), b' ');
        }
        self.text.extend(text.as_ref());
    }

    pub fn word(&mut self, word: impl AsRef<[u8]>) {
        self.text.extend((!self.is_at_line_start()).then_some(b' '));
        self.attach(word);
    }

    /// Starts a line with this.
    pub fn line(&mut self, text: impl AsRef<[u8]>) {
        self.new_line();
        self.attach(text);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.new_line();
        self.text
    }
}
