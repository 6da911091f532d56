// A registered adder whose carry chain is cut into chunks. Chunk k of a, b and sum is k clocks
// later than chunk 0, which gives each carry a clock to get there. The highest carry is dropped.
module {{ w.name }}_adder #(
    parameter WIDTH = 1,     // bits in each number
    parameter CHUNK = WIDTH  // bits in each carry chain
) (
    input  wire             clk,
    input  wire             en,
    input  wire [WIDTH-1:0] a,
    input  wire [WIDTH-1:0] b,
    output wire [WIDTH-1:0] sum
);
    localparam CHUNKS = (WIDTH + CHUNK - 1) / CHUNK;

    wire [CHUNKS:0] carry;
    assign carry[0] = 1'b0;
    wire unused_carry = carry[CHUNKS];

    genvar k;
    generate
        for (k = 0; k < CHUNKS; k = k + 1) begin : chunk
            localparam LOW  = k * CHUNK;
            localparam BITS = WIDTH - LOW < CHUNK ? WIDTH - LOW : CHUNK;
            reg [BITS:0] total;
            always @(posedge clk) if (en)
                total <= {1'b0, a[LOW +: BITS]} + {1'b0, b[LOW +: BITS]}
                    + {{ "{{" }}BITS{1'b0}}, carry[k]};
            assign {carry[k+1], sum[LOW +: BITS]} = total;
        end
    endgenerate
endmodule
