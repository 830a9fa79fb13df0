//! Times commands.

use crate::Result;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use wait4::Wait4;

#[derive(Clone, Default)]
pub struct Cost {
    /// User and system CPU time.
    pub seconds: f64,
    pub megabytes: f64,
    pub output: Vec<u8>,
}

pub fn once(command: &[&str], scratch: &Path) -> Result<Cost> {
    let output = scratch.join("output");
    let child = Command::new(command[0])
        .args(&command[1..])
        .stdin(Stdio::null())
        .stdout(File::create(&output)?)
        .spawn()
        .map_err(|error| {
            format!("cannot run {}: {error}; docs/speed.md lists the packages", command[0])
        })?;
    let used = child.wait4()?;
    if !used.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    let seconds = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    // A child's peak counts what it inherits from us, so a long output is not kept.
    let output =
        if fs::metadata(&output)?.len() < 1 << 16 { fs::read(&output)? } else { digest(&output)? };
    Ok(Cost { seconds, megabytes: used.rusage.maxrss as f64 / 1e6, output })
}

fn digest(path: &Path) -> Result<Vec<u8>> {
    Ok(Command::new("cksum").stdin(File::open(path)?).output()?.stdout)
}

/// The median cost of each command. They take turns, so that a busy spell slows all alike.
pub fn medians(commands: &[Vec<&str>], rounds: usize, scratch: &Path) -> Result<Vec<Cost>> {
    let mut costs = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for (command, costs) in commands.iter().zip(&mut costs) {
            costs.push(once(command, scratch)?);
        }
    }
    let median = |mut costs: Vec<Cost>| {
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs.swap_remove(rounds / 2)
    };
    Ok(costs.into_iter().map(median).collect())
}

/// Writes a file in the scratch folder, and gives its path.
pub fn save(scratch: &Path, name: &str, text: &str) -> Result<String> {
    let path = scratch.join(name);
    fs::write(&path, text)?;
    Ok(path.display().to_string())
}
