//! `tdata` words in hex, one a line, as `$readmemh` reads them.

#[cfg(test)]
mod tests;

use std::{
    collections::VecDeque,
    io::{self, BufWriter, Read, Write},
};

use locogen_host::text::{Line, Lines, failed_cell, fields};
use locogen_model::{AnyCode, BadRequest, BigUint, Decoder, Encoder, Flags, StreamError};

const MAX_LINE: usize = 1 << 16;

/// Turns message words into frame words. Where there are several modes, a line `MODE WORD`
/// is answered in the same form, and a bare word is in `default_mode`.
pub fn encode_words(
    code: &dyn AnyCode,
    default_mode: usize,
    input: impl Read,
    mut output: impl Write,
) -> Result<(), StreamError> {
    let mut encoder = Encoder::new(code);
    let widths = [code.message_bits(), code.frame_bits()];
    map_words(code, default_mode, widths, input, &mut output, |mode, word, _| {
        Some(encoder.encode(mode, word))
    })?;
    let mut closing = encoder.finish().into_iter();
    let written = closing.try_for_each(|frame| write_word(&mut output, None, &frame, widths[1]));
    written.and_then(|()| output.flush()).map_err(StreamError::Write)
}

/// Turns frame words into message words, as [`encode_words`] does the reverse.
///
/// A flagged frame still comes out. `flagged` gets its number from 0, its line and its flags.
pub fn decode_words(
    code: &dyn AnyCode,
    default_mode: usize,
    input: impl Read,
    output: impl Write,
    mut flagged: impl FnMut(u64, u64, Flags),
) -> Result<(), StreamError> {
    let widths = [code.frame_bits(), code.message_bits()];
    let (mut decoder, mut lines) = (Decoder::default(), VecDeque::new());
    let (mut frames, mut damaged) = (0, 0u64);
    let mut judge = |line: Option<u64>, flags: Flags| {
        if flags.any() {
            flagged(frames, line.expect("each frame has its line"), flags);
            damaged += 1;
        }
        frames += 1;
    };
    map_words(code, default_mode, widths, input, output, |mode, word, line| {
        lines.push_back(line);
        let decoded = decoder.decode(code, mode, word)?;
        judge(lines.pop_front(), decoded.flags);
        Some(decoded.message)
    })?;
    decoder.finish(code).into_iter().for_each(|flags| judge(lines.pop_front(), flags));
    if damaged == 0 {
        return Ok(());
    }
    Err(StreamError::Damaged(format!(
        "the decoder flagged {damaged} of {frames} frames; if that is unexpected, check that \
             the code and length are those of the encoder"
    )))
}

fn map_words(
    code: &dyn AnyCode,
    default_mode: usize,
    widths: [usize; 2],
    input: impl Read,
    output: impl Write,
    mut convert: impl FnMut(usize, &BigUint, u64) -> Option<BigUint>,
) -> Result<(), StreamError> {
    code.checked(default_mode)?;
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
            Some(Line::Text(line)) => parse_line(code, line, widths[0].div_ceil(8)),
            Some(Line::TooLong) => {
                Err((MAX_LINE + 1, "the line is too long; give one hex word a line".into()))
            }
        };
        let located = |(column, problem)| {
            BadRequest::new(format!("line {}, column {column}: {problem}", lines.number))
        };
        let Some((mode, word)) = parsed.map_err(located)? else { continue };
        if let Some(answer) = convert(mode.unwrap_or(default_mode), &word, lines.number) {
            write_word(&mut output, mode, &answer, widths[1]).map_err(StreamError::Write)?;
        }
    }
}

fn write_word(
    output: &mut impl Write,
    mode: Option<usize>,
    word: &BigUint,
    bits: usize,
) -> io::Result<()> {
    let prefix = mode.map(|mode| format!("{mode} ")).unwrap_or_default();
    writeln!(output, "{prefix}{word:0digits$x}", digits = 2 * bits.div_ceil(8))
}

/// `None` for a line without a word.
fn parse_line(
    code: &dyn AnyCode,
    line: &str,
    bytes: usize,
) -> Located<Option<(Option<usize>, BigUint)>> {
    failed_cell(line.split("//").next().unwrap_or_default()).map_or(Ok(()), Err)?;
    let comment = [line.find('#'), line.find("//")].into_iter().flatten().min();
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    match fields(&line[..comment.unwrap_or(line.len())], separates)[..] {
        [] => Ok(None),
        [word] => Ok(Some((None, parse_word(word, bytes)?))),
        [(column, mode), word] if code.mode_count() > 1 => {
            // Words are padded alike, so a padded number as long as the next one is a word.
            let like_a_word = mode.len() > 1 && mode.len() >= word.1.len();
            let number = mode.parse().ok().filter(|_| !like_a_word).ok_or_else(|| {
                let problem = "a line of two words must start with the mode's number, as in \
                                   `1 2a`; otherwise give one hex word a line";
                (column, problem.into())
            })?;
            code.checked(number).map_err(|problem| (column, problem.to_string()))?;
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
