//! Serves the playground from a folder.

use bleeding_fox::cli::playground::Playground;
use clap::Parser;
use playground::Site;
use std::path::PathBuf;
use std::process::ExitCode;

/// Serves the bleeding-fox playground
#[derive(Parser)]
struct Args {
    #[command(flatten)]
    options: Playground,
    /// The folder of the built page
    #[arg(long, value_name = "DIR")]
    site: PathBuf,
}

fn main() -> ExitCode {
    let Args { options, site } = Args::parse();
    let page = Site::load(&site)
        .map_err(|error| format!("cannot read the page in {}: {error}", site.display()));
    match page.and_then(|page| playground::serve(page, &options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
