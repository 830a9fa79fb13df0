//! Compiling: beside C compilers, at two sizes, and for a program of one line.

use crate::measure::{medians, once, save};
use crate::sources::{LANGUAGES, ONE_PROCEDURE};
use crate::{FOX, Result, TAC_RUN};
use std::path::Path;

const LINES: usize = 100_000;

pub fn beside_c(scratch: &Path) -> Result {
    let (fox, c) = (LANGUAGES[0].write(LINES, scratch)?, LANGUAGES[1].write(LINES, scratch)?);
    let object = scratch.join("object.o").display().to_string();
    let commands =
        [vec![FOX, &fox], vec!["gcc", "-fsyntax-only", &c], vec!["tcc", "-c", "-o", &object, &c]];
    let costs = medians(&commands, 7, scratch)?;
    println!(
        "Compiling {LINES} lines\n\n| command | CPU time | memory | ours ÷ this |\n|---|---|---|---|"
    );
    for (name, cost) in
        ["bleeding-fox, to a listing", "gcc -fsyntax-only", "tcc -c"].iter().zip(&costs)
    {
        println!(
            "| {name} | {:.0} ms | {:.0} MB | {:.2} |",
            cost.seconds * 1e3,
            cost.megabytes,
            costs[0].seconds / cost.seconds
        );
    }
    println!();
    Ok(())
}

pub fn scaling(scratch: &Path) -> Result {
    println!(
        "Ten times the input\n\n| input | {LINES} lines | ten times: time | memory |\n|---|---|---|---|"
    );
    let row = |name: &str, command: &[&str], [small, large]: &[String; 2]| -> Result {
        let costs =
            medians(&[[command, &[small]].concat(), [command, &[large]].concat()], 5, scratch)?;
        let (small, large) = (&costs[0], &costs[1]);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "| {name} | {:.0} ms, {:.0} MB | {time:.1} × | {memory:.1} × |",
            small.seconds * 1e3,
            small.megabytes
        );
        Ok(())
    };
    for language in LANGUAGES {
        let files = [language.write(LINES, scratch)?, language.write(10 * LINES, scratch)?];
        row(&format!(".{}", language.extension), &[FOX], &files)?;
        if language.extension == "bf" {
            row(".bf, with -O", &[FOX, "-O"], &files)?;
            let listings = files.clone().map(|file| file + ".tac");
            files.iter().zip(&listings).try_for_each(|(file, listing)| {
                once(&[FOX, file, "-o", listing], scratch).map(drop)
            })?;
            row("its listing, checked", &[TAC_RUN, "--check"], &listings)?;
        }
    }
    let files = [ONE_PROCEDURE.write(LINES, scratch)?, ONE_PROCEDURE.write(10 * LINES, scratch)?];
    row("one procedure, with -O", &[FOX, "-O"], &files)?;
    println!();
    Ok(())
}

pub fn start_up(scratch: &Path) -> Result {
    let (fox, lua) = (
        save(scratch, "one.bf", "program p { println(1); }")?,
        save(scratch, "one.lua", "print(1)")?,
    );
    let costs = medians(&[vec![FOX, "run", &fox], vec!["lua5.4", &lua]], 301, scratch)?;
    let [ours, theirs] = [0, 1].map(|index| costs[index].seconds * 1e3);
    println!(
        "Start-up: {ours:.2} ms, against {theirs:.2} ms for Lua 5.4; ratio {:.2}",
        ours / theirs
    );
    Ok(())
}
