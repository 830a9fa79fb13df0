//! `bleeding-fox playground`. The server is a crate above this one, so a build that has it passes it in.
//!
//! This is no part of the API, and may change in any release.

/// The options of the server.
#[derive(Clone, Debug, clap::Args)]
pub struct Playground {
    /// The port to listen on; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8040)]
    pub port: u16,
    /// The address to listen on; 0.0.0.0 lets other computers in
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub host: String,
    /// The address that students type, such as `http://192.168.1.20:8040` or `https://fox.example.edu`
    #[arg(long, value_name = "URL")]
    pub origin: Option<String>,
    /// How many programs may be running or waiting for input at once [default: 256]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=10_000))]
    pub max_runs: Option<u32>,
}

/// Serves the page until the process ends, or says why it cannot.
pub type Server = fn(&Playground) -> Result<(), String>;

const NO_PAGE: &str = "this build has no playground, as Cargo cannot build its page. \
Install the prebuilt wheel or archive, which `packaging/build` makes in a checkout; \
or run `playground/start` there. Both scripts need Node.js";

/// The server of a build that has none.
pub(super) fn absent(_: &Playground) -> Result<(), String> {
    Err(NO_PAGE.into())
}
