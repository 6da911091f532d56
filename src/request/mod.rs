//! What a user asks for. The command line, the builders and the Python package all fill in these
//! types, so each default and each refusal stands once. A field is the flag of the same name, and
//! its comment is that flag's help.
//!
//! It is public only for the Python package, and is no stable interface.

mod code;
mod constraint;
mod core;
#[cfg(feature = "derive")]
mod derive;
mod joint;
mod sectors;
pub(crate) mod table;

pub use code::{CodeRequest, Precision};
pub use constraint::ConstraintRequest;
#[cfg(feature = "cli")]
pub(crate) use derive::Search;
#[cfg(feature = "derive")]
pub use derive::{DeriveRequest, Rate, Watcher};
pub use joint::{BalanceRequest, Bridge, JointRequest, Levels};
pub use locogen_model::Rll;
pub use sectors::SectorRequest;

pub use self::core::{CoreRequest, RoomRequest};
