//! The writer and the reader. They do what a fixed core's do, with sizes that each slot sets.

use locogen_model::bits_for;

use super::{Context, Request};
use crate::{
    Bus, Role, Unit,
    packet::{self, BYTE_FLAG_BITS, Compaction},
    request::FLAG_BITS,
    verilog::{Bit, Block, Draft, Number, Width, decimal, range, slice, widen},
};

/// More packets than the converters around a path can hold.
const PACKETS_IN_CONVERTERS: usize = 16;

impl Request {
    pub fn has_converters(&self) -> bool {
        self.options.bus_bytes.or(self.options.columns_per_beat).is_some()
            && self.options.sector.is_none()
    }

    pub fn writer(&self) -> Unit {
        let words = self.unit(Role::Encoder).input;
        let of_bytes = |bytes| Bus { data: 8 * bytes, keep: bytes, ..words };
        let input = self.options.bus_bytes.map_or(words, of_bytes);
        let columns = self.options.columns_per_beat;
        let data = columns.map(|columns| (columns * self.limits.symbol_bits()).next_multiple_of(8));
        let mask = columns.filter(|&columns| columns > 1).unwrap_or(0);
        let output = Bus { data: data.unwrap_or(words.data), user: mask + 1, ..words };
        Unit::new(Role::Writer, &self.options, input, output).with_registers()
    }

    pub fn reader(&self) -> Unit {
        let Unit { input, output, .. } = self.writer();
        let user = if input.keep > 0 { BYTE_FLAG_BITS } else { FLAG_BITS + 1 };
        Unit::new(Role::Reader, &self.options, Bus { user: 0, ..output }, Bus { user, ..input })
            .with_registers()
    }
}

impl<'a> Context<'a> {
    pub(super) fn writer_and_reader(self) {
        let (c, options) = (self, &self.request.options);
        let bytes = options.bus_bytes.map_or("messages", |_| "bytes");
        let columns = options.columns_per_beat.map_or("frames", |_| "columns");
        let slots = "Codes are loaded through AXI4-Lite, and the s_axis_tid of a packet's first \
            beat names its slot. The datasheet explains m_axis_tuser.";

        let (role, ports) = (Role::Writer, c.request.writer().ports());
        let purpose =
            format!("Programmable LOCO writer: packets of {bytes} in, {columns} out. {slots}");
        let body = body!("programmable/writer.v", c, role: Role);
        Draft::top(c.rtl, role.name(), purpose, &ports).body(body).finish();

        let (role, ports) = (Role::Reader, c.request.reader().ports());
        let purpose =
            format!("Programmable LOCO reader: {columns} in, packets of {bytes} out. {slots}");
        let body = body!("programmable/reader.v", c, role: Role);
        Draft::top(c.rtl, role.name(), purpose, &ports).body(body).finish();
    }

    fn packets(self) -> String {
        let purpose = "Gives each beat the slot of its packet's first beat, and whether that slot \
            was in service then. The slot is held until the packet has left.";
        let c = self;
        Draft::clocked(c.rtl, "packets", purpose)
            .parameter("COUNT_BITS", 1, "enough to count all the packets on their way")
            .reset()
            .input("serving", c.slot_numbers(), "")
            .output("held", c.slot_numbers(), "")
            .input("enters", Bit, "a beat goes in")
            .input("slot", c.slot_bits(), "")
            .input("is_last", Bit, "")
            .output("tag", c.tag_bits(), "its {served, slot}")
            .input("ends", Bit, "a packet's last beat goes out")
            .input("ending_tag", c.tag_bits(), "")
            .body(body!("programmable/packets.v", c))
            .finish()
    }

    fn bytes_in(self, bytes: impl Number) -> String {
        let purpose = "Packs bytes into messages. Null bytes are dropped. A packet's last byte is \
            followed by a single 1, the marker, and then by zeros to the end of the message.";
        let (c, bytes) = (self, bytes.get());
        let mut module = Draft::clocked(c.rtl, "bytes_in", purpose);
        c.stream_ports(module.reset(), 8 * bytes, c.word_bits())
            .input("s_keep", bytes, "")
            .input("message_bits", c.slots * c.size_bits(), "of each slot")
            .body(body!("programmable/bytes_in.v", c, bytes: usize))
            .finish()
    }

    fn bytes_out(self, bytes: impl Number) -> String {
        let purpose = "Unpacks messages into bytes. The last 1 in a packet's last message is the \
            marker, which ends the data.";
        let (c, bytes) = (self, bytes.get());
        let mut module = Draft::clocked(c.rtl, "bytes_out", purpose);
        c.stream_ports(module.reset(), c.word_bits(), 8 * bytes)
            .input("s_flags", FLAG_BITS, "")
            .input("s_cut", Bit, "the packet ended inside this frame")
            .output("m_keep", bytes, "")
            .output("m_flags", BYTE_FLAG_BITS, "{damage so far, bad end, the decoder's flags}")
            .input("message_bits", c.slots * c.size_bits(), "of each slot")
            .body(body!("programmable/bytes_out.v", c, bytes: usize))
            .finish()
    }

    fn stream_ports<'m>(
        self,
        module: &'m mut Draft<'a>,
        input_bits: impl Width,
        output_bits: impl Width,
    ) -> &'m mut Draft<'a> {
        module
            .input("s_data", input_bits, "")
            .input("s_tag", self.tag_bits(), "{served, slot}")
            .input("s_last", Bit, "")
            .input("s_valid", Bit, "")
            .output("s_ready", Bit, "")
            .output("m_data", output_bits, "")
            .output("m_tag", self.tag_bits(), "")
            .output("m_last", Bit, "")
            .output("m_valid", Bit, "")
            .input("m_ready", Bit, "")
    }

    fn holder(self) -> String {
        packet::holder(self.rtl)
    }

    fn compaction(self, bytes: impl Number) -> Compaction<'a> {
        Compaction { rtl: self.rtl, bytes: bytes.get() }
    }

    fn tag_bits(self) -> usize {
        self.slot_bits() + 1
    }

    fn packet_count_bits(self, role: &Role) -> usize {
        bits_for((1 << self.pace(role).queue_bits()) + PACKETS_IN_CONVERTERS + 1)
    }

    fn column_count_bits(self, columns: impl Number) -> usize {
        bits_for(self.limits.length + columns.get() + 1)
    }

    /// For a message, a beat, and the byte that may follow it.
    fn bit_count_bits(self, bytes: impl Number) -> usize {
        bits_for(self.word_bits() + 8 * bytes.get() + 8 + 1)
    }

    fn length_of(self, tag: &str, bits: impl Number) -> String {
        self.size_of(tag, ("lengths", self.length_bits()), self.limits.length, bits.get())
    }

    fn message_bits_of(self, tag: &str, bits: impl Number) -> String {
        self.size_of(tag, ("message_bits", self.size_bits()), self.word_bits(), bits.get())
    }

    /// A size of the slot in `tag`. A packet that is not served takes the `most`.
    fn size_of(self, tag: &str, sizes: (&str, usize), most: usize, bits: usize) -> String {
        let own = self.of_slot(sizes.0, &slice(tag, 0, self.slot_bits()), sizes.1);
        let is_served = slice(tag, self.slot_bits(), 1);
        format!("{is_served} ? {} : {}", widen(own, sizes.1, bits), decimal(bits, most))
    }
}
