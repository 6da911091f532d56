//! The properties, in the order in which a report lists them.

use locogen_hdl::Role;
use serde::{Serialize, Serializer};

macro_rules! properties {
    ($($variant:ident $name:literal: $meaning:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Property {
            $($variant,)*
        }

        impl Property {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$variant => $meaning,)*
                }
            }
        }
    };
}

properties! {
    Reset "reset": "nothing is valid or accepted in reset",
    Hold "hold": "valid and data hold during a stall",
    NoOverflow "no_overflow": "the output queue never overflows",
    Progress "progress": "nothing hangs, even if the receiver waits for tvalid",
    Order "order": "the queue loses, repeats and reorders nothing",
    Cut "cut": "the mark of a cut packet stays with its transfer",
    Control "control": "the enable's copies and the RAM addresses agree",
    Stall "stall": "the pipeline stands still without its enable",
    Slots "slots": "each accepted transfer reaches the queue once",
    Latency "latency": "each transfer comes out once, a fixed number of clocks later",
    Closing "closing": "the encoder adds the look-ahead to a packet, and the decoder takes it",
    Answers "answers": "each register access gets one answer, and in time",
    Service "service": "only a whole image serves, and no write reaches it",
    Counts "counts": "each sector and stray column is in exactly one set of counts",
    Irq "irq": "an event raises irq until firmware clears it",
    Entry "entry": "the first stage gets the message's index",
    Stages "stages": "each stage follows the counting rule",
    Codeword "codeword": "each symbol reaches its place in the codeword",
    Frame "frame": "the frame's fields are in their places",
    Tails "tails": "each bridge sees the end of the frame before it",
    Bridge "bridge": "the bridge is the model's, and valid in every context",
    Joint "joint": "frames with no bridge obey the constraint in any order",
    Memory "memory": "what is kept for the next transfer changes only with a transfer",
    Rows "rows": "the encoder sends the table's words, and follows its states",
    Constraint "constraint": "no stream holds a forbidden pattern",
    Balance "balance": "the running sum stays within its bound; a LOCO frame ends it at 0",
    Terms "terms": "each symbol's term follows the counting rule",
    Sums "sums": "the terms add up to the index",
    Message "message": "the message and flags are right for any frame",
    Flag "flag": "just the frames that no state sends are flagged",
    RoundTrip "round_trip": "decoding an encoded message gives it back",
}

impl Property {
    /// Whether its proof looks at the unit with this role.
    pub(crate) fn needs(self, role: Role) -> bool {
        use Property::*;
        match self {
            Reset | Hold | Progress | Answers | Service => true,
            Cut | Counts | Irq => role == Role::Reader,
            Entry | Stages | Codeword | Frame | Tails | Bridge | Joint | Rows | Constraint
            | Balance => role == Role::Encoder,
            Terms | Sums | Message | Flag => role == Role::Decoder,
            _ => !role.has_converters(),
        }
    }
}

impl Serialize for Property {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
