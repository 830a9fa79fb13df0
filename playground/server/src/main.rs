//! Serves the playground on this computer alone.

use clap::Parser;
use playground::{Limits, STACK_SIZE, Site};
use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::process::ExitCode;
use tokio::net::TcpListener;

/// Serves the bleeding-fox playground on 127.0.0.1.
#[derive(Parser)]
struct Args {
    /// The port to listen on; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8040)]
    port: u16,
    /// The folder of the built page
    #[arg(long, value_name = "DIR")]
    site: PathBuf,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let outcome = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_SIZE)
        .build()
        .map_err(|error| format!("cannot start: {error}"))
        .and_then(|runtime| runtime.block_on(serve(args)));
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

async fn serve(Args { port, site }: Args) -> Result<(), String> {
    let page = Site::load(&site)
        .map_err(|error| format!("cannot read the page in {}: {error}", site.display()))?;
    let cannot_listen =
        |error| format!("cannot listen on port {port}: {error}; choose another with `--port N`");
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    println!("The playground is at http://{address}/ (Ctrl+C stops it)");
    let router = playground::router(page, Limits::default());
    axum::serve(listener, router).await.map_err(|error| format!("the server failed: {error}"))
}
