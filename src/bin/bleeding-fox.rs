//! Compiles, runs, checks and grades programs. See `bleeding-fox --help`.

fn main() -> std::process::ExitCode {
    bleeding_fox::cli::bleeding_fox()
}
