{%- if rtl.target.is_some() %}
    localparam IS_STORED = 1;
{%- else %}
`ifdef {{ NO_DELAY_RAM }}
    localparam IS_STORED = 0;
`elsif {{ NO_LUT_RAM }}
    localparam IS_STORED = DEPTH >= {{ RAM_WORDS }} && WIDTH >= 8;
`else
    localparam IS_STORED = 1;
`endif
{%- endif %}
    localparam BITS = $clog2(DEPTH);

    // A short address steps through all its values by shifting, which takes one LUT.
    function [BITS-1:0] after(input [BITS-1:0] at);
        if (DEPTH > {{ RAM_WORDS }}) after = at + 1'b1;
        else after = {at[BITS-2:0], at[BITS-1] ^ at[BITS-2] ^ ~|at[BITS-2:0]};
    endfunction

    // Reset leaves the read address DEPTH - 1 steps behind the write address, which starts at 0.
    function [BITS-1:0] ahead(input integer steps);
        integer step;
        begin
            ahead = DEPTH > {{ RAM_WORDS }} ? steps[BITS-1:0] : {BITS{1'b0}};
            if (DEPTH <= {{ RAM_WORDS }})
                for (step = 0; step < steps; step = step + 1) ahead = after(ahead);
        end
    endfunction
    localparam [BITS-1:0] FIRST_READ = ahead((1 << BITS) - (DEPTH - 1));

    wire [WIDTH-1:0] links [0:SEGMENTS];
    assign links[0] = d;
    assign q = links[SEGMENTS];

    genvar k;
    generate
        if (IS_STORED) begin : stored
            for (k = 0; k < SEGMENTS; k = k + 1) begin : segment
                // A word is read DEPTH - 1 clocks after it is written, and so never in the same clock.
                reg [BITS-1:0] read_at, write_at;
                always @({{ rtl.reset.events() }})
                    if ({{ rtl.reset.active() }}) begin
                        read_at  <= FIRST_READ;
                        write_at <= {BITS{1'b0}};
                    end else if (en) begin
                        read_at  <= after(read_at);
                        write_at <= DEPTH == 1 << BITS ? read_at : after(write_at);
                    end

                {{ rtl.block(Block::Ram) }} #(.WIDTH(WIDTH), .ADDRESS_BITS(BITS)) ram (
                    .clk(clk),
                    .write(en), .write_at(write_at), .d(links[k]),
                    .read(en), .read_at(read_at), .q(links[k+1])
                );
            end
        end else begin : shifted
            wire unused_reset = {{ rtl.reset }};
            for (k = 0; k < SEGMENTS; k = k + 1) begin : segment
                {{ rtl.block(Block::Delay) }} #(.WIDTH(WIDTH), .CYCLES(DEPTH)) registers
                    (.clk(clk), .en(en), .d(links[k]), .q(links[k+1]));
            end
        end
    endgenerate
