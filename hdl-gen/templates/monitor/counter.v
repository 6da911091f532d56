{%- let reset = c.rtl.reset %}
    localparam BITS = KEEPS_MOST ? AMOUNT_BITS + 1 : 33;
    reg  [BITS-1:0] count, kept;
    wire [BITS-1:0] first = { {BITS-AMOUNT_BITS{1'b0}}, amount};
    wire [BITS-1:0] sum   = {1'b0, count[BITS-2:0]} + first;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) {count, kept} <= {2*BITS{1'b0}};
        else if (latch) {count, kept} <= {first, count};
        else if (!KEEPS_MOST) count <= {count[BITS-1] || sum[BITS-1], sum[BITS-2:0]};
        else if (first > count) count <= first;

    wire [BITS+32:0] wide = {33'd0, kept};
    wire unused_zeros = &wide[BITS+32:33];
    assign result = wide[32:0];
