// A delay line in small memories of 16 words, the size of an FPGA's fast distributed RAM.
module {{ w.name }}_delay_ram #(
    parameter WIDTH    = 1,  // bits in a word
    parameter SEGMENTS = 1   // q is d after 16 enabled clocks for each segment
) (
    input  wire             clk,
    input  wire             {{ w.reset }},
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
    wire [WIDTH*(SEGMENTS+1)-1:0] links;
    assign links[0 +: WIDTH] = d;
    assign q = links[WIDTH*SEGMENTS +: WIDTH];

    genvar k;
    generate
        for (k = 0; k < SEGMENTS; k = k + 1) begin : segment
            reg [3:0] read_at;
            reg [3:0] write_at;
            always @({{ w.reset.events() }})
                if ({{ w.reset.active() }}) begin
                    read_at  <= 4'd1;
                    write_at <= 4'd0;
                end else if (en) begin
                    read_at  <= read_at + 4'd1;
                    write_at <= read_at;
                end

            // The two addresses always differ, so synthesis need not guard against a clash.
            (* no_rw_check *) reg [WIDTH-1:0] words [0:15];
            reg [WIDTH-1:0] oldest;
            always @(posedge clk) if (en) begin
                words[write_at] <= links[WIDTH*k +: WIDTH];
                oldest <= words[read_at];
            end
            assign links[WIDTH*(k+1) +: WIDTH] = oldest;
        end
    endgenerate
endmodule
