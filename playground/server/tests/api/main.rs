//! The routes, called as the page calls them.

mod class;
mod client;
mod compile;
mod guard;
mod runs;
mod verify;
