//! One pattern as it is written: with open places, and over DNA with a catalogue's marks.

use locogen_model::{BadRequest, Constraint, MAX_PATTERN_LENGTH, MAX_PATTERNS, refuse};

use super::dna;

const ANY: char = '?';
/// Where an enzyme cuts, in REBASE and in suppliers' catalogues.
const CUT_MARKS: [char; 9] = ['^', '_', '\'', '↓', '↑', '▼', '▲', 'ˇ', '’'];

/// What is wrong with a text, and at which of its bytes.
pub type Fault = (usize, String);

/// The names of the symbols that a letter stands for; none if it means nothing.
fn symbols_for(constraint: &Constraint, letter: char) -> String {
    match letter {
        ANY => constraint.names(),
        _ if dna::is_dna(constraint) => dna::symbols_for(constraint, letter),
        _ => constraint.symbol(letter).map(|_| letter.into()).unwrap_or_default(),
    }
}

/// The letters of a pattern, without the marks that catalogues put on an enzyme's site.
pub fn letters(constraint: &Constraint, text: &str) -> Result<String, Fault> {
    let (mut letters, is_dna) = (String::new(), dna::is_dna(constraint));
    let (mut rest, end) = if is_dna { without_ends(text)? } else { (text, text.len()) };
    // The marks that people also put between patterns, each with the letters before it.
    let mut partings = Vec::new();
    while let Some(letter) = rest.chars().next() {
        let here = |problem: String| (end - rest.len(), problem);
        let mut length = letter.len_utf8();
        match letter {
            _ if !symbols_for(constraint, letter).is_empty() => letters.push(letter),
            '/' | '|' | '_' if is_dna && (letter != '_' || !text.contains('^')) => {
                partings.push((end - rest.len(), letter, letters.len()));
            }
            _ if is_dna && CUT_MARKS.contains(&letter) => {}
            '(' if is_dna => {
                let at_an_end = |after: &str| letters.is_empty() || after.is_empty();
                let (spacer, after) = bracket(rest, at_an_end).ok_or_else(|| {
                    here(
                        "brackets may hold a cut outside the site, as in GGTCTC(1/5), or a \
                         spacer, as in GCC(N)5GGC; write a choice of bases as an IUPAC letter"
                            .into(),
                    )
                })?;
                letters.push_str(&"N".repeat(spacer));
                length = rest.len() - after.len();
            }
            _ => return Err(here(not_a_symbol(constraint, letter))),
        }
        rest = &rest[length..];
    }
    if let Some(&(at, mark, before)) = partings.first()
        && (partings.len() > 1 || could_be_two(&letters, before))
    {
        let problem = format!(
            "this {mark} could mark a cut or part two patterns; write ^ for a cut, and a comma \
             between patterns"
        );
        return Err((at, problem));
    }
    match letters.is_empty() {
        true => Err((0, format!("{text} holds no symbol; remove it"))),
        false => Ok(letters),
    }
}

fn not_a_symbol(constraint: &Constraint, letter: char) -> String {
    let others = match dna::is_dna(constraint) {
        true => ", and IUPAC letters such as N and W stand for several",
        false => "",
    };
    format!("{letter:?} is not a symbol; the symbols are {}{others}", constraint.names())
}

/// The site in `5'-GAATTC-3'`, and where it ends in `text`.
fn without_ends(text: &str) -> Result<(&str, usize), Fault> {
    const PRIMES: [char; 4] = ['\'', '′', '’', '´'];
    const LINKS: [char; 4] = ['-', '.', '…', ' '];
    if text.strip_prefix('3').is_some_and(|rest| rest.starts_with(PRIMES)) {
        return Err((0, "this strand runs from 3' to 5'; give the one from 5' to 3'".into()));
    }
    let tail = text.strip_suffix(PRIMES).and_then(|rest| rest.strip_suffix('3'));
    let text = tail.map_or(text, |rest| rest.trim_end_matches(LINKS));
    let head = text.strip_prefix('5').and_then(|rest| rest.strip_prefix(PRIMES));
    Ok((head.map_or(text, |rest| rest.trim_start_matches(LINKS)), text.len()))
}

/// A cut lies within a base of an end, within three of a palindrome's, or in a spacer. Two runs are
/// two patterns wherever they are parted.
fn could_be_two(letters: &str, at: usize) -> bool {
    let letters = letters.to_ascii_uppercase();
    let (before, after) = letters.split_at(at);
    let is_run = |half: &str| !half.is_empty() && half.chars().all(|it| half.starts_with(it));
    let reach = if dna::is_palindrome(&letters) { 3 } else { 1 };
    let is_cut =
        before.len().min(after.len()) <= reach || before.ends_with('N') && after.starts_with('N');
    !is_cut || is_run(before) && is_run(after)
}

/// Reads `(1/5)`, `(N)5` or `(N5)`, and returns the Ns that it stands for and what follows it.
fn bracket(text: &str, at_an_end: impl Fn(&str) -> bool) -> Option<(usize, &str)> {
    let (inside, after) = text[1..].split_once(')')?;
    if let Some((top, bottom)) = inside.split_once('/') {
        let is_offset = |number: &str| number.replace(['−', '–'], "-").parse::<i8>().is_ok();
        return (is_offset(top) && is_offset(bottom) && at_an_end(after)).then_some((0, after));
    }
    let (count, after) = match inside.strip_prefix(['N', 'n'])? {
        "" => after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len())),
        count => (count, after),
    };
    Some((count.parse::<u8>().ok()?.into(), after))
}

/// Forbids every word that some checked letters stand for.
pub fn forbid(constraint: &mut Constraint, motif: &str) -> Result<(), BadRequest> {
    // In a stream some symbol stands on each side, so an open place at either end changes nothing.
    let core = motif.trim_matches(|c| symbols_for(constraint, c).len() == constraint.alphabet());
    if core.is_empty() {
        refuse!("{motif} stands for every word, and would leave none; remove it");
    }
    if core.len() > MAX_PATTERN_LENGTH {
        let (kind, unit) =
            if dna::is_dna(constraint) { ("motif", "bases") } else { ("pattern", "symbols") };
        refuse!(
            "a {kind} has {} {unit}, and the limit is {MAX_PATTERN_LENGTH}; give a part of it, \
             which keeps out the whole too",
            core.len()
        );
    }
    let mut words = vec![String::new()];
    for letter in core.chars() {
        let names = symbols_for(constraint, letter);
        if words.len() * names.len() > MAX_PATTERNS {
            refuse!(
                "{motif} stands for more than {MAX_PATTERNS} patterns; give a part of it with \
                 fewer open letters, which keeps out the whole too"
            );
        }
        let longer = |word| names.chars().map(move |name| format!("{word}{name}"));
        words = words.iter().flat_map(longer).collect();
    }
    words.iter().try_for_each(|word| constraint.forbid(word))
}
