// A delay that may be long. Part of it can lie in memories, by default of {{ w.ram_words() }} words, the size of
// an FPGA's fast distributed RAM. With SEGMENTS = 0 the same delay is all registers.
module {{ w.name }}_delay_line #(
    parameter WIDTH    = 1,  // bits in a word
    parameter CYCLES   = 1,  // enabled clocks from d to q
    parameter SEGMENTS = 0,  // memories, one after another
    parameter DEPTH    = {{ w.ram_words() }}  // the clocks that each of them gives
) (
    input  wire             clk,
    input  wire             en,
    input  wire             {{ w.reset }},
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
    wire [WIDTH*(SEGMENTS+1)-1:0] links;
    assign links[0 +: WIDTH] = d;

    genvar k;
    generate
        for (k = 0; k < SEGMENTS; k = k + 1) begin : segment
            // A word is read DEPTH - 1 clocks after it is written, and so never in the same clock.
            localparam BITS  = $clog2(DEPTH);
            localparam AHEAD = (1 << BITS) - (DEPTH - 1);
            reg [BITS-1:0] read_at, write_at;
            always @({{ w.reset.events() }})
                if ({{ w.reset.active() }}) begin
                    read_at  <= AHEAD[BITS-1:0];
                    write_at <= {BITS{1'b0}};
                end else if (en) begin
                    read_at  <= read_at + 1'b1;
                    write_at <= AHEAD == 1 ? read_at : write_at + 1'b1;
                end

            {{ w.name }}_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(BITS)) ram (
                .clk(clk),
                .write(en), .write_at(write_at), .d(links[WIDTH*k +: WIDTH]),
                .read(en), .read_at(read_at), .q(links[WIDTH*(k+1) +: WIDTH])
            );
        end
        if (SEGMENTS == 0) begin : no_memory
            wire unused_reset = {{ w.reset }};
        end
    endgenerate

    {{ w.name }}_delay #(.WIDTH(WIDTH), .CYCLES(CYCLES - DEPTH * SEGMENTS)) rest
        (.clk(clk), .en(en), .d(links[WIDTH*SEGMENTS +: WIDTH]), .q(q));
endmodule
