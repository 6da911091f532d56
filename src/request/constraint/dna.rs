//! Motifs over the four bases: IUPAC letters, and the other strand.

use locogen_model::{BadRequest, Constraint, refuse};

/// Whether the symbols are A, C, G and either T or U, in any order.
pub fn is_dna(constraint: &Constraint) -> bool {
    let has = |name| constraint.symbol(name).is_some();
    constraint.alphabet() == 4 && "ACG".chars().all(has) && "TU".chars().any(has)
}

/// Whether an IUPAC letter stands for several bases.
pub fn is_open(letter: char) -> bool {
    bases(letter).len() > 1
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

fn partner(base: char) -> char {
    match base {
        'A' => 'T',
        'C' => 'G',
        'G' => 'C',
        _ => 'A',
    }
}

/// Whether four letters or more read the same on both strands, as most enzymes' sites do.
pub fn is_palindrome(letters: &str) -> bool {
    let are_paired = |(one, other)| bases(one).chars().rev().map(partner).eq(bases(other).chars());
    letters.len() > 3 && letters.chars().zip(letters.chars().rev()).all(are_paired)
}

/// The names of the symbols that an IUPAC letter stands for.
pub fn symbols_for(constraint: &Constraint, letter: char) -> String {
    let thymine = if constraint.symbol('T').is_some() { "T" } else { "U" };
    bases(letter).replace('T', thymine)
}

/// Also forbids what would put a forbidden pattern on the opposite strand.
pub fn forbid_reverse_complements(constraint: &mut Constraint) -> Result<(), BadRequest> {
    if !is_dna(constraint) {
        refuse!(
            "the symbols {} are not the four bases; give --symbols ACGT, in any order",
            constraint.names()
        );
    }
    for pattern in constraint.spelled_patterns() {
        let opposite = pattern.chars().rev().map(|base| symbols_for(constraint, partner(base)));
        constraint.forbid(&opposite.collect::<String>())?;
    }
    Ok(())
}
