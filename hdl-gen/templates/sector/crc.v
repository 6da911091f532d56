    // The CRC-32 of zlib and Ethernet after a word, which is short if it is the last.
    localparam WORD = {{ 8 * c.plan.word_bytes }}, LAST_WORD = {{ 8 * last_bytes }};

    // Row k has the bits of a word that add up to bit k of the register, if that starts at 0.
    function [32*WORD-1:0] rows_for(input integer bits);
        integer k, row;
        reg [31:0] reached;
        begin
            rows_for = 0;
            reached  = 32'd1;
            for (k = bits - 1; k >= 0; k = k - 1) begin
                reached = reached >> 1 ^ 32'hedb88320 & {32{reached[0]}};
                for (row = 0; row < 32; row = row + 1) rows_for[row*WORD + k] = reached[row];
            end
        end
    endfunction
    localparam [32*WORD-1:0] ROWS = rows_for(WORD), LAST_ROWS = rows_for(LAST_WORD);

    // Each bit is one sum, which synthesis makes a balanced tree.
    function [31:0] summed(input [31:0] sum, input [WORD-1:0] word, input is_last);
        integer row;
        reg [WORD+31:0] both;
        begin
            both = { {WORD{1'b0}}, sum} ^ {32'd0, word};
            for (row = 0; row < 32; row = row + 1)
                if (is_last) summed[row] = ^(both[WORD-1:0] & LAST_ROWS[row*WORD +: WORD]) ^ (LAST_WORD + row < 32 && sum[(LAST_WORD + row) % 32]);
                else summed[row] = ^(both[WORD-1:0] & ROWS[row*WORD +: WORD]) ^ both[WORD + row];
        end
    endfunction
