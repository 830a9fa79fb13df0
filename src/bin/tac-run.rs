//! Runs a listing of three-address code. See `tac-run --help`.

fn main() -> std::process::ExitCode {
    bleeding_fox::cli::tac_run()
}
