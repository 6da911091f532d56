//! The directed checks that only a LOCO code has.

use locogen_model::Codec;

use crate::{
    Depth, Exercised, Frame, Pace,
    bridges::context_pairs,
    damage::{damaged_frames, unbalanced_frames},
    joints::joint_pairs,
    message::{message, message_limit},
    suites::{Builder, SAMPLE},
    thresholds::edge_indices,
};

impl Exercised for Codec {
    fn direct(builder: &mut Builder<Self>, depth: Depth) {
        let codec = &builder.core.codec;
        for (mode, code) in codec.modes().iter().enumerate() {
            if code.message_bits() <= depth.exhaustive_bits {
                let all =
                    (0u32..1 << code.message_bits()).map(|bits| Frame { mode, bits: bits.into() });
                builder.send("every message", Pace::STEADY, &Vec::from_iter(all));
            }
            let edges = edge_indices(code, &message_limit(code)).into_iter();
            let edges = Vec::from_iter(
                edges.map(|index| message(codec, mode, &index, None, &mut builder.random)),
            );
            builder.send("thresholds", Pace::STEADY, &edges);
        }
        let (check, pairs) = match codec.spec().has_bridge() {
            true => ("bridge contexts", context_pairs(codec, depth.joints, &mut builder.random)),
            false => ("joints", joint_pairs(codec, depth.joints, &mut builder.random)),
        };
        builder.send(check, Pace::STEADY, &pairs);
        for (mode, code) in codec.modes().iter().enumerate() {
            for (check, frames) in [
                ("damaged frames", damaged_frames(code, depth.damaged, &mut builder.random)),
                ("out of balance", unbalanced_frames(code, depth.damaged, &mut builder.random)),
            ] {
                let frames = Vec::from_iter(frames.into_iter().map(|bits| Frame { mode, bits }));
                builder.receive_damaged(check, &frames, depth.damaged);
            }
        }
    }

    fn sample(builder: &mut Builder<Self>) {
        let core = builder.core;
        for (mode, code) in core.codec.modes().iter().enumerate() {
            // The first codeword with a prefix lies on a threshold, and the one before it just below.
            let mut edges = Vec::new();
            for sample in 0..SAMPLE / 2 {
                let word = code.codeword(&builder.random.bits(code.index_bits()));
                let index = code
                    .index(&word[..=sample * code.length() / (SAMPLE / 2)])
                    .expect("it is valid");
                let below = index.clone().max(1u8.into()) - 1u8;
                edges
                    .extend([index, below].map(|index| {
                        message(&core.codec, mode, &index, None, &mut builder.random)
                    }));
            }
            builder.send("thresholds", Pace::STEADY, &edges);
        }
    }
}
