//! Gives a rendered template the layout that it would have if it were typed.

/// Leaves single blank lines and no trailing space, whatever parts a template left out, and lines up
/// the columns of its parameters and ports.
pub(crate) fn tidy(text: &str) -> String {
    let lines: Vec<&str> = text.trim().lines().map(str::trim_end).collect();
    let mut tidied = String::with_capacity(text.len());
    for run in lines.chunk_by(|a, b| cells(a).is_some() && cells(b).is_some()) {
        let rows: Option<Vec<_>> = run.iter().map(|line| cells(line)).collect();
        for line in rows.map_or(vec![run[0].into()], |rows| in_columns(&rows)) {
            if !(line.is_empty() && (tidied.ends_with("\n\n") || tidied.ends_with("\n);\n"))) {
                tidied += &line;
                tidied.push('\n');
            }
        }
    }
    tidied.replace("\n\nendmodule", "\nendmodule")
}

/// The cells of a line that declares a parameter or a port. The last is its remark.
fn cells(line: &str) -> Option<Vec<String>> {
    let (code, remark) = line.split_once("//").unwrap_or((line, ""));
    let remark = if remark.is_empty() { String::new() } else { format!(" //{remark}") };
    let code = code.strip_prefix("    ")?.trim_end();
    if let Some(rest) = code.strip_prefix("parameter ") {
        let (name, value) = rest.split_once('=')?;
        return Some(vec![format!("parameter {}", name.trim()), format!("={value}"), remark]);
    }
    let (direction, rest) =
        code.split_once(' ').filter(|(word, _)| ["input", "output"].contains(word))?;
    let (kind, rest) = rest.trim_start().split_once(' ')?;
    let (range, name) = rest.trim_start().rsplit_once(' ').unwrap_or(("", rest.trim_start()));
    Some(vec![format!("{direction:6} {kind:4}"), range.trim().into(), name.into(), remark])
}

fn in_columns(rows: &[Vec<String>]) -> Vec<String> {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.len())).max();
    let line = |row: &Vec<String>| {
        let padded = row.iter().enumerate().filter_map(|(column, cell)| {
            width(column).filter(|&width| width > 0).map(|width| format!("{cell:width$}"))
        });
        format!("    {}", padded.collect::<Vec<_>>().join(" ")).trim_end().into()
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ports_line_up_and_blank_lines_shrink() {
        let text = "module m (\n    input wire clk,\n    output reg [N - 1:0] q  // out\n);\n\n    x; \n\n\n    y;\n\nendmodule";
        let tidied = "module m (\n    input  wire           clk,\n    output reg  [N - 1:0] q     // out\n);\n    x;\n\n    y;\nendmodule\n";
        assert_eq!(super::tidy(text), tidied);
    }
}
