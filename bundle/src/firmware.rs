//! What firmware gets for a programmable core: its driver, and the writes that load a code.

use askama::Template;
use locogen_hdl::programmable::Request;
use locogen_model::{
    Codec,
    programmable::{
        Image,
        map::{self, Write},
    },
};

use crate::Files;

/// A longer choice of code is not quoted in a comment.
const MAX_QUOTED: usize = 300;
/// Leaves room for a slow bus, and for a packet that holds its slot.
const LEAST_POLLS: usize = 1_000_000;

#[derive(Template)]
#[template(path = "programmable/driver.h", escape = "none")]
struct Header<'a> {
    name: &'a str,
    upper: &'a str,
}

#[derive(Template)]
#[template(path = "programmable/driver.c", escape = "none")]
struct Source<'a> {
    name: &'a str,
    upper: &'a str,
    magic: u32,
    polls: usize,
}

#[derive(Template)]
#[template(path = "programmable/image.h", escape = "none")]
struct Writes<'a> {
    name: &'a str,
    code: String,
    slot: usize,
    array: String,
    fingerprint: String,
    writes: &'a [Write],
}

pub(crate) fn driver(request: &Request) -> Files {
    let name = &request.options.name;
    let (upper, magic) = (&name.to_uppercase(), request.core_values()[0] >> 16);
    // A read takes more than a clock, so this outlasts any load that is posted whole.
    let sector_clocks = request.sectors().map_or(0, |plan| plan.longest_latency());
    let polls = LEAST_POLLS.max(request.load_clocks(request.most_writes()) + sector_clocks);
    Files::from([
        (format!("driver/{name}.h"), format!("{}\n", Header { name, upper })),
        (format!("driver/{name}.c"), format!("{}\n", Source { name, upper, magic, polls })),
    ])
}

/// `ADDRESS DATA` on each line.
pub fn hex_writes(writes: &[Write]) -> String {
    writes.iter().map(|write| format!("{:03x} {:08x}\n", write.address, write.data)).collect()
}

/// A C header with the array `NAME_image_STEM`, where `stem` is the file's name.
pub fn c_writes(
    request: &Request,
    codec: &Codec,
    slot: usize,
    stem: &str,
    writes: &[Write],
) -> String {
    let name = &request.options.name;
    let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let flags = codec.spec().flags().join(" ");
    let is_quoted = flags.len() <= MAX_QUOTED && !flags.contains(['*', '/', '\\', '?']);
    let code = if is_quoted { flags } else { "a custom code".into() };
    let (array, commit) = (format!("{name}_image_{stem}"), writes[writes.len() - 1]);
    let fingerprint = format!("{:#x}{:08x}", commit.address, commit.data);
    format!("{}\n", Writes { name, code, slot, array, fingerprint, writes })
}
