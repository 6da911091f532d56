// The rules for one side of a module with no tready. Nothing is checked before the first reset.
module {{ name }}_stream_rules #(
    parameter bit IS_OUTPUT = 0  // the core drives valid
) (
    input wire clk,
    input wire {{ reset }},
    input wire valid
);
    localparam int PERIOD = {{ period }};

    bit has_been_reset, was_reset;
    int rest;  // clocks until the next transfer may come
    always_ff @({{ reset.events() }})
        if ({{ reset.active() }}) {has_been_reset, was_reset, rest} <= {2'b11, 32'd0};
        else {was_reset, rest} <= {1'b0, valid ? PERIOD - 1 : rest - int'(rest > 0)};

    keeps_period: assert property (@(posedge clk) has_been_reset && {{ self::released(*reset) }} && valid |-> rest == 0)
        else $error("a transfer came less than %0d clocks after the last", PERIOD);

    // The core ignores what it is offered in reset, so only its own signal is held to this.
    quiet_in_reset: assert property (@(posedge clk) was_reset && IS_OUTPUT |-> !valid)
        else $error("the core's tvalid is not low in reset");
endmodule
