// A delay line in registers.
module {{ w.name }}_delay #(
    parameter WIDTH  = 1,  // bits in a word
    parameter CYCLES = 1   // enabled clocks from d to q, at least 1
) (
    input  wire             clk,
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
    reg  [WIDTH*CYCLES-1:0]     words;
    wire [WIDTH*(CYCLES+1)-1:0] shifted = {words, d};

    always @(posedge clk) if (en) words <= shifted[WIDTH*CYCLES-1:0];
    assign q = shifted[WIDTH*CYCLES +: WIDTH];
endmodule
