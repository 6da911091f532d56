//! The modules of a programmable core. Each is written when another first names it.

use locogen_model::programmable::{
    field,
    map::{self, Register},
    monitor,
};

use super::{
    Context, WRITE_CLOCKS,
    schedule::{DECODER_TAIL, ENCODER_TAIL},
};
use crate::{
    Role,
    request::register_ports,
    verilog::{Bit, Block, Draft, decimal, range, slice, widen},
};

const TURNS: &str = "A name that ends in _t holds at time t of a turn, and an output is its input \
    one turn later.";

impl<'a> Context<'a> {
    /// Adds the encoder or the decoder.
    pub(super) fn top(self, role: Role) {
        let user = match role {
            Role::Encoder => "high for a frame whose slot is not in service",
            _ => "{slot not in service, index out of range, forbidden pattern}",
        };
        let purpose = format!(
            "Programmable LOCO {role} on AXI4-Stream. Codes are loaded through AXI4-Lite, and \
             s_axis_tid names each frame's slot.\nClocks from one transfer to the next: {}. \
             Latency: {} clocks.\nm_axis_tuser is {user}.",
            self.period(),
            self.pace(&role).latency()
        );
        let (c, ports) = (self, self.request.unit(role).ports());
        let body = body!("programmable/top.v", c, role: Role);
        Draft::top(c.rtl, role.name(), purpose, &ports).body(body).finish();
    }

    /// The name of the module behind the AXI4-Lite ports.
    pub fn registers(self) -> String {
        let purpose = format!(
            "The AXI4-Lite slave: the core's limits, each slot's state, and the way into its \
             tables. The datasheet has the map. It does one write at a time, in {WRITE_CLOCKS} clocks."
        );
        let (c, numbers) = (self, self.slot_numbers());
        let mut module = Draft::clocked(c.rtl, "registers", purpose);
        module.parameter("DRAIN_CLOCKS", 2, "the longest that a frame needs its slot");
        module.reset().ports(&register_ports());
        module.output("serving", numbers, "by slot number: frames may use it");
        module.input("held", numbers, "a packet still uses it, so it must not change");
        module.output(
            "message_bits",
            c.slots * c.size_bits(),
            "of each slot that serves or is held",
        );
        module.output("lengths", c.slots * c.length_bits(), "");
        module.register("extras", 32 * c.extra_words() * c.slots, "the extra words of each image");
        if c.request.monitor {
            module.register("marks", c.slots * c.mark_bits(), "the columns of each slot's mark");
            module.input(
                "monitor_is_readable",
                Bit,
                "it has the register that s_axil_araddr names",
            );
            module.input("monitor_word", 32, "").input("monitor_is_writable", Bit, "");
            module.output("monitor_write", Bit, "it is to take write_word");
        }
        module.output("write_position", Bit, "the tables' write port").output(
            "write_entry",
            Bit,
            "",
        );
        for (name, bits) in c.write_address() {
            module.output(name, bits, "");
        }
        module.register("write_word", 32, "").body(body!("programmable/registers.v", c)).finish()
    }

    fn core_registers(self) -> Vec<(Register, u32)> {
        map::CORE_REGISTERS
            .into_iter()
            .zip(self.request.core_values())
            .chain([(map::RESERVED, 0)])
            .collect()
    }

    fn loader(self) -> String {
        let purpose = "Reads an image word by word: checks its header, keeps its checksum, and \
            steps through the tables.";
        let c = self;
        let mut module = Draft::clocked(c.rtl, "loader", purpose);
        if c.request.monitor {
            module.output("mark_columns", c.mark_bits(), "of the image's sectors");
        }
        module
            .reset()
            .input("restart", Bit, "the next word is an image's first")
            .input("word", 32, "holds from a clock before take until is_busy has fallen")
            .register("is_open", Bit, "the image needs more words")
            .register("fits", Bit, "a clock after word: this core can take it as the next")
            .register("is_whole", Bit, "a clock after word: it is the complete image's checksum")
            .input("take", Bit, "")
            .output("is_busy", Bit, "word may change two clocks after this falls")
            .output("write_sizes", Bit, "")
            .output("write_extra", c.extra_words(), "")
            .output("write_position", Bit, "")
            .output("write_entry", Bit, "")
            .register("stage", c.stage_bits(), "where the word belongs")
            .register("turn", c.turn_bits(), "")
            .register("state", c.state_bits(), "")
            .register("symbol", c.symbol_bits(), "")
            .body(body!("programmable/loader.v", c))
            .finish()
    }

    fn pacer(self) -> String {
        let purpose = "Lets a frame in once in each period, and queues the results. The stages \
            never stall: a frame is taken only if the queue has room for it. So nothing here \
            depends on what the tables hold.";
        let c = self;
        let mut module = Draft::clocked(c.rtl, "pacer", purpose);
        module
            .parameter("WIDTH", 1, "bits in a result")
            .parameter("CLOCKS", 2, "from the clock that takes a frame to the one with its result")
            .parameter("STRIDE", 0, "what turn gains in a clock; after a loop it has gained 1")
            .parameter("QUEUE_BITS", 1, "bits in the queue's address")
            .reset()
            .input("s_valid", Bit, "")
            .register("s_ready", Bit, "");
        let turn = if c.period() > 1 { Draft::register } else { Draft::output };
        turn(&mut module, "turn", c.turn_bits(), "0 whenever a frame can be taken")
            .output("awake", Bit, "the stages must move in the next clock")
            .input("result", "WIDTH", "")
            .output("m_word", "WIDTH", "")
            .output("m_valid", Bit, "")
            .input("m_ready", Bit, "")
            .body(body!("programmable/pacer.v", c))
            .finish()
    }

    /// The name of the module that codes frames for a top-level module with this role.
    pub fn path(self, role: &Role) -> String {
        let (c, encodes) = (self, role.core() == Role::Encoder);
        let purpose = format!(
            "The {} without its registers. Signals are numbered by the stage that they go into.",
            role.core()
        );
        let mut module =
            Draft::clocked(c.rtl, if encodes { "enc_path" } else { "dec_path" }, purpose);
        module.parameter("MARK_BITS", 1, "what travels with a frame and changes nothing, as tlast");
        c.table_ports(module.reset())
            .input("s_data", c.word_bits(), "")
            .input("s_slot", c.slot_bits(), "")
            .input("s_served", Bit, "the slot is in service; without it the result is zeros")
            .input("s_marks", "MARK_BITS", "")
            .input("s_valid", Bit, "")
            .output("s_ready", Bit, "")
            .output("m_data", c.word_bits(), "")
            .output("m_slot", c.slot_bits(), "")
            .output("m_served", Bit, "")
            .output("m_marks", "MARK_BITS", "")
            .output("m_valid", Bit, "")
            .input("m_ready", Bit, "");
        if encodes {
            return module.body(body!("programmable/enc_path.v", c)).finish();
        }
        module
            .output("m_flags", 3, "{not served, index out of range, forbidden pattern}")
            .input("message_bits", c.slots * c.size_bits(), "of each slot")
            .body(body!("programmable/dec_path.v", c))
            .finish()
    }

    fn encoder_stage(self) -> String {
        let (c, residual) = (self, self.limits.precision);
        c.stage("enc_stage", Role::Encoder)
            .parameter("MESSAGE_BITS", 1, "the message's low bits, which are all that it can need")
            .parameter("FRESH_BITS", 1, "the most of them that join the window at one position")
            .parameter("FRAME_BITS", c.symbol_bits(), "of the symbols up to its last position")
            .input("write_row", c.row_bits(), "a state's entries, a clock after the last of them")
            .input("message_in", "MESSAGE_BITS", "at ENTER")
            .input("state_in", c.state_bits(), "at TAKE_STATE")
            .input("residual_in", residual, "at TAKE_STATE")
            .input("frame_in", "FRAME_BITS", "at APPEND; symbols enter at the top")
            .output("tag_out", "TAG_BITS", "")
            .output("message_out", "MESSAGE_BITS", "")
            .output("state_out", c.state_bits(), "")
            .output("residual_out", residual, "")
            .output("frame_out", "FRAME_BITS", "")
            .body(body!("programmable/enc_stage.v", c))
            .finish()
    }

    fn decoder_stage(self) -> String {
        let c = self;
        c.stage("dec_stage", Role::Decoder)
            .parameter("FRAME_BITS", c.symbol_bits(), "of the symbols from its first position on")
            .parameter("SUM_BITS", c.window_bits() + 2, "of the thresholds up to its last position")
            .input("frame_in", "FRAME_BITS", "at ENTER; symbols leave at the bottom")
            .input("state_in", c.state_bits(), "at TAKE_STATE")
            .input("sum_in", "SUM_BITS", "at TAKE_SUM")
            .input("forbidden_in", Bit, "at TAKE_SUM")
            .output("tag_out", "TAG_BITS", "")
            .output("frame_out", "FRAME_BITS", "")
            .output("state_out", c.state_bits(), "")
            .output("sum_out", "SUM_BITS", "")
            .output("forbidden_out", Bit, "")
            .body(body!("programmable/dec_stage.v", c))
            .finish()
    }

    /// What the heads of both kinds of stage start with.
    fn stage(self, suffix: &'a str, role: Role) -> Draft<'a> {
        let purpose = format!(
            "Up to {} positions of the {role}, one in each turn round a loop of {} clocks. That many \
             frames share the loop, each in its own clock. {TURNS}",
            self.period(),
            self.pace(&role).loop_clocks
        );
        let mut module = Draft::pipelined(self.rtl, suffix, purpose);
        module
            .parameter("STAGE", 0, "which of the table writes are its own")
            .parameter("TAG_BITS", self.slot_bits() + 2, "{marks, served, slot}")
            .input("coming_turn", self.turn_bits(), "of the frame at ENTER in the next clock");
        self.table_ports(&mut module).input("tag_in", "TAG_BITS", "at ENTER");
        module
    }

    fn write_address(self) -> [(&'static str, usize); 4] {
        [
            ("write_stage", self.stage_bits()),
            ("write_place", self.place_bits()),
            ("write_state", self.state_bits()),
            ("write_symbol", self.symbol_bits()),
        ]
    }

    fn table_ports<'m>(self, module: &'m mut Draft<'a>) -> &'m mut Draft<'a> {
        module.input("write_position", Bit, "the tables' write port").input("write_entry", Bit, "");
        for (name, bits) in self.write_address() {
            module.input(name, bits, "");
        }
        module.input("write_word", 32, "")
    }
}
