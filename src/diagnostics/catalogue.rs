//! The explanations of the codes, read from `docs/errors.md`.

const CATALOGUE: &str = include_str!("../../docs/errors.md");

/// What a code means.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Such as `E0101`.
    pub code: &'static str,
    /// The fault, in a few words.
    pub title: &'static str,
    /// The explanation and its two examples, in Markdown.
    pub text: &'static str,
}

/// A program in an explanation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The extension that its file would have.
    pub extension: &'static str,
    /// The program.
    pub text: &'static str,
}

impl Explanation {
    /// The wrong example, then the right one.
    pub fn examples(&self) -> impl Iterator<Item = Example> {
        let blocks = self.text.split("```").skip(1).step_by(2);
        blocks
            .filter_map(|block| block.split_once('\n'))
            .map(|(extension, text)| Example { extension: extension.trim(), text })
    }
}

/// The explanations of all the codes.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    CATALOGUE.split("\n## ").skip(1).filter_map(|section| {
        let (heading, text) = section.split_once('\n')?;
        let (code, title) = heading.trim().split_once(": ")?;
        Some(Explanation { code, title, text: text.trim() })
    })
}

/// The explanation of a code, in either letter case.
///
/// ```
/// let explanation = bleeding_fox::diagnostics::explain("e0101").unwrap();
/// assert_eq!(explanation.examples().count(), 2);
/// ```
pub fn explain(code: &str) -> Option<Explanation> {
    explanations().find(|explanation| explanation.code.eq_ignore_ascii_case(code))
}
