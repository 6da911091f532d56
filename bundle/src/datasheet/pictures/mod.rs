//! The datasheet's pictures, as SVG.

mod canvas;
mod signal;
mod states;
mod timing;
mod tracks;

pub(super) use signal::{runs, spectrum};
pub(super) use states::StateDiagram;
pub(super) use timing::timing;
pub(super) use tracks::tracks;
