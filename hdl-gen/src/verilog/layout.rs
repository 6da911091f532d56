//! Lines, columns and blank space, as they would be if the Verilog were typed.

/// Lines are broken to stay within this many characters.
pub(super) const LINE_WIDTH: usize = 100;
const SHORT_CONCATENATION: usize = 40;

/// Lays `words` out in lines. The first starts with `first`, and the others with `rest`.
pub(super) fn fill<'a>(
    words: impl IntoIterator<Item = &'a str>,
    first: &str,
    rest: &str,
) -> String {
    let (mut text, mut used, mut is_first) = (first.to_string(), first.len(), true);
    for word in words {
        if !is_first && used + 1 + word.len() > LINE_WIDTH {
            text += "\n";
            text += rest;
            used = rest.len();
        } else if !is_first {
            text += " ";
            used += 1;
        }
        text += word;
        (used, is_first) = (used + word.len(), false);
    }
    text
}

/// A statement of a module's body. A long one is broken at its spaces.
pub fn wrapped(statement: impl AsRef<str>) -> String {
    wrapped_at(statement, 4)
}

pub fn wrapped_at(statement: impl AsRef<str>, indent: usize) -> String {
    fill(breakable(statement.as_ref()), &" ".repeat(indent), &" ".repeat(indent + 4))
}

/// A statement with several items, which is broken only between them.
pub(super) fn listed(start: &str, items: &[String]) -> String {
    let text = format!("{start} {};", items.join(",\n"));
    fill(text.lines(), "    ", "        ")
}

/// Cuts at the spaces that lie outside square brackets, and outside a short concatenation.
pub(super) fn breakable(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut at, mut closing) = (0, 0, 0);
    text.split(move |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        if c == '{' {
            let mut near = text.as_bytes()[at..].iter().take(SHORT_CONCATENATION);
            closing = closing.max(near.position(|&it| it == b'}').map_or(0, |it| at + it));
        }
        at += c.len_utf8();
        c == ' ' && depth == 0 && at > closing
    })
}

/// A comment in which each line of `text` is a paragraph. One that starts with a space is a row of
/// a legend, and keeps its indent.
pub fn comment(text: impl AsRef<str>, indent: &str) -> String {
    let paragraph = |line: &str| {
        let words = line.trim_start();
        let first = format!("{indent}// {}", &line[..line.len() - words.len()]);
        let rest = if words.len() < line.len() { format!("{first}    ") } else { first.clone() };
        fill(words.split(' '), &first, &rest)
    };
    text.as_ref().lines().map(paragraph).collect::<Vec<_>>().join("\n")
}

/// A line for each row, with the cells of a column under each other.
pub(super) fn in_columns<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).filter(|&(_, width)| width > 0);
        let padded: Vec<String> = cells.map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("    {}", padded.join(" "))
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Leaves single blank lines, none at either end, and no space at the end of a line.
pub(super) fn squeezed(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    lines.dedup_by(|line, before| line.is_empty() && before.is_empty());
    lines.join("\n").trim_matches('\n').into()
}
