//! Input for the tests of the readers of text.

#[path = "../model/tests/model/mutation.rs"]
mod mutation;

pub use mutation::{mutated, rounds};

/// `text` with each kind of line end, in each encoding.
pub fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        let marked = format!("\u{FEFF}{text}");
        files.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.extend([text, marked].map(String::into_bytes));
    }
    files
}

#[track_caller]
pub fn assert_says(problem: impl ToString, words: &str) {
    let problem = problem.to_string();
    assert!(problem.contains(words), "{problem:?} does not say {words:?}");
}
