{%- let bits = locogen_model::bits_for(w.ram_words()) %}
// A delay that may be long. Part of it can lie in memories of {{ w.ram_words() }} words, the size of an FPGA's
// fast distributed RAM. With SEGMENTS = 0 the same delay is all registers.
module {{ w.name }}_delay_line #(
    parameter WIDTH    = 1,  // bits in a word
    parameter CYCLES   = 1,  // enabled clocks from d to q
    parameter SEGMENTS = 0   // memories, each of which gives {{ w.ram_words() }} of those clocks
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
            // The oldest word is read a clock before it is overwritten.
            reg [{{ bits - 1 }}:0] read_at, write_at;
            always @({{ w.reset.events() }})
                if ({{ w.reset.active() }}) begin
                    read_at  <= {{ bits }}'d1;
                    write_at <= {{ bits }}'d0;
                end else if (en) begin
                    read_at  <= read_at + {{ bits }}'d1;
                    write_at <= read_at;
                end

            {{ w.name }}_ram #(.WIDTH(WIDTH), .ADDRESS_BITS({{ bits }})) ram (
                .clk(clk),
                .write(en), .write_at(write_at), .d(links[WIDTH*k +: WIDTH]),
                .read(en), .read_at(read_at), .q(links[WIDTH*(k+1) +: WIDTH])
            );
        end
        if (SEGMENTS == 0) begin : no_memory
            wire unused_reset = {{ w.reset }};
        end
    endgenerate

    {{ w.name }}_delay #(.WIDTH(WIDTH), .CYCLES(CYCLES - {{ w.ram_words() }} * SEGMENTS)) rest
        (.clk(clk), .en(en), .d(links[WIDTH*SEGMENTS +: WIDTH]), .q(q));
endmodule
