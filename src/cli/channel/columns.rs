//! Text whose digits are columns, copied with other digits in their places.

use std::{
    collections::VecDeque,
    io::{self, Write},
};

use locogen_model::{BadRequest, refuse};

/// What waits for a few thousand columns to be read back is held in memory.
const MOST_WAITING_BYTES: usize = 1 << 24;

#[derive(Default)]
pub struct ColumnText {
    /// Taken, and not yet copied.
    waiting: VecDeque<u8>,
    lines_ended: u64,
    last: char,
}

impl ColumnText {
    /// The column that the next letter stands for, if any.
    pub fn take(&mut self, letter: char) -> Result<Option<u8>, BadRequest> {
        let line = self.lines_ended + 1;
        if self.waiting.len() == MOST_WAITING_BYTES {
            refuse!("line {line} follows 16 MB that are nearly blank; take the blank space out");
        }
        match (std::mem::replace(&mut self.last, letter), letter) {
            ('\r', '\n') | (_, '0'..='7' | ' ' | '\t') => {}
            (_, '\r' | '\n') => self.lines_ended += 1,
            _ => refuse!(
                "line {line} holds {letter:?}, but a column is a digit from 0 to 7; write such a \
                 file with `locogen encode --format text`"
            ),
        }
        self.waiting.push_back(letter as u8);
        Ok(letter.to_digit(8).map(|column| column as u8))
    }

    /// Copies the text up to the next column, and `column` in its place. Returns the one it replaces.
    pub fn replace(&mut self, column: u8, output: &mut dyn Write) -> io::Result<u8> {
        loop {
            let byte =
                self.waiting.pop_front().expect("each reading is of a column that was taken");
            if byte.is_ascii_digit() {
                return output.write_all(&[b'0' + column]).map(|()| byte - b'0');
            }
            output.write_all(&[byte])?;
        }
    }

    /// Copies what follows the last column.
    pub fn finish(mut self, output: &mut dyn Write) -> io::Result<()> {
        output.write_all(self.waiting.make_contiguous())?;
        output.flush()
    }
}
