//! The name that every module of a core starts with.

use locogen_model::{AnyCode, BadRequest, Spec, Widths, refuse, table::TableCode};

const MAX_LENGTH: usize = 64;

/// The reserved words of IEEE 1800-2017, which include those of IEEE 1364-2005.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert \
    assign assume automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case \
    casex casez cell chandle checker class clocking cmos config const constraint context continue \
    cover covergroup coverpoint cross deassign default defparam design disable dist do edge else \
    end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup \
    endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify \
    endtable endtask enum event eventually expect export extends extern final first_match for \
    force foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff \
    ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input \
    inside instance int integer interconnect interface intersect join join_any join_none large \
    let liblist library local localparam logic longint macromodule matches medium modport module \
    nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output \
    package packed parameter pmos posedge primitive priority program property protected pull0 \
    pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos \
    rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared \
    sequence shortint shortreal showcancelled signed small soft solve specify specparam static \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on \
    table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 \
    tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped \
    use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire \
    with within wor xnor xor";

/// `loco_ot_m23`, `loco_ot_m23_p7` and the like.
pub(crate) fn default_for(spec: &Spec) -> String {
    let precision = spec.precision.map_or(String::new(), |bits| format!("_p{bits}"));
    format!("loco_{}_m{}{precision}", spec.source.identifier(), spec.length)
}

/// `loco_ot_5in2` and the like.
pub(crate) fn for_table(table: &TableCode) -> String {
    let Widths { message_bits, frame_symbols, .. } = table.widths(0);
    format!("loco_{}_{message_bits}in{frame_symbols}", table.rule().source().identifier())
}

pub(crate) fn check(name: &str) -> Result<(), BadRequest> {
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_plain {
        refuse!(
            "the name {name:?} is not a plain Verilog identifier; use ASCII letters, digits and \
             underscores, with no digit first"
        );
    }
    if name.len() > MAX_LENGTH {
        refuse!("the name has {} characters; use at most {MAX_LENGTH}", name.len());
    }
    if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        refuse!("the name {name:?} is a Verilog or SystemVerilog keyword; try loco_{name}");
    }
    Ok(())
}
