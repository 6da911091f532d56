{%- let step_bits = rtl.phase_bits() %}
    localparam BITS = {{ term_bits }};  // in a term
    localparam SLOT = {{ slot_bits }};  // the most bits that leave at once

    wire [31:0] steps_done = { {{- 32 - step_bits }}'d0, step};
    wire first, adding;
    {{ rtl.block(Block::Delay) }} #(.WIDTH(2), .CYCLES({{ late }})) control_delay
        (.clk(clk), .en(en), .d({steps_done == 0, steps_done < STEPS}), .q({first, adding}));

    wire [TOTAL_BITS+BITS-1:0] wide_term = {{ "{{" }}TOTAL_BITS{1'b0}}, term};
    wire [(STEPS+1)*SLOT-1:0] all_slots = {total[SLOT-1:0], slots};
    wire unused_overflow = &{wide_term, all_slots};
    always @(posedge clk) if (en && adding) begin
        total <= (first ? {TOTAL_BITS{1'b0}} : total >> finished) + wide_term[TOTAL_BITS-1:0];
        slots <= all_slots[SLOT +: STEPS*SLOT];
    end
