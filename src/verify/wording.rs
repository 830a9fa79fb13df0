//! A report, in words.

use super::{Behaviour, Difference, Report};
use crate::Source;
use crate::diagnostics::{count, printable, shortened};
use tac_interp::{Diagnostic, Program, codes};

impl Report {
    /// Whether the reference ran to its end on some input, or a difference showed before that.
    pub fn is_conclusive(&self) -> bool {
        self.difference.is_some() || self.unfinished < self.inputs
    }

    /// What was found, with the input and both outputs if they differ.
    pub fn verdict(&self) -> String {
        match &self.difference {
            Some(difference) => describe(difference, !self.variables.is_empty()),
            None if self.is_conclusive() => {
                "No difference found. That is evidence, not a proof.\n".into()
            }
            None => "Nothing is known: the program did not run to its end on any input.\n".into(),
        }
    }

    /// An error at the line of the listing where the difference shows. `source` is the reference's.
    pub fn blame(
        &self,
        reference: &Program,
        source: &Source,
        listing: &Program,
    ) -> Option<Diagnostic> {
        Some(blame(
            self.difference.as_ref()?,
            listing,
            (reference, source),
            !self.variables.is_empty(),
        ))
    }

    /// How much was tried, and what that says nothing about.
    pub fn extent(&self, reference: &Program, listing: &Program) -> String {
        tried(self) + &weaknesses(self, reference, listing)
    }
}

fn tried(report: &Report) -> String {
    let (ours, theirs) = (report.reference_branches, report.listing_branches);
    let mut text = format!(
        "Tried {}, which took {} of the {} branches of the program, and {} of the {} of the listing.\n",
        count(report.inputs, "input"),
        ours.followed,
        ours.total,
        theirs.followed,
        theirs.total
    );
    if !report.variables.is_empty() {
        let names = shortened(&report.variables.join(", "), 200);
        text += &format!(
            "Neither prints anything, so their final variables were compared: {}.\n",
            printable(&names)
        );
    }
    if report.unfinished > 0 {
        text += &format!(
            "On {} of them the program failed or ran out of steps, so only the output up to there was compared.\n",
            report.unfinished
        );
    }
    text
}

pub(crate) fn names(procedures: &[usize], program: &Program) -> Vec<String> {
    procedures.iter().map(|&procedure| program.procedure_name(procedure).into()).collect()
}

/// What a result of "no difference" says nothing about.
fn weaknesses(report: &Report, reference: &Program, listing: &Program) -> String {
    let mut text = String::new();
    if report.difference.is_some() {
        return text;
    }
    for (unrun, program, whose) in [
        (&report.reference_unrun, reference, "program"),
        (&report.listing_unrun, listing, "listing"),
    ] {
        if !unrun.is_empty() {
            let names = printable(&shortened(&names(unrun, program).join("`, `"), 200));
            text += &format!("In the {whose}, `{names}` never ran, and so was not compared.\n");
        }
    }
    if report.is_constant {
        text += "The output never varied with the input, so a listing that only printed it would pass too.\n";
    } else if !reference.has_output() && report.variables.is_empty() {
        text += "The program prints nothing, so any listing that ends in silence would pass too.\n";
    }
    text
}

fn describe(difference: &Difference, by_variables: bool) -> String {
    const SHOWN: usize = 8;
    let [expected, found] =
        [&difference.expected, &difference.found].map(|each| String::from_utf8_lossy(&each.output));
    let same = expected.lines().zip(found.lines()).take_while(|(a, b)| a == b).count();
    let skipped = same.saturating_sub(SHOWN / 2);
    let block = |title: &str, text: &str, skipped: usize, behaviour: Option<&Behaviour>| {
        let mut lines: Vec<_> = (skipped > 0)
            .then(|| format!("({} the same)", count(skipped, "line")))
            .into_iter()
            .collect();
        lines.extend(text.lines().skip(skipped).take(SHOWN).map(|line| shortened(line, 200)));
        lines.extend(text.lines().nth(skipped + SHOWN).map(|_| "...".into()));
        lines.extend(text.is_empty().then(|| "(nothing)".into()));
        lines.extend(
            behaviour.and_then(|each| each.error.as_ref()).map(|error| format!("(then: {error})")),
        );
        format!(
            "{title}:\n{}",
            lines.iter().map(|line| format!("    {}\n", printable(line))).collect::<String>()
        )
    };
    let input = block("input", &difference.input.lines().collect::<Vec<_>>().join(" "), 0, None);
    let starts: String =
        difference.start_values.iter().map(|it| format!("    {}\n", printable(it))).collect();
    let verb = if by_variables { "ends with" } else { "prints" };
    [
        "The listing does not behave as the program does.\n\n".into(),
        match (by_variables, starts.is_empty()) {
            (false, _) => String::new(),
            (true, true) => "start values:\n    (all 0)\n".into(),
            (true, false) => format!("start values, besides those that are 0:\n{starts}"),
        },
        if by_variables && difference.input.is_empty() { String::new() } else { input },
        block(&format!("the program {verb}"), &expected, skipped, Some(&difference.expected)),
        block(&format!("the listing {verb}"), &found, skipped, Some(&difference.found)),
        "\n".into(),
    ]
    .concat()
}

/// Points at the line of the listing where the difference shows.
fn blame(
    difference: &Difference,
    listing: &Program,
    (reference, source): (&Program, &Source),
    by_variables: bool,
) -> Diagnostic {
    let found = &difference.found;
    let index = found.writer.filter(|_| !difference.ends_early).unwrap_or(found.last);
    let what = match (found.writer, &found.error) {
        _ if difference.ends_early => {
            "ends the run, but the program does not end on this input".into()
        }
        (Some(_), _) if by_variables => "is the last to set the first wrong variable".into(),
        (None, None) if by_variables => {
            "ends the run, and has not set the first wrong variable".into()
        }
        (Some(_), _) => "writes the first wrong value".into(),
        (None, Some(error)) if error.fault().is_limit() => {
            format!("is still running long after the program has ended ({error})")
        }
        (None, Some(error)) => format!("fails: {error}"),
        (None, None) => "ends the run with output still to come".into(),
    };
    let error =
        Diagnostic::error(codes::DIFFERENT_BEHAVIOUR, format!("{} {what}", listing.cite(index)))
            .at(listing.span(index), "");
    match difference
        .expected
        .writer
        .map(|index| source.position(reference.span(index).start()).line)
    {
        _ if difference.ends_early => {
            error.with_note("the program was still running after 50,000,000 steps")
        }
        Some(line) if by_variables => {
            error.with_note(format!("the program last sets it at line {line} of {}", source.name()))
        }
        None if by_variables => error,
        Some(line) => error.with_note(format!(
            "at this point the program writes from line {line} of {}",
            source.name()
        )),
        None => error.with_note("the program writes nothing more"),
    }
}
