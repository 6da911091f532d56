//! What can be amiss in a text, in the user's words. Lines count from 1, and all else from 0.

use std::{fmt, io, ops::Range};

use locogen_model::Flags;
use locogen_sector::Verdict;

pub(crate) const CHECK_FLAGS: &str = "check that the flags are those of the encoder";

pub(crate) enum Fault {
    /// `bytes` are those of the data that it leaves in doubt.
    Frames {
        frames: Range<u64>,
        line: Option<u64>,
        flaw: Flaw,
        bytes: Range<u64>,
    },
    Checksum {
        bytes: Range<u64>,
    },
    MissingBlocks {
        bytes: Range<u64>,
    },
    Surplus {
        line: u64,
    },
    Skipped {
        line: u64,
    },
    Unnumbered {
        line: u64,
    },
    Stray {
        line: u64,
        number: u64,
    },
    Stranger {
        line: u64,
        letter: char,
    },
    BrokenArchive(io::Error),
    Sector {
        number: u64,
        column: u64,
        flaw: SectorFlaw,
    },
    MissingSectors {
        count: u64,
        before: Option<u64>,
        columns: Range<u64>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flaw {
    Flagged(Flags),
    Length {
        found: usize,
        wanted: usize,
    },
    Stranger {
        position: usize,
        letter: char,
    },
    Missing,
    MissingEnd,
    /// A line with no frame on it was taken for a lost one.
    Blank,
    CopiesDiffer(usize),
}

#[derive(Clone, Copy)]
pub(crate) enum SectorFlaw {
    Bad(Verdict),
    /// So many columns are lacking.
    Cut(usize),
    Repeated,
    OutOfOrder,
    Foreign,
}

impl Flaw {
    /// Whether nothing of the frame was found.
    pub fn is_loss(self) -> bool {
        matches!(self, Self::Missing | Self::MissingEnd | Self::Blank)
    }
}

pub(crate) fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn of_data(bytes: &Range<u64>) -> String {
    match bytes.is_empty() {
        true => "a checksum".into(),
        false => format!("bytes {} to {} of the data", bytes.start, bytes.end - 1),
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frames { frames, line, flaw, bytes } => {
                write!(f, "frame {}", frames.start)?;
                if frames.end > frames.start + 1 {
                    write!(f, " to frame {}", frames.end - 1)?;
                }
                line.iter().try_for_each(|line| write!(f, " (line {line})"))?;
                write!(f, ": {flaw}")?;
                match bytes.is_empty() {
                    true => Ok(()),
                    false => write!(f, "; {} are in doubt", of_data(bytes)),
                }
            }
            Self::Checksum { bytes } if bytes.is_empty() => f.write_str("a checksum is damaged"),
            Self::Checksum { bytes } => write!(f, "wrong checksum for {}", of_data(bytes)),
            Self::MissingBlocks { bytes } => write!(f, "no sector holds {}", of_data(bytes)),
            Self::Surplus { line } => write!(f, "line {line}: frames follow the end of the data"),
            Self::Skipped { line } => write!(f, "line {line}: skipped, since it holds no frame"),
            Self::Unnumbered { line } => {
                write!(f, "line {line}: this record has no header that starts with a number")
            }
            Self::Stray { line, number } => {
                write!(f, "line {line}: frame {number} lies past the end of the data")
            }
            Self::Stranger { line, letter } => {
                write!(f, "line {line}: {letter:?} is no symbol, and is read as a wrong one")
            }
            Self::BrokenArchive(error) => {
                write!(f, "the gzip file is cut short or damaged ({error})")
            }
            Self::Sector { number, column, flaw } => {
                write!(f, "sector {number} (from column {column}) {flaw}")
            }
            Self::MissingSectors { count, before, columns } => write!(
                f,
                "{} to be missing {}: columns {} to {} hold no mark",
                if *count == 1 { "a sector seems".into() } else { format!("{count} sectors seem") },
                before.map_or("at the end".into(), |number| format!("before sector {number}")),
                columns.start,
                columns.end - 1
            ),
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flagged(flags) => flags.fmt(f),
            Self::Length { found, wanted } => {
                let how = if found < wanted { "short" } else { "long" };
                write!(f, "too {how}, with a length of {found} symbols for {wanted}")
            }
            Self::Stranger { position, letter } => {
                write!(f, "{letter:?} at position {position} is not a symbol")
            }
            Self::Missing => f.write_str("missing"),
            Self::MissingEnd => f.write_str("missing, with any frames after it"),
            Self::Blank => f.write_str("missing (if no frame belongs on this line, remove it)"),
            Self::CopiesDiffer(copies) => write!(f, "repeated, in {copies} copies that differ"),
        }
    }
}

impl fmt::Display for SectorFlaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Bad(Verdict::Uncorrectable) => {
                f.write_str("is bad: more symbols are wrong than its parity corrects")
            }
            Self::Bad(_) => f.write_str("is bad: its CRC is wrong"),
            Self::Cut(columns) => {
                write!(f, "is bad: the input ends {} early", counted(columns as u64, "column"))
            }
            Self::Repeated => f.write_str("is repeated, or follows the end of the data"),
            Self::OutOfOrder => f.write_str("is out of order"),
            Self::Foreign => f.write_str("holds other data, with no checksum"),
        }
    }
}
