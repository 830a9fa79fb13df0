//! The routes, called as the page calls them.

mod client;
mod compile;
mod guard;
mod runs;
