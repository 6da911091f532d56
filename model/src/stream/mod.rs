//! Bytes through a code: batches of frames, padded packets and coded files.

mod error;
mod fast;
mod file;
mod packet;

pub use error::StreamError;
pub use fast::{FastDecoder, FastEncoder};
pub use file::{CodedFile, Damage, Packer, Unpacker, fill};
pub use packet::{Padding, Unpadded};
