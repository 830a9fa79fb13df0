//! `bleeding-fox`, with the playground.

use include_dir::{Dir, DirEntry, include_dir};
use playground::Site;
use std::path::Path;

static PAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../playground/web/dist");

fn files(folder: &'static Dir<'static>) -> Vec<(&'static Path, &'static [u8])> {
    let within = |entry: &'static DirEntry<'static>| match entry {
        DirEntry::Dir(folder) => files(folder),
        DirEntry::File(file) => vec![(file.path(), file.contents())],
    };
    folder.entries().iter().flat_map(within).collect()
}

fn main() -> std::process::ExitCode {
    bleeding_fox::cli::bleeding_fox_with(|options| {
        playground::serve(Site::embedded(files(&PAGE)), options)
    })
}
