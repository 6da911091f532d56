//! `info`, `encode` and `decode`, run as a user runs them.

mod checksums;
mod coding;
#[path = "../common/mod.rs"]
mod common;
mod constraints;
mod direct;
mod further;
mod info;
#[path = "../../model/tests/model/mutation.rs"]
mod mutation;
mod outputs;
mod sectors;
mod symbols;
mod tables;

use common::{Folder, Outcome, project};
