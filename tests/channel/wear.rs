//! A disk that wears, and its schedule.

use locogen::{Code, Sectors};
use serde_json::Value;

use crate::{column, common::Folder, json, number, printed};

#[test]
fn wear_widens_the_head_over_the_same_cells() {
    let results = json("--code none --density 4 --grain 2 --wear 1,1.5 --frames 1");
    let keys = ["wear", "density", "track_width", "bit_period", "pw50_cross", "pw50_down"];
    let expected = ["1.0 1.5", "4.0 4.0", "10.0 10.0", "7.0 7.0", "20.0 30.0", "14.0 21.0"];
    assert_eq!(keys.map(|key| column(&results, key)), expected);
    let fixed = json("--code none --density 3,4 --grain 2 --wear 1.5 --frames 1");
    assert_eq!(fixed["points"][1], results["points"][1]);
}

#[test]
fn the_most_at_each_wear_follows_the_points_and_is_drawn() {
    let folder = Folder::new();
    let command = "channel --code none,ot-all --detector threshold --density 1 --wear 0.9:1.5:0.2 \
                   --sector-bytes 512 --symbol-bits auto --keep 0.95,0.6 --frames 3000";
    let results = folder.run(&format!("{command} --json --plots .")).json();
    let (points, plan) = (results["points"].as_array().unwrap(), &results["schedule"]["inside"]);
    let held = |point: &Value| point["ecc"]["inside"]["user_density"].as_f64().unwrap_or(0.0);

    let steps = plan["steps"].as_array().unwrap();
    assert!(steps[0]["code"] == "none" && steps[3]["code"] == "ot-all", "{plan}");
    for (step, pair) in steps.iter().zip(points.chunks(2)) {
        let best = &pair[usize::from(held(&pair[1]) > held(&pair[0]))];
        assert_eq!([&step["code"], &step["wear"]], [&best["code"], &best["wear"]]);
        for key in ["parity_symbols", "symbol_bits", "user_density"] {
            assert_eq!(step[key], best["ecc"]["inside"][key]);
        }
    }

    let [high, low] = [0, 1].map(|it| &plan["lives"][it]);
    assert_eq!(high["codes"].as_array().unwrap().len(), 1, "ot-all never holds 95%");
    let [coded, plain] = [0, 1].map(|it| &low["codes"][it]);
    assert!(coded["code"] == "ot-all" && coded["longer"] == 0.0, "{low}");
    assert!(number(&coded["mean_gain"]) > 0.0 && number(&plain["longer"]) > 0.05, "{low}");
    // Where plain data is said to end, another run finds it at the floor.
    let there = json(&format!(
        "--code none --detector threshold --density 1 --wear {} --sector-bytes 512 --symbol-bits auto --seed 2",
        plain["until"]
    ));
    assert!((held(&there["points"][0]) / (0.6 * held(&points[0])) - 1.0).abs() < 0.1, "{there}");

    assert!(folder.text("schedule.svg").contains("a core with parity"));
    let text = folder.run(command).succeeds();
    let until = format!("until wear {:.2} (", number(&low["until"]));
    assert!(text.contains("keeps 60.0% of its first capacity") && text.contains(&until), "{text}");
}

/// Writes 100 sectors as a step's commands have them, and reads them at a wear. It gives how many
/// came back, and their mean corrections.
fn survivors(folder: &Folder, core: &Value, step: &Value, wear: &Value) -> (usize, f64) {
    let command = step["command"].as_str().unwrap();
    let flags = command.split_once(" core ").unwrap().1.split_once(" --slot").unwrap().0;
    let [parity, bits] = ["parity_symbols", "symbol_bits"].map(|key| number(&core[key]) as usize);
    let sizes = format!("--sector-bytes 512 --parity {parity} --symbol-bits {bits}");
    folder.run(&format!("encode {flags} {sizes} --format text --raw data -o track")).succeeds();
    let disk = format!("--density 1.7 --wear {wear} --noise 0.05 --detector trellis --seed 2");
    folder.run(&format!("readback track -o read {disk} {flags}")).succeeds();

    let code: Code = locogen::cli::code_of(flags.split(' ').map(Into::into).collect()).unwrap();
    let columns = folder.read("read").into_iter().filter(u8::is_ascii_digit).map(|it| it - b'0');
    let format = Sectors::new(&code, 512, parity).unwrap().with_symbol_bits(bits).unwrap();
    let sectors = format.reader().read(&Vec::from_iter(columns)).unwrap();
    let data = folder.read("data");
    let is_whole =
        |it: &&locogen::Sector| it.is_good && data.chunks(512).any(|own| own == it.bytes);
    let corrections = Vec::from_iter(sectors.iter().filter(is_whole).map(|it| it.corrected as f64));
    (corrections.len(), corrections.iter().sum::<f64>() / corrections.len() as f64)
}

#[test]
fn the_schedules_commands_work_and_its_sectors_survive_where_it_says() {
    let folder = Folder::new();
    folder.write("data", crate::readback::random_bytes(100 * 512, 256));
    let flags = "--code ot-all --wear 1.1,1.2,1.4,1.6 --noise 0.05 --sector-bytes 512 \
                 --symbol-bits 10 --parity 230 --frames 6000";
    let results = folder.run(&format!("channel {flags} --header steps.h --json")).json();
    let core = &results["schedule"]["core"];
    let steps = core["steps"].as_array().unwrap();
    assert!(steps.len() == 2 && steps[0]["until"] == steps[1]["from"], "{core}");
    assert_eq!([&core["parity_symbols"], &steps[1]["until"]], [&230.into(), &Value::from(1.4)]);

    for command in [core].into_iter().chain(steps).map(|it| it["command"].as_str().unwrap()) {
        folder.run(command.strip_prefix("locogen ").unwrap()).succeeds();
    }
    for step in steps {
        let (whole, corrections) = survivors(&folder, core, step, &step["until"]);
        assert_eq!(whole, 100, "{step}");
        let foretold = number(&step["corrections"]);
        assert!((corrections / foretold - 1.0).abs() < 0.1, "{corrections}: {step}");
    }
    assert!(survivors(&folder, core, &steps[0], &steps[1]["until"]).0 < 50, "the change is needed");

    let main = r#"#include <stdio.h>
        #include "steps.h"
        #include "core/driver/loco_programmable_policy.h"
        int main(void) {
            const uint32_t ends[LOCO_SCHEDULE_STEPS] = LOCO_SCHEDULE_THRESHOLDS;
            const char *codes[LOCO_SCHEDULE_STEPS] = LOCO_SCHEDULE_CODES;
            printf("%f,%f,%s", ends[0] / 256.0, ends[1] / 256.0, codes[0]);
            return LOCO_SCHEDULE_PARITY != LOCO_PROGRAMMABLE_POLICY_PARITY
                || LOCO_SCHEDULE_SECTOR_BYTES != LOCO_PROGRAMMABLE_POLICY_SECTOR_BYTES;
        }"#;
    folder.write("main.c", main);
    folder.tool("", "cc", &["-std=c99", "-Wall", "-Wextra", "-Werror", "main.c"]).succeeds();
    let seen = folder.tool("", folder.path("a.out").to_str().unwrap(), &[]).succeeds();
    let is_near = |(seen, step): (&str, &Value)| {
        (seen.parse::<f64>().unwrap() - number(&step["corrections"])).abs() < 0.004
    };
    assert!(seen.split(',').zip(steps).all(is_near) && seen.ends_with(",none"), "{seen}");
    folder.run("channel --sector-bytes 512 --header other.h").fails(2, "give a sweep");
}

#[test]
fn the_chosen_parity_holds_the_most_and_the_text_ends_with_the_commands() {
    let flags = "--code ot-all --detector threshold --density 1 --wear 0.9:1.3:0.1 \
                 --sector-bytes 512 --frames 2000";
    let core = |more: &str| json(&format!("{flags} {more}"))["schedule"]["core"].take();
    let held = |core: &Value| -> f64 {
        let of =
            |it: &Value| (number(&it["until"]) - number(&it["from"])) * number(&it["user_density"]);
        core["steps"].as_array().map_or(0.0, |steps| steps.iter().map(of).sum())
    };
    let chosen = core("");
    for parity in [100, 200, 300, 512] {
        assert!(held(&core(&format!("--parity {parity}"))) <= held(&chosen) + 1e-12, "{parity}");
    }
    let text = printed(flags);
    let commands = text.lines().map(str::trim).filter(|line| line.starts_with("locogen "));
    let expected = [&chosen].into_iter().chain(chosen["steps"].as_array().unwrap());
    assert!(commands.eq(expected.map(|it| it["command"].as_str().unwrap())), "{text}");
    assert!(text.lines().last().unwrap().contains("locogen program"), "{text}");

    assert_eq!(core("--bridge auto")["left_out"], serde_json::json!(["ot-all P=10"]));
    assert!(printed(&format!("{flags} --parity 2")).contains("No programmable core is shown"));
    Folder::new().run("channel --sector-bytes 512 --parity 514").fails(2, "from 0 to 512");
}
