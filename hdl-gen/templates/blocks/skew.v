// Delays each chunk of a number by its own count of clocks: into the skew that an adder with a
// cut carry chain needs, or out of it.
module {{ w.name }}_skew #(
    parameter WIDTH  = 1,  // bits in the number
    parameter CHUNK  = 1,  // bits in a chunk
    parameter CYCLES = 0,  // enabled clocks for the lowest chunk
    parameter SLOPE  = 1   // clocks more for each higher chunk: 1 or -1
) (
    input  wire             clk,
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
    genvar k;
    generate
        for (k = 0; k * CHUNK < WIDTH; k = k + 1) begin : chunk
            localparam LOW  = k * CHUNK;
            localparam BITS = WIDTH - LOW < CHUNK ? WIDTH - LOW : CHUNK;
            {{ w.name }}_delay #(.WIDTH(BITS), .CYCLES(CYCLES + SLOPE * k)) delay
                (.clk(clk), .en(en), .d(d[LOW +: BITS]), .q(q[LOW +: BITS]));
        end
    endgenerate
endmodule
