//! The Verilog that decides a top module's result, and no other.

use std::collections::BTreeSet;

use locogen_hdl::Module;

/// Comments that start with one of these are orders to a synthesis tool.
const PRAGMAS: [&str; 3] = ["synopsys", "synthesis", "pragma"];

/// The files that `top` draws on, in their order. In doubt a file counts.
pub(crate) fn used_by<'a>(top: &str, files: &'a [Module]) -> Vec<&'a Module> {
    let words: Vec<Vec<&str>> = files.iter().map(|file| words(&file.text)).collect();
    let defined = |file: usize| {
        let pairs = words[file].windows(2);
        pairs.filter(|pair| matches!(pair[0], "module" | "macromodule")).map(|pair| pair[1])
    };
    // A macro reaches into later files, and can spell any name.
    if words.iter().flatten().any(|word| matches!(*word, "`define" | "`include")) {
        return files.iter().collect();
    }
    let (mut named, mut used) = (BTreeSet::from([top]), BTreeSet::new());
    while let Some(file) = (0..files.len()).find(|file| {
        let is_wanted = defined(*file).any(|name| named.contains(name));
        !used.contains(file) && (is_wanted || defined(*file).next().is_none())
    }) {
        used.insert(file);
        named.extend(&words[file]);
    }
    used.into_iter().map(|file| &files[file]).collect()
}

/// The text after its opening comment, which names the release and the command. Yosys puts line
/// numbers into names, and names into its choices, so even the comment's length would count.
pub(crate) fn without_header(text: &str) -> &str {
    let is_header = |line: &&str| match line.trim().strip_prefix("//") {
        Some(comment) => !PRAGMAS.iter().any(|pragma| comment.trim().starts_with(pragma)),
        None => line.trim().is_empty(),
    };
    &text[text.split_inclusive('\n').take_while(is_header).map(str::len).sum()..]
}

/// The names, keywords and directives outside comments and strings.
fn words(mut text: &str) -> Vec<&str> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "_$`".contains(c);
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let end_of = |closing: &str, from: usize| {
            text[from..].find(closing).map_or(text.len(), |at| from + at + closing.len())
        };
        let length = if text.starts_with("//") {
            end_of("\n", 2)
        } else if text.starts_with("/*") {
            end_of("*/", 2)
        } else if first == '"' {
            end_of("\"", 1).min(end_of("\n", 1))
        } else if is_in_word(first) {
            let length = text.find(|c| !is_in_word(c)).unwrap_or(text.len());
            words.push(&text[..length]);
            length
        } else {
            first.len_utf8()
        };
        text = &text[length..];
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn used(texts: &[&str]) -> String {
        let file = |(number, text): (usize, &&str)| Module {
            name: number.to_string(),
            text: text.to_string(),
        };
        let files: Vec<Module> = texts.iter().enumerate().map(file).collect();
        used_by("top", &files).iter().map(|file| &file.name[..]).collect()
    }

    #[test]
    fn only_instantiated_modules_count() {
        let leaf = "module leaf; endmodule";
        let middle = "module middle; leaf #(1) a (); endmodule";
        let other = "// a module top\nmodule other; leaf b (); endmodule";
        let top = "module top; /* other */ initial $display(\"// other\"); middle m (); endmodule";
        assert_eq!(used(&[leaf, other, top, middle]), "023");
        assert_eq!(used(&[other, "`timescale 1ns/1ps", "module top; endmodule"]), "12");
        assert_eq!(used(&[&format!("`define W 3\n{other}"), "module top; endmodule"]), "01");
    }

    #[test]
    fn the_header_ends_at_code_or_a_pragma() {
        assert_eq!(without_header("// one\n\n// two\nmodule a; // b\n"), "module a; // b\n");
        let pragma = "// synopsys translate_off\nmodule a;";
        assert_eq!(without_header(&format!("// one\n{pragma}")), pragma);
    }
}
