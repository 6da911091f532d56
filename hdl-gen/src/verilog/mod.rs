//! How Verilog gets written. Every module is a [`Draft`]: its purpose, parameters and ports are
//! data, and its body is made of templates and of the wiring in its [`Net`]. A finished draft goes
//! into the core's [`Rtl`], which also hands out the [`Block`]s.
//!
//! ```
//! # use locogen_hdl::{Options, verilog::{Bit, Draft, Rtl}};
//! # let options = Options::default_for(&locogen_model::Spec::built_in("ot", 4).unwrap());
//! let rtl = Rtl::new(&options, "locogen generate --code ot -m 4", 1);
//! let mut module = Draft::new(&rtl, "parity", "Whether a word has an odd number of ones.");
//! module.parameter("WIDTH", 1, "bits in a word");
//! module.input("word", "WIDTH", "").output("is_odd", Bit, "");
//! module.body("    assign is_odd = ^word;");
//! assert_eq!(module.finish(), "loco_ot_m4_parity");
//! ```

pub mod attribute;
mod blocks;
mod draft;
mod expression;
mod instance;
mod layout;
mod net;
mod rtl;
mod signal;
mod table;
mod waits;
mod width;

pub use blocks::{NO_DELAY_RAM, NO_LUT_RAM};
pub(crate) use blocks::{queue_ram_words, queue_words};
pub use draft::Draft;
pub use expression::*;
pub use instance::Instance;
pub use layout::{comment, wrapped, wrapped_at};
pub(crate) use locogen_template::part;
pub use net::{Enable, Names, Net};
pub use rtl::{Block, Detail, Module, Rtl};
pub use signal::Signal;
pub(crate) use signal::logic;
pub use table::{FAST_KEY_BITS, Form, Table, is_searched};
pub use waits::{Plenty, Together, Wait};
pub use width::{Bit, MOST_VECTOR_BITS, Width};
