//! The README and `docs/` say what the product does.

use crate::commands::Folder;
use crate::common::{root, run};
use bleeding_fox::{Language, Source, tac};

/// Each fenced block's tag and text.
fn blocks() -> Vec<(String, String)> {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|page| page.unwrap().path());
    let pages =
        pages.filter(|page| page.extension().unwrap() == "md" && !page.ends_with("errors.md"));
    let mut blocks = Vec::new();
    for page in pages.chain([root().join("README.md")]) {
        let text = std::fs::read_to_string(page).unwrap();
        let fenced = text.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
        blocks.extend(fenced.map(|(tag, body)| (tag.into(), body.into())));
    }
    blocks
}

/// A line `...` stands for any lines. Blanks at the end of a line do not count.
fn matches(wanted: &[&str], found: &[&str]) -> bool {
    match (wanted, found) {
        (["...", rest @ ..], _) => (0..=found.len()).any(|skip| matches(rest, &found[skip..])),
        ([a, wanted @ ..], [b, found @ ..]) => {
            a.trim_end() == b.trim_end() && matches(wanted, found)
        }
        _ => wanted.is_empty() && found.is_empty(),
    }
}

#[test]
fn each_command_prints_what_is_shown() {
    let folder = Folder::with(&[]);
    for file in walkdir::WalkDir::new(root().join("examples")) {
        let path = file.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(root()).unwrap().to_str().unwrap();
            folder.write(name, &std::fs::read(&path).unwrap());
        }
    }
    let sessions: String =
        blocks().into_iter().filter(|it| it.0 == "console").map(|it| it.1).collect();
    assert!(sessions.contains("$ echo 3 | tac-run"));
    for step in format!("\n{sessions}").split("\n$ ").skip(1) {
        let lines: Vec<_> = step.lines().collect();
        let piped = lines[0].strip_prefix("echo ").and_then(|it| it.split_once(" | "));
        let (input, command) = piped.unwrap_or(("", lines[0]));
        let (_, output, errors) = folder.run(command, input);
        let found = output + &errors;
        assert!(
            matches(&lines[1..], &found.lines().collect::<Vec<_>>()),
            "{command} prints\n{found}"
        );
    }
}

#[test]
fn each_program_runs() {
    let sources = blocks().into_iter().map(|(tag, text)| Source::new(format!("p.{tag}"), text));
    let sources: Vec<_> = sources.filter(|it| Language::of_file(it.name()).is_some()).collect();
    assert!(sources.len() >= 6);
    for source in sources {
        assert_eq!(run(&source, "2").error, None, "{}", source.text());
    }
}

#[test]
fn every_builtin_is_described() {
    let page = std::fs::read_to_string(root().join("docs/tac.md")).unwrap();
    for function in tac::Builtin::ALL {
        assert!(page.contains(&format!("`{}(", function.name())), "{function:?}");
    }
}
