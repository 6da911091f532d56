//! What firmware gets for a programmable core: its driver and any policy, and the writes that load a code.

use askama::Template;
use locogen_hdl::programmable::Request;
use locogen_model::{
    Codec,
    programmable::{
        Image,
        map::{self, Write},
        monitor,
    },
};

use locogen_sector::Sizes;

use crate::Files;

/// A longer choice of code is not quoted in a comment.
const MAX_QUOTED: usize = 300;
/// Leaves room for a slow bus, and for a packet that holds its slot.
const LEAST_POLLS: usize = 1_000_000;

#[derive(Template)]
#[template(path = "programmable/driver.h", escape = "none")]
struct Header<'a> {
    request: &'a Request,
    name: &'a str,
    upper: &'a str,
}

#[derive(Template)]
#[template(path = "programmable/driver.c", escape = "none")]
struct Source<'a> {
    request: &'a Request,
    name: &'a str,
    upper: &'a str,
    magic: u32,
    polls: usize,
}

#[derive(Template)]
#[template(path = "programmable/policy.h", escape = "none")]
struct PolicyHeader<'a> {
    name: &'a str,
    upper: &'a str,
    sizes: Sizes,
}

#[derive(Template)]
#[template(path = "programmable/policy.c", escape = "none")]
struct PolicySource<'a> {
    name: &'a str,
    upper: &'a str,
}

#[derive(Template)]
#[template(path = "programmable/image.h", escape = "none")]
struct Writes<'a> {
    name: &'a str,
    code: String,
    slot: usize,
    array: String,
    fingerprint: String,
    checksum: u32,
    writes: &'a [Write],
}

pub fn driver(request: &Request) -> Files {
    let name = &request.options.name;
    let (upper, magic) = (&name.to_uppercase(), request.core_values()[0] >> 16);
    // A read takes more than a clock, so this outlasts any load that is posted whole.
    let sector_clocks = request.sectors().map_or(0, |plan| plan.longest_latency());
    let polls = LEAST_POLLS.max(request.load_clocks(request.most_writes()) + sector_clocks);
    let mut files = vec![
        (".h", Header { request, name, upper }.to_string()),
        (".c", Source { request, name, upper, magic, polls }.to_string()),
    ];
    if let Some(plan) = request.sectors().filter(|_| request.monitor) {
        files.push(("_policy.h", PolicyHeader { name, upper, sizes: plan.sizes }.to_string()));
        files.push(("_policy.c", PolicySource { name, upper }.to_string()));
    }
    files
        .into_iter()
        .map(|(ending, text)| (format!("driver/{name}{ending}"), text + "\n"))
        .collect()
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
    format!("{}\n", Writes { name, code, slot, array, fingerprint, checksum: commit.data, writes })
}
