//! Tells packed input by its first bytes, so that a message can say what to do with it.

const MARKS: [(&[u8], &str); 5] = [
    (b"\x1F\x8B\x08", "gzip"),
    (b"1AY&SY", "bzip2"),
    (b"\xFD7zXZ", "xz"),
    (b"\x28\xB5\x2F\xFD", "zstd"),
    (b"PK\x03\x04", "zip"),
];

/// The tool that packed an input, from ten or a few more of its first bytes.
pub fn packed_with(start: &[u8]) -> Option<&'static str> {
    let holds = |mark: &[u8]| start.windows(mark.len()).any(|bytes| bytes == mark);
    MARKS.iter().find(|(mark, _)| holds(mark)).map(|&(_, tool)| tool)
}
