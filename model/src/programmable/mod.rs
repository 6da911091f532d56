//! What a programmable core and its firmware share: the limits, the image and the register map.

mod image;
mod limits;
pub mod map;
pub mod monitor;

pub use image::{Image, field};
pub use limits::{Extras, Limits};
