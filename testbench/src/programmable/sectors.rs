//! Sectors among a programmable core's other traffic.

use locogen_hdl::{Role, Unit, sector::Plan};
use locogen_model::BigUint;
use locogen_sector::{Format, Reader, Writer};

use crate::{Random, sector::Beats};

/// More beats than lie between the reader's input and the place where it finds a mark.
const BEATS_IN_FINDER: usize = 16;

/// The beats of a sector after which a unit holds its slot: a writer from the first on, and a reader
/// once it has found the mark.
pub(super) fn beats_to_hold(plan: &Plan, role: Role, format: Option<&Format>) -> usize {
    match format.filter(|_| role == Role::Reader) {
        Some(format) => {
            format.geometry.mark_columns().div_ceil(plan.beat_columns) + BEATS_IN_FINDER
        }
        None => 1,
    }
}

/// The words into and out of a writer or a reader for one sound sector of `slot`. `serving` has the
/// format of each slot that is in service.
pub(super) fn one_sector(
    plan: &Plan,
    [writer, reader]: [&Unit; 2],
    role: Role,
    (slot, serving): (usize, &[Option<&Format>]),
    random: &mut Random,
) -> [Vec<BigUint>; 2] {
    let (beats, format) = (Beats { plan, writer, reader }, serving.get(slot).copied().flatten());
    let bytes: Vec<u8> =
        (0..1 + random.below(plan.sizes.bytes)).map(|_| random.below(256) as u8).collect();
    let formats = format.map_or(&[][..], std::slice::from_ref);
    let mut columns = match format {
        Some(_) => Writer::new(formats, None).write(0, &bytes),
        None => vec![0; plan.unserved_columns()],
    };
    if role == Role::Writer {
        return [
            beats.packet(slot, &bytes, false, random),
            beats.written(slot, &columns, format.is_some()),
        ];
    }
    // Where slots hold the same code, the first of them reads it.
    let is_same = |other: &Option<&Format>| other.map(|it| &it.mark) == format.map(|it| &it.mark);
    let id = serving.iter().position(is_same).unwrap_or(slot);
    let found = Reader::new(formats).read(&columns);
    columns.resize(
        (columns.len().div_ceil(plan.beat_columns) + BEATS_IN_FINDER) * plan.beat_columns,
        0,
    );
    [beats.stream(&columns, random), found.iter().flat_map(|it| beats.read(id, it)).collect()]
}
