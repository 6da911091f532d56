//! What a datasheet calls a code.

use locogen_model::{BuiltIn, Code};

/// `OT-LOCO` and the like.
pub(super) fn title(code: &Code) -> String {
    match (code.kind(), code.further()) {
        (None, _) | (Some(BuiltIn::None), Some(_)) => "LOCO".into(),
        (Some(BuiltIn::None), None) => "Uncoded".into(),
        (Some(kind), None) => format!("{}-LOCO", kind.name().to_uppercase()),
        (Some(kind), Some(_)) => format!("Extended {}-LOCO", kind.name().to_uppercase()),
    }
}
