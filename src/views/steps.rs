//! The steps of a translation, as text.

use crate::Source;
use crate::diagnostics::{printable, shortened};
use crate::emitter::Step;

pub(super) fn narrate(steps: &[Step], source: &Source) -> String {
    let set = |jumps: &[usize]| jumps.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    let paragraphs = (1..).zip(steps).map(|(number, step)| {
        let text = printable(&shortened(&source.text()[step.span.range()], 60));
        let mut lines = vec![format!("step {number}: {}", step.rule)];
        let mut row = |label: &str, value: String| lines.push(format!("  {label:12}{value}"));
        if !text.is_empty() {
            row(&format!("line {}", source.line_index(step.span.start()) + 1), text);
        }
        for emitted in &step.emitted {
            row("emit", format!("{}: {}", emitted.number, emitted.text));
        }
        for patch in &step.backpatches {
            row("backpatch", format!("{{{}}} to {}", set(&patch.jumps), patch.target));
        }
        for list in &step.lists {
            row(
                &format!("{} list", list.name),
                format!("{{{}{}}}", set(&list.jumps), if list.is_cut { ", ..." } else { "" }),
            );
        }
        lines.join("\n") + "\n"
    });
    paragraphs.collect::<Vec<_>>().join("\n")
}
