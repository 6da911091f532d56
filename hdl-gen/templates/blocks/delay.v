// A delay in registers. With no cycles it is a wire.
module {{ w.name }}_delay #(
    parameter WIDTH  = 1,  // bits in a word
    parameter CYCLES = 1   // enabled clocks from d to q
) (
    input  wire             clk,
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
    generate
        if (CYCLES == 0) begin : direct
            wire unused_clock = &{clk, en};
            assign q = d;
        end else begin : held
            reg  [WIDTH*CYCLES-1:0]     words;
            wire [WIDTH*(CYCLES+1)-1:0] shifted = {words, d};
            always @(posedge clk) if (en) words <= shifted[WIDTH*CYCLES-1:0];
            assign q = shifted[WIDTH*CYCLES +: WIDTH];
        end
    endgenerate
endmodule
