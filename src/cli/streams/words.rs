//! `tdata` words in hex, one a line, as `$readmemh` reads them.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Read, Write};

use locogen_host::text::{Line, Lines, failed_cell, fields};
use locogen_model::{BadRequest, BigUint, Codec, Flags, StreamError};

const MAX_LINE: usize = 1 << 16;

/// Turns message words into frame words. Where there are several modes, a line `MODE WORD`
/// is answered in the same form, and a bare word is in `default_mode`.
pub fn encode_words(
    codec: &Codec,
    default_mode: usize,
    input: impl Read,
    output: impl Write,
) -> Result<(), StreamError> {
    let mut encoder = codec.encoder();
    let widths = [codec.message_bits(), codec.frame_bits()];
    map_words(codec, default_mode, widths, input, output, |mode, word, _| {
        encoder.encode(mode, word)
    })
}

/// Turns frame words into message words, as [`encode_words`] does the reverse.
///
/// A flagged frame still comes out. `flagged` gets its number from 0, its line and its flags.
pub fn decode_words(
    codec: &Codec,
    default_mode: usize,
    input: impl Read,
    output: impl Write,
    mut flagged: impl FnMut(u64, u64, Flags),
) -> Result<(), StreamError> {
    let widths = [codec.frame_bits(), codec.message_bits()];
    let (mut frames, mut damaged) = (0, 0u64);
    map_words(codec, default_mode, widths, input, output, |mode, word, line| {
        let decoded = codec.decode(mode, word);
        if decoded.flags.any() {
            flagged(frames, line, decoded.flags);
            damaged += 1;
        }
        frames += 1;
        decoded.message
    })?;
    if damaged == 0 {
        return Ok(());
    }
    Err(StreamError::Damaged(format!(
        "the decoder flagged {damaged} of {frames} frames; if that is unexpected, check that \
             the code and length are those of the encoder"
    )))
}

fn map_words(
    codec: &Codec,
    default_mode: usize,
    widths: [usize; 2],
    input: impl Read,
    output: impl Write,
    mut convert: impl FnMut(usize, &BigUint, u64) -> BigUint,
) -> Result<(), StreamError> {
    codec.mode(default_mode)?;
    let [bytes_in, bytes_out] = widths.map(|bits| bits.div_ceil(8));
    let mut lines = Lines::new(input);
    let mut output = BufWriter::new(output);
    loop {
        // A caller may wait for this answer before it sends the next word.
        let mut flushed = io::Result::Ok(());
        let line = lines.next(MAX_LINE, &mut || {
            flushed = std::mem::replace(&mut flushed, Ok(())).and_then(|()| output.flush());
        });
        flushed.map_err(StreamError::Write)?;
        let parsed = match line.map_err(StreamError::of_text)? {
            None => return output.flush().map_err(StreamError::Write),
            Some(Line::Text(line)) => parse_line(codec, line, bytes_in),
            Some(Line::TooLong) => {
                Err((MAX_LINE + 1, "the line is too long; give one hex word a line".into()))
            }
        };
        let located = |(column, problem)| {
            BadRequest::new(format!("line {}, column {column}: {problem}", lines.number))
        };
        let Some((mode, word)) = parsed.map_err(located)? else { continue };
        let answer = convert(mode.unwrap_or(default_mode), &word, lines.number);
        let prefix = mode.map(|mode| format!("{mode} ")).unwrap_or_default();
        writeln!(output, "{prefix}{answer:0digits$x}", digits = 2 * bytes_out)
            .map_err(StreamError::Write)?;
    }
}

/// `None` for a line without a word.
fn parse_line(
    codec: &Codec,
    line: &str,
    bytes: usize,
) -> Located<Option<(Option<usize>, BigUint)>> {
    failed_cell(line.split("//").next().unwrap_or_default()).map_or(Ok(()), Err)?;
    let comment = [line.find('#'), line.find("//")].into_iter().flatten().min();
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    match fields(&line[..comment.unwrap_or(line.len())], separates)[..] {
        [] => Ok(None),
        [word] => Ok(Some((None, parse_word(word, bytes)?))),
        [(column, mode), word] if codec.modes().len() > 1 => {
            // Words are padded alike, so a padded number as long as the next one is a word.
            let like_a_word = mode.len() > 1 && mode.len() >= word.1.len();
            let number = mode.parse().ok().filter(|_| !like_a_word).ok_or_else(|| {
                let problem = "a line of two words must start with the mode's number, as in \
                                   `1 2a`; otherwise give one hex word a line";
                (column, problem.into())
            })?;
            codec.mode(number).map_err(|problem| (column, problem.to_string()))?;
            Ok(Some((Some(number), parse_word(word, bytes)?)))
        }
        [first, .., (column, _)] => {
            parse_word(first, bytes)?;
            Err((column, "the line holds too many words; give one hex word a line".into()))
        }
    }
}

/// An error comes with its column.
type Located<T> = Result<T, (usize, String)>;

fn parse_word((column, text): (usize, &str), bytes: usize) -> Located<BigUint> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let wrong =
        digits.char_indices().find(|&(at, c)| !c.is_ascii_hexdigit() && (c != '_' || at == 0));
    if let Some((at, wrong)) = wrong {
        let column = column + text.len() - digits.len() + at;
        return Err((column, format!("{wrong:?} is not a hex digit; give one hex word a line")));
    }
    let word = BigUint::parse_bytes(digits.as_bytes(), 16)
        .ok_or((column, "the word has no digits; give one hex word a line".into()))?;
    if word.bits() > 8 * bytes as u64 {
        let problem = format!(
            "the word has {} bits, but tdata has {}; check the code, the length and the direction",
            word.bits(),
            8 * bytes
        );
        return Err((column, problem));
    }
    Ok(word)
}
