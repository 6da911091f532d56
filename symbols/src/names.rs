use locogen_model::AnyCode;

/// Stands for a letter that is no symbol.
pub(crate) const STRANGER: u8 = u8::MAX;

/// What each column of a code is called in text.
#[derive(Debug, Clone)]
pub struct ColumnNames {
    names: String,
    /// By byte.
    columns: [u8; 256],
}

impl ColumnNames {
    /// Those of mode 0. With an uncoded track the columns are the digits 0 to 7.
    pub fn of(code: &dyn AnyCode) -> Self {
        let names = match code.widths(0).uncoded_tracks {
            0 => code.constraint(0).names(),
            _ => "01234567".into(),
        };
        let mut columns = [STRANGER; 256];
        for (column, name) in (0..).zip(names.bytes()) {
            columns[usize::from(name)] = column;
        }
        // Tools for sequences swap T and U freely.
        if names.len() == 4 && "ACG".chars().all(|base| names.contains(base)) {
            let [t, u] = [b'T', b'U'].map(usize::from);
            columns[t] = columns[t].min(columns[u]);
            columns[u] = columns[t];
        }
        for capital in b'A'..=b'Z' {
            columns[usize::from(capital.to_ascii_lowercase())] = columns[usize::from(capital)];
        }
        Self { names, columns }
    }

    /// The names, by their columns' numbers.
    pub fn all(&self) -> &str {
        &self.names
    }

    pub(crate) fn spell(&self, columns: &[u8], text: &mut Vec<u8>) {
        text.extend(columns.iter().map(|&column| self.names.as_bytes()[usize::from(column)]));
    }

    /// Adds the columns of `text`, in either letter case, and returns its first [`STRANGER`].
    pub(crate) fn read(&self, text: &str, columns: &mut Vec<u8>) -> Option<char> {
        let before = columns.len();
        columns.extend(text.bytes().map(|byte| self.columns[usize::from(byte)]));
        if !columns[before..].contains(&STRANGER) {
            return None;
        }
        let column = |letter: char| *self.columns.get(letter as usize).unwrap_or(&STRANGER);
        let mut letters = text.chars().filter(|&letter| !is_separator(letter));
        columns.truncate(before);
        columns.extend(letters.clone().map(column));
        letters.find(|&letter| column(letter) == STRANGER)
    }
}

/// Whether people or spreadsheets put this between symbols, where it means nothing.
pub(crate) fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '"' | '\'')
}

/// Makes each [`STRANGER`] a column that decoders take.
pub(crate) fn replace_strangers(columns: &mut [u8]) {
    columns.iter_mut().for_each(|column| *column = if *column == STRANGER { 0 } else { *column });
}
