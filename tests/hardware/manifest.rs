//! The manifest's format is pinned, and a damaged one is refused.

use serde_json::{Value, json};

use crate::{TINY, generated, manifest_of};

/// The JSON pointer of everything in `value`, and of `value` itself.
pub fn pointers(value: &Value, at: &str) -> Vec<String> {
    let below: Vec<(String, &Value)> = match value {
        Value::Object(map) => {
            map.iter().map(|(key, item)| (key.replace('/', "~1"), item)).collect()
        }
        Value::Array(items) => (0..).map(|number: usize| number.to_string()).zip(items).collect(),
        _ => Vec::new(),
    };
    let deeper = below.iter().flat_map(|(key, item)| pointers(item, &format!("{at}/{key}")));
    deeper.chain([at.to_string()]).collect()
}

pub fn fixed(core: locogen_hdl::AnyCore) -> locogen_hdl::Core {
    let locogen_hdl::AnyCore::Fixed(core) = core else { panic!("it is programmable") };
    *core
}

#[test]
fn it_holds_all_that_info_prints() {
    let folder = generated("--code op,ot -m 23");
    let (manifest, info) =
        (manifest_of(&folder), folder.run("info --code op,ot -m 23 --json").json());
    for (key, value) in info.as_object().unwrap() {
        assert_eq!(&manifest[key], value, "{key}");
    }
    let bridges = [0, 1].map(|mode| &manifest["layouts"][mode]["message"]["bridge"]);
    assert_eq!(bridges, [&json!({"offset": 67, "width": 4}), &json!({"offset": 59, "width": 3})]);
}

/// A reader of version 1 would take a bounded core for an exact one.
#[test]
fn a_precision_makes_it_version_2() {
    let folder = generated("--code ot -m 5 --precision 4");
    let manifest = manifest_of(&folder);
    assert_eq!(manifest["format_version"], 2);
    assert_eq!(manifest["spec"], json!({"code": "ot", "length": 5, "precision": 4}));
    let core = locogen_bundle::load(&folder.path("core")).unwrap();
    assert!(
        matches!(core, locogen_hdl::AnyCore::Fixed(core) if core.codec.spec().precision == Some(4))
    );
    assert_eq!(manifest_of(&generated(TINY))["format_version"], 1);

    folder.edit("core/manifest.json", "\"format_version\": 2", "\"format_version\": 1");
    folder.run("verify core").fails(2, "its spec is one of version 2");
}

#[test]
fn a_newer_one_asks_for_an_upgrade() {
    let folder = generated(TINY);
    folder.write("core/manifest.json", r#"{"format_version": 5, "spec": "changed"}"#);
    for command in ["verify core", "synth core --target ice40"] {
        folder.run(command).fails(2, "format version 5").fails(2, "upgrade locogen");
    }
}

#[test]
fn it_reads_the_same_after_windows_has_saved_it() {
    let folder = generated(TINY);
    for path in ["core/manifest.json", "core/x.f"] {
        folder.write(path, format!("\u{feff}{}", folder.text(path).replace('\n', "\r\n")));
    }
    let [saved, written] = [&folder, &generated(TINY)].map(|folder| {
        let core = fixed(locogen_bundle::load(&folder.path("core")).unwrap());
        format!("{:?}", (core.codec.spec(), core.options, core.timing, core.promises, core.modules))
    });
    assert_eq!(saved, written);
}

/// Whatever loads must also give test vectors, since that is where its numbers are used.
#[test]
fn no_damage_makes_its_reader_panic() {
    let folder = generated("--alphabet 3 --forbid 00,121 -m 3 --bus-bytes 1 --columns-per-beat 2");
    let (text, manifest) = (folder.text("core/manifest.json"), manifest_of(&folder));
    let odd =
        json!([null, 0, 1, -1, 1025, u64::MAX, 1e300, "", "ot", "op,", "../é\n", [], {}, [""]]);
    let is_read = |pointer: &&String| {
        ["/spec", "/options", "/period", "/latency", "/format", "/promises"]
            .iter()
            .any(|key| pointer.starts_with(key))
    };
    let mut damaged: Vec<String> =
        (0..text.len() - 1).step_by(97).map(|end| text[..end].into()).collect();
    for pointer in pointers(&manifest, "").iter().filter(is_read) {
        for value in odd.as_array().unwrap() {
            let mut changed = manifest.clone();
            *changed.pointer_mut(pointer).unwrap() = value.clone();
            damaged.push(changed.to_string());
        }
    }
    let mut refused = 0;
    for text in &damaged {
        folder.write("core/manifest.json", text);
        match locogen_bundle::load(&folder.path("core")) {
            Ok(core) => assert!(!locogen_testbench::shipped(&fixed(core)).is_empty()),
            Err(error) => {
                assert!(error.is::<locogen_model::BadRequest>(), "{error:#}");
                refused += 1;
            }
        }
    }
    assert!(refused > damaged.len() / 2 && refused < damaged.len(), "{refused}");
}
