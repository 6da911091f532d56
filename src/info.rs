//! What `locogen info --json` prints.

use locogen_model::AnyCode;
use locogen_sector::Format;

#[derive(serde::Serialize)]
struct Described {
    #[serde(flatten)]
    code: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    sector: Option<locogen_sector::Description>,
}

/// `formats` are the sectors' by mode, or none.
pub fn json(code: &dyn AnyCode, formats: &[Format]) -> String {
    let described = Described { code: code.info(), sector: of_sectors(formats) };
    serde_json::to_string_pretty(&described).expect("its keys are text")
}

pub fn of_sectors(formats: &[Format]) -> Option<locogen_sector::Description> {
    Some(locogen_sector::Description::new(formats.first()?.sizes(), formats))
}
