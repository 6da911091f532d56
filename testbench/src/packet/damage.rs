//! Packets that no writer sends.

use locogen_model::{AnyCode, BigUint};

use super::{Beats, Builder};
use crate::Pace;

/// What is wrong with a packet that the reader gets.
#[derive(Clone, Copy)]
enum Damage {
    NoMarker,
    MarkerAnywhere,
    Hits,
    HitsInLastTransfer,
    Noise,
    Cut,
    Nothing,
}

impl Damage {
    /// The kinds that keep the packet's length.
    const IN_PLACE: [Self; 5] =
        [Self::NoMarker, Self::MarkerAnywhere, Self::Hits, Self::HitsInLastTransfer, Self::Noise];
}

impl<C: AnyCode> Builder<'_, C> {
    /// Packets that no writer sends, among sound ones.
    pub(super) fn damage(&mut self, pace: Pace, budget: usize) {
        self.begin("damaged packets", pace);
        while self.spent() <= budget {
            for kind in Damage::IN_PLACE.into_iter().chain([Damage::Cut, Damage::Nothing]) {
                let beats = self.any_mode();
                let columns = self.damaged_packet(beats, kind);
                self.receive(beats, &columns);
            }
        }
    }

    /// A flag that comes a step early or late falls on the packet beside its own. That shows only
    /// if that packet is a single transfer, and a long stall has closed the gap between the two.
    pub(super) fn damage_beside_short_packets(&mut self, budget: usize) {
        self.begin("damaged packets", Pace { stall: 244, ..Pace::STEADY });
        // A cut comes most often, since the reader leaves the widest gap after it.
        for kind in Damage::IN_PLACE.into_iter().flat_map(|other| [Damage::Cut, other]).cycle() {
            let beats = self.any_mode();
            let damaged = self.damaged_packet(beats, kind);
            self.receive(beats, &damaged);
            let empty = beats.widths.padding().pad(&[]);
            self.receive(beats, &self.encode(beats, &empty));
            if self.spent() > budget {
                break;
            }
        }
    }

    fn damaged_packet(&mut self, beats: Beats, kind: Damage) -> Vec<u8> {
        let (widths, lanes) = (beats.widths, self.core.options.lanes);
        let length = self.random.below(
            beats.widths.padding().transfer_bits() / 2
                + self.core.options.bus_bytes.unwrap_or(0) * 2
                + 2,
        );
        let bytes: Vec<u8> = (0..length).map(|_| self.random.below(256) as u8).collect();
        let mut messages = beats.widths.padding().pad(&bytes);
        let last_transfer = messages.len() - lanes;
        match kind {
            Damage::NoMarker => messages[last_transfer..].fill(BigUint::ZERO),
            Damage::MarkerAnywhere => messages[last_transfer..].fill_with(|| {
                self.random.bits(widths.message_bits) >> self.random.below(widths.message_bits)
            }),
            _ => {}
        }
        let mut columns = self.encode(beats, &messages);
        let (count, beat) = (columns.len(), beats.widths.beat_columns());
        let mut hit = |from: usize, hits: usize| {
            for _ in 0..hits {
                columns[from + self.random.below(count - from)] =
                    self.random.below(1 << widths.column_bits) as u8;
            }
        };
        match kind {
            Damage::Hits => hit(0, 2),
            Damage::HitsInLastTransfer => hit(count - beats.widths.transfer_columns(), 3),
            Damage::Noise => hit(0, count),
            Damage::Cut => columns.truncate(beat * (1 + self.random.below(count / beat))),
            _ => {}
        }
        columns
    }
}
