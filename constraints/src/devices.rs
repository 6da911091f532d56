use std::fmt;

use locogen_model::{BadRequest, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Ice40,
    Ecp5,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Device {
    pub family: Family,
    pub part: &'static str,
    package: &'static str,
    /// The speed grade of an ECP5.
    grade: Option<u8>,
    /// Logic cells of an iCE40; LUTs, and as many flip-flops, of an ECP5.
    pub cells: usize,
    pub block_rams: usize,
}

const fn ice40(
    part: &'static str,
    package: &'static str,
    cells: usize,
    block_rams: usize,
) -> Device {
    Device { family: Family::Ice40, part, package, grade: None, cells, block_rams }
}

const fn ecp5(part: &'static str, cells: usize, block_rams: usize) -> Device {
    Device { family: Family::Ecp5, part, package: "CABGA381", grade: Some(8), cells, block_rams }
}

impl Family {
    /// The fastest clock that its PLL gives, by Lattice's data sheets.
    pub fn most_mhz(self) -> f64 {
        if self == Self::Ice40 { 275.0 } else { 400.0 }
    }
}

impl Device {
    /// From the smallest up, as nextpnr counts their resources.
    pub const ALL: [Self; 7] = [
        ice40("hx1k", "tq144", 1280, 16),
        ice40("up5k", "sg48", 5280, 30),
        ice40("hx8k", "ct256", 7680, 32),
        ice40("lp8k", "cm225", 7680, 32),
        ecp5("25k", 24288, 56),
        ecp5("45k", 43848, 108),
        ecp5("85k", 83640, 208),
    ];

    /// Reads `hx8k`, `45k` or, with a speed grade, `45k-6`. Without a name it gives the default.
    pub fn named(family: Family, name: Option<&str>) -> Result<Self, BadRequest> {
        let name = name.unwrap_or(if family == Family::Ice40 { "hx8k" } else { "45k" });
        let in_family = || Self::ALL.into_iter().filter(|device| device.family == family);
        let graded = in_family().flat_map(|device| {
            [8, 7, 6].map(|grade| Self { grade: device.grade.and(Some(grade)), ..device })
        });
        let is_meant = |device: &Self| {
            name.eq_ignore_ascii_case(device.part) || name.eq_ignore_ascii_case(&device.to_string())
        };
        let Some(device) = graded.into_iter().find(is_meant) else {
            let parts: Vec<&str> = in_family().map(|device| device.part).collect();
            let grades =
                if family == Family::Ecp5 { ", with -6, -7 or -8 for a speed grade" } else { "" };
            refuse!(
                "{name:?} is not a device of the {family} target; choose from {}{grades}",
                parts.join(", ")
            );
        };
        Ok(device)
    }

    /// The arguments that select it in nextpnr, and the clock constraint. That is set out of
    /// reach, so that placement keeps working on the longest path.
    pub fn nextpnr_arguments(&self) -> Vec<String> {
        let goal_mhz = if self.family == Family::Ice40 { "200" } else { "300" };
        let grade = self.grade.iter().flat_map(|grade| ["--speed".into(), grade.to_string()]);
        let fixed = [
            &format!("--{}", self.part),
            "--package",
            self.package,
            "--freq",
            goal_mhz,
            "--timing-allow-fail",
        ];
        fixed.into_iter().map(String::from).chain(grade).collect()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Ice40 { "ice40" } else { "ecp5" })
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.part)?;
        self.grade.iter().try_for_each(|grade| write!(f, "-{grade}"))
    }
}
