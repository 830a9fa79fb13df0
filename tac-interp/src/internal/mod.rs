//! What this crate shares with the front ends of `bleeding-fox`. It is no part of the API.

pub mod number;
mod pasted;

pub use crate::order::postorder;
pub use pasted::pasted_character;
