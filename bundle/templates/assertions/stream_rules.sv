// The AXI4-Stream rules for one side of a module. Nothing is checked before the first reset.
module {{ name }}_stream_rules #(
    parameter int WIDTH     = 1,  // of all that travels with a transfer
    parameter bit IS_OUTPUT = 0   // the core drives valid, and not ready
) (
    input wire             clk,
    input wire             {{ reset }},
    input wire             valid,
    input wire             ready,
    input wire [WIDTH-1:0] payload
);
    bit has_been_reset, was_reset, was_waiting;
    always_ff @({{ reset.events() }})
        if ({{ reset.active() }}) {has_been_reset, was_reset, was_waiting} <= 3'b110;
        else {was_reset, was_waiting} <= {1'b0, has_been_reset && valid && !ready};

    logic [WIDTH-1:0] offered;
    always_ff @(posedge clk) offered <= payload;
{% if reset.is_asynchronous() %}
    wire must_hold = was_waiting;
{%- else %}
    // A sender may withdraw a transfer in the first clock of a reset.
    wire must_hold = was_waiting && {{ self::released(*reset) }};
{%- endif %}

    valid_holds: assert property (@(posedge clk) must_hold |-> valid)
        else $error("tvalid fell before tready took the transfer");

    payload_holds: assert property (@(posedge clk) must_hold && valid |-> payload === offered)
        else $error("a transfer changed while it waited for tready");

    // The core ignores what it is offered in reset, so only its own signal is held to this.
    quiet_in_reset: assert property (@(posedge clk) was_reset |-> !(IS_OUTPUT ? valid : ready))
        else $error("the core's tvalid or tready is not low in reset");
endmodule
