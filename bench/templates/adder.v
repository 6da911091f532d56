module reference_adder (
    input  wire clk,
    input  wire [{{ 2 * bits - 1 }}:0] in,
    output reg  [{{ bits - 1 }}:0] out
);
    always @(posedge clk) out <= in[{{ bits - 1 }}:0] + in[{{ 2 * bits - 1 }}:{{ bits }}];
endmodule
