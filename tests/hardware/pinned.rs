//! The Verilog and the cell counts of some small cores, against those in `pinned.json`.

use std::{collections::BTreeMap, env, fs, sync::Mutex};

use serde_json::{Value, json};

use crate::{Folder, TINY, generated, manifest_of, project};

const FILE: &str = "tests/hardware/pinned.json";
const RENEW: &str = "if that is meant, run `make pinned`";

/// What is pinned under `key`. When renewing, that is `found` from now on.
fn pinned(key: &str, found: &Value) -> Value {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let (_turn, path) = (ONE_AT_A_TIME.lock(), project().join(FILE));
    let mut all: BTreeMap<String, Value> =
        serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    if env::var_os("LOCOGEN_RENEW").is_some() {
        all.insert(key.into(), found.clone());
        fs::write(path, serde_json::to_string_pretty(&all).unwrap() + "\n").unwrap();
    }
    all.remove(key).unwrap_or_else(|| panic!("nothing is pinned for `{key}`; {RENEW}"))
}

/// The start of each RTL file's SHA-256, by the end of its module's name.
fn checksums(folder: &Folder) -> Value {
    let manifest = manifest_of(folder);
    let short = |(path, checksum): (&String, &Value)| {
        let module = path.strip_prefix("rtl/x_")?.strip_suffix(".v")?;
        Some((module.to_string(), json!(checksum.as_str()?[..8])))
    };
    Value::Object(manifest["files"].as_object().unwrap().iter().filter_map(short).collect())
}

#[test]
fn each_kind_of_core_has_its_verilog() {
    for flags in [
        "--code ot -m 6",
        "--code op,st -m 5 --cycles-per-frame 4 --pipeline medium --reset arst_n",
        "--code ot -m 8 --precision 4 --pipeline short --lanes 2",
        "--code ot-all -m 5 --precision 5",
        "--code op,st -m 8 --precision 3 --cycles-per-frame 5",
        "--alphabet 3 --forbid 00,121 -m 4 --pipeline short --bus-bytes 2 --columns-per-beat 3",
        "--code ot -m 9 --bridge none --precision 5",
        "--code st -m 9 --bridge none --precision 4 --cycles-per-frame 5",
        "--alphabet 2 --forbid 0000,1111 -m 8 --balance 2",
        "--alphabet 2 --forbid 0000,1111 -m 8 --balance 2 --precision 3 --cycles-per-frame 8",
        "--code st -m 4 --cycles-per-frame 4 --handshake none",
        "@ot --lanes 3",
        "@rll-1-7 --handshake none",
    ] {
        let found = checksums(&generated(flags));
        let expected = pinned(&format!("generate {flags}"), &found);
        let modules =
            [&found, &expected].into_iter().flat_map(|all| all.as_object().unwrap().keys());
        let mut changed = Vec::from_iter(modules.filter(|&name| found[name] != expected[name]));
        changed.sort();
        changed.dedup();
        assert!(changed.is_empty(), "{changed:?} changed for `{flags}`; {RENEW}");
    }
}

/// The counts in `expected` from which those in `found` are more than 5% away.
fn strays(found: &Value, expected: &Value) -> Vec<String> {
    let strays = expected.as_object().unwrap().iter().filter_map(|(key, count)| {
        let (now, count) = (found[key].as_f64().unwrap(), count.as_f64().unwrap());
        ((now - count).abs() > 0.05 * count).then(|| format!("{key} went from {count} to {now}"))
    });
    strays.collect()
}

/// The counts that synthesis gives now, and those that are pinned.
fn cell_counts(flags: &str, target: &str) -> [Value; 2] {
    let words = format!("synth core --json --seeds 0 --target {target}");
    let report = generated(flags).run(&words).json();
    let counts = ["encoder", "decoder"].into_iter().flat_map(|unit| {
        let counts = &report[unit];
        ["luts", "flip_flops", "block_rams"]
            .map(move |key| (format!("{unit} {key}"), counts[key].clone()))
    });
    let found = Value::Object(counts.collect());
    let expected = pinned(&format!("synth {target} {flags}"), &found);
    [found, expected]
}

#[test]
fn a_folded_core_has_its_cell_counts_and_not_those_of_its_unfolded_twin() {
    let [found, expected] =
        cell_counts("--code st -m 8 --precision 3 --cycles-per-frame 11", "ice40");
    assert_eq!(strays(&found, &expected), [""; 0], "{RENEW}");
    let all: Value = serde_json::from_slice(&fs::read(project().join(FILE)).unwrap()).unwrap();
    let twin = &all["synth ice40 --code st -m 8 --precision 3"];
    assert!(strays(&found, twin).iter().any(|stray| stray.starts_with("encoder flip_flops")));
}

#[test]
#[ignore = "long"]
fn other_cores_have_their_cell_counts() {
    let mut all_strays = Vec::new();
    for (flags, target) in [
        (TINY, "ecp5"),
        ("--code st -m 8 --pipeline short", "ice40"),
        ("--code st -m 8 --cycles-per-frame 11", "ice40"),
        ("--code st -m 8 --precision 3", "ice40"),
        ("--code ot -m 8 --bridge none --precision 5", "ecp5"),
        ("--code ot -m 8 --bridge none --precision 5 --cycles-per-frame 8", "ice40"),
        ("--alphabet 2 --forbid 0000,1111 -m 12 --balance 3 --precision 4", "ecp5"),
    ] {
        let [found, expected] = cell_counts(flags, target);
        let strays = strays(&found, &expected);
        all_strays.extend(strays.iter().map(|stray| format!("{target} {flags}: {stray}")));
    }
    assert!(all_strays.is_empty(), "{all_strays:#?}; {RENEW}");
}
