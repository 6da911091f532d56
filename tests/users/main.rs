//! What fits locogen into a user's flow, used as a user would.

#[path = "../common/mod.rs"]
mod common;
mod explore;
mod install;
