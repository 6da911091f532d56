//! Which code holds the most at which wear, and how long the disk lasts, in words.

use super::{
    aligned,
    answer::{setting, switches},
    percent,
};
use crate::{Answer, Life, Plan, Schedule};

const LEGEND: &str = "\
These take the parity that each wear needs, so they are the most that there is to have.
Changing code does not outlast the best code for a share; it holds more on the way.
";

pub fn schedule(answer: &Answer, schedule: &Schedule) -> String {
    let part = |(placement, plan): (_, &Plan)| {
        let switches = switches(answer, placement).into_iter().map(|it| it + "\n");
        let body = String::from_iter(switches.chain(plan.lives.iter().map(life)));
        let lines = body.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n");
        format!("{}:\n\n{}", setting(answer, placement), String::from_iter(lines))
    };
    format!("{}\n{LEGEND}", Vec::from_iter(schedule.plans.iter().map(part)).join("\n"))
}

fn life(life: &Life) -> String {
    let end = life.end;
    let until = match end.outlasts_sweep {
        true => "to the end of the sweep".into(),
        false => {
            format!("until wear {:.2} ({:.2} to {:.2})", end.until, end.until_low, end.until_high)
        }
    };
    let rows = life.codes.iter().map(|one| {
        let at_least = |is_cut_off: bool| if is_cut_off { "≥" } else { "" };
        vec![
            one.label(),
            format!("{}{:.2}", at_least(one.end.outlasts_sweep), one.end.until),
            format!("{}{:.2}", at_least(end.outlasts_sweep), one.longer),
            percent(one.mean_gain),
        ]
    });
    let headings =
        ["alone", "until wear", "changing code lasts longer by", "and meanwhile holds more by"];
    format!(
        "\nThe disk keeps {} of its first capacity, user density {:.3}, {until}.\n{}",
        percent(life.share),
        life.user_density,
        aligned(&headings, rows)
    )
}
