// Selects one row of a table. With constant rows, each bit of the value is a small function of
// select. Chunk k of the value is k clocks late, as an adder with a cut carry chain needs it.
module {{ w.name }}_lookup #(
    parameter WIDTH       = 1,      // bits in a row
    parameter SELECT_BITS = 1,
    parameter CYCLES      = 1,      // enabled clocks from select to the lowest chunk
    parameter CHUNK       = WIDTH   // bits in a chunk
) (
    input  wire                              clk,
    input  wire                              en,
    input  wire [(WIDTH << SELECT_BITS)-1:0] rows,  // row 0 lowest
    input  wire [SELECT_BITS-1:0]            select,
    output wire [WIDTH-1:0]                  value
);
    genvar k, r;
    generate
        for (k = 0; k * CHUNK < WIDTH; k = k + 1) begin : chunk
            localparam LOW  = k * CHUNK;
            localparam BITS = WIDTH - LOW < CHUNK ? WIDTH - LOW : CHUNK;

            wire [BITS-1:0] row [0:(1 << SELECT_BITS) - 1];
            for (r = 0; r < 1 << SELECT_BITS; r = r + 1) begin : cut
                assign row[r] = rows[r*WIDTH + LOW +: BITS];
            end

            wire [SELECT_BITS-1:0] selected;
            {{ w.name }}_delay #(.WIDTH(SELECT_BITS), .CYCLES(k)) select_delay
                (.clk(clk), .en(en), .d(select), .q(selected));
            {{ w.name }}_delay #(.WIDTH(BITS), .CYCLES(CYCLES)) value_delay
                (.clk(clk), .en(en), .d(row[selected]), .q(value[LOW +: BITS]));
        end
    endgenerate
endmodule
