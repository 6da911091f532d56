//! Bytes through a code: batches of frames, padded packets and coded files.

mod archive;
mod error;
mod file;
mod packet;
mod packing;

pub use archive::packed_with;
pub use error::StreamError;
pub use file::{CodedFile, Damage, encode_file, fill};
pub use packet::{Padding, Unpadded};
pub use packing::{packer, unpacker};
