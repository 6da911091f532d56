//! Motifs over the four bases: IUPAC letters, and the other strand.

use locogen_model::{BadRequest, Constraint, MAX_PATTERN_LENGTH, MAX_PATTERNS, refuse};

/// Whether the symbols are A, C, G and either T or U, in any order.
pub fn is_dna(constraint: &Constraint) -> bool {
    let has = |name| constraint.symbol(name).is_some();
    constraint.alphabet() == 4 && "ACG".chars().all(has) && "TU".chars().any(has)
}

pub fn is_iupac(letter: char) -> bool {
    !bases(letter).is_empty()
}

fn bases(letter: char) -> &'static str {
    match letter.to_ascii_uppercase() {
        'A' => "A",
        'C' => "C",
        'G' => "G",
        'T' | 'U' => "T",
        'R' => "AG",
        'Y' => "CT",
        'S' => "CG",
        'W' => "AT",
        'K' => "GT",
        'M' => "AC",
        'B' => "CGT",
        'D' => "AGT",
        'H' => "ACT",
        'V' => "ACG",
        'N' => "ACGT",
        _ => "",
    }
}

fn forbid_bases(constraint: &mut Constraint, bases: &str) -> Result<(), BadRequest> {
    match constraint.symbol('T') {
        Some(_) => constraint.forbid(bases),
        None => constraint.forbid(&bases.replace('T', "U")),
    }
}

/// Forbids every word that a motif of IUPAC letters stands for.
pub fn forbid_motif(constraint: &mut Constraint, motif: &str) -> Result<(), BadRequest> {
    // In a stream some base stands on each side, so an N at either end changes nothing.
    let core = Some(motif.trim_matches(['N', 'n'])).filter(|core| !core.is_empty()).unwrap_or("N");
    if core.len() > MAX_PATTERN_LENGTH {
        refuse!(
            "a motif has {} bases, and the limit is {MAX_PATTERN_LENGTH}; give a part of it, \
             which keeps out the whole too",
            core.len()
        );
    }
    let mut words = vec![String::new()];
    for letter in core.chars() {
        if words.len() * bases(letter).len() > MAX_PATTERNS {
            refuse!(
                "{motif} stands for more than {MAX_PATTERNS} patterns; give a part of it with \
                 fewer open letters, which keeps out the whole too"
            );
        }
        let longer = |word| bases(letter).chars().map(move |base| format!("{word}{base}"));
        words = words.iter().flat_map(longer).collect();
    }
    words.iter().try_for_each(|word| forbid_bases(constraint, word))
}

/// Also forbids what would put a forbidden pattern on the opposite strand.
pub fn forbid_reverse_complements(constraint: &mut Constraint) -> Result<(), BadRequest> {
    if !is_dna(constraint) {
        refuse!(
            "the symbols {} are not the four bases; give --symbols ACGT, in any order",
            constraint.names()
        );
    }
    let partner = |base| match base {
        'A' => 'T',
        'C' => 'G',
        'G' => 'C',
        _ => 'A',
    };
    for pattern in constraint.spelled_patterns() {
        forbid_bases(constraint, &pattern.chars().rev().map(partner).collect::<String>())?;
    }
    Ok(())
}
