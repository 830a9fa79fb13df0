//! The playground's server: the built page, and the library behind a few routes.
//!
//! `docs/playground.md` describes the routes, and `docs/class.md` how the server is shared.

mod admit;
mod compile;
mod gate;
mod guard;
mod lanes;
mod languages;
mod limits;
mod listen;
mod origin;
mod problem;
mod refusal;
mod routes;
mod runs;
mod site;
mod submission;
mod verify;

pub use limits::{Limits, STACK_SIZE};
pub use listen::serve;
pub use origin::Origin;
pub use routes::{router, router_at};
pub use site::Site;
