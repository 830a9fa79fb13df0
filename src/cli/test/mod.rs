//! `bleeding-fox test`

mod grade;

use super::args::{MessageFormat, Test};
use super::report::Reporter;
use super::{Done, Failure, files};
use crate::diagnostics::{count, printable};
use crate::{Language, Options};
use grade::{Grade, Verdict, grade};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

pub(super) fn test(args: &Test, options: &Options, reporter: &Reporter) -> Done {
    if !args.dir.is_dir() {
        return Err(Failure::Usage(format!("{} is not a folder", args.dir.display())));
    }
    let programs = programs(&args.dir);
    if programs.is_empty() {
        return Err(Failure::Usage(format!(
            "there is no source or listing in {}",
            args.dir.display()
        )));
    }
    let grades = grade_all(&programs, args, options);
    let mut totals = BTreeMap::new();
    grades.iter().for_each(|grade| *totals.entry(grade.verdict).or_insert(0_usize) += 1);
    let text = if args.json || reporter.format == MessageFormat::Json {
        format!("{}\n", serde_json::json!({ "results": grades, "summary": totals }))
    } else {
        let colour = reporter.wants_colour(&std::io::stdout());
        let summary: Vec<_> =
            totals.iter().map(|(verdict, number)| format!("{number} {}", verdict.name())).collect();
        let entries: String = grades.iter().map(|grade| entry(grade, colour)).collect();
        format!("{entries}\n{}: {}\n", count(grades.len(), "program"), summary.join(", "))
    };
    files::print(text.as_bytes())?;
    if grades.iter().all(|grade| grade.verdict.is_success()) {
        Ok(())
    } else {
        Err(Failure::Refused)
    }
}

/// Every source and listing, in order. What cannot be read is listed too, to be reported.
fn programs(folder: &Path) -> Vec<PathBuf> {
    let is_junk = |name: &str| name.starts_with('.') || name == "__MACOSX";
    let walk = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let entries = walk
        .filter_entry(|entry| entry.depth() == 0 || !is_junk(&entry.file_name().to_string_lossy()));
    let program = |entry: walkdir::Result<walkdir::DirEntry>| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        // A folder may hold other JSON, such as last time's grades.
        Ok(entry)
            if entry.path().extension().is_some_and(|it| it == "json")
                && grade::companion(entry.path(), folder, "out").is_none() =>
        {
            None
        }
        Ok(entry) => Language::of_file(entry.path()).map(|_| entry.into_path()),
        Err(error) => error.path().map(Path::to_owned),
    };
    entries.filter_map(program).collect()
}

fn grade_all(programs: &[PathBuf], args: &Test, options: &Options) -> Vec<Grade> {
    // It draws itself only on a terminal.
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(programs.len() as u64).with_style(style);
    let mut grades: Vec<Option<Grade>> = programs.iter().map(|_| None).collect();
    let queue = Mutex::new(programs.iter().zip(&mut grades));
    let work = || {
        while let Some((path, slot)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            *slot = Some(grade(path, args, options));
            progress.inc(1);
        }
    };
    let jobs =
        args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    thread::scope(|scope| {
        (0..jobs.min(programs.len()).min(256)).for_each(|_| _ = scope.spawn(work))
    });
    progress.finish_and_clear();
    grades.into_iter().flatten().collect()
}

fn entry(grade: &Grade, colour: bool) -> String {
    let paint = |code: u8, text: &str| {
        if colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    };
    let code = match grade.verdict {
        Verdict::Passed => 32,
        Verdict::Unchecked => 33,
        _ => 31,
    };
    let details = grade.details.lines().map(|line| match line.as_bytes().first() {
        Some(b'-') => paint(31, &printable(line)),
        Some(b'+') => paint(32, &printable(line)),
        _ => printable(line),
    });
    let details: String = details.map(|line| format!("    {line}\n")).collect();
    format!(
        "{} {}\n{details}",
        paint(code, &format!("{:10}", grade.verdict.name())),
        printable(&grade.file)
    )
}
