// Copies of the pipeline's enable, which is room two clocks later. Those clocks let it fan out
// through a tree. Each copy drives only the registers near it, so synthesis must not merge them.
module {{ w.name }}_enable #(
    parameter COPIES = 1
) (
    input  wire              clk,
    input  wire              {{ w.reset }},
    input  wire              room,
    output wire [COPIES-1:0] en
);
    localparam FAN_OUT  = 32;
    localparam BRANCHES = (COPIES + FAN_OUT - 1) / FAN_OUT;

    wire [BRANCHES-1:0] early;

    genvar k;
    generate
        for (k = 0; k < BRANCHES; k = k + 1) begin : branch
            (* keep *) reg copy;
            (* keep *) always @({{ w.reset.events() }})
                if ({{ w.reset.active() }}) copy <= 1'b0;
                else copy <= room;
            assign early[k] = copy;
        end
        for (k = 0; k < COPIES; k = k + 1) begin : leaf
            (* keep *) reg copy;
            (* keep *) always @({{ w.reset.events() }})
                if ({{ w.reset.active() }}) copy <= 1'b0;
                else copy <= early[k / FAN_OUT];
            assign en[k] = copy;
        end
    endgenerate
endmodule
