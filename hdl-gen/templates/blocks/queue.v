    localparam [ADDRESS_BITS-1:0] ONE = 1;
    // With so many words behind the oldest, all other places are spoken for.
    localparam CROWD = (1 << ADDRESS_BITS) - ON_THEIR_WAY - 1;

    // filled counts the stored words, from where the first of them carries into its top bit.
    // So no decision waits for an adder.
    localparam [ADDRESS_BITS:0] EMPTY = (1 << ADDRESS_BITS) - 1;
    reg  [ADDRESS_BITS:0]   filled;
    reg  [ADDRESS_BITS-1:0] write_at;
    reg  [ADDRESS_BITS-1:0] read_at;
    wire [ADDRESS_BITS-1:0] behind;
    wire                    has_word;
    assign {has_word, behind} = filled;

    wire blocked = m_valid && !m_ready;
    wire pop = has_word && !blocked;

    always @({{ rtl.reset.events() }})
        if ({{ rtl.reset.active() }}) begin
            filled   <= EMPTY;
            write_at <= {ADDRESS_BITS{1'b0}};
            read_at  <= {ADDRESS_BITS{1'b0}};
            room     <= 1'b0;
            m_valid  <= 1'b0;
        end else begin
            if (push != pop) filled <= filled + { {ADDRESS_BITS{!push}}, 1'b1};
            if (push) write_at <= write_at + ONE;
            if (pop) read_at <= read_at + ONE;
            room    <= !has_word || behind < CROWD[ADDRESS_BITS-1:0];
            m_valid <= has_word || blocked;
        end

    // The addresses clash only while nothing is stored, and what is read then is not valid.
    genvar low;
    generate
        for (low = 0; low < WIDTH; low = low + SLICE) begin : slice
            localparam BITS = WIDTH - low < SLICE ? WIDTH - low : SLICE;
            {{ rtl.block(Block::Ram) }} #(.WIDTH(BITS), .ADDRESS_BITS(ADDRESS_BITS)) ram (
                .clk(clk),
                .write(write), .write_at(write_at), .d(word[low +: BITS]),
                .read(!blocked), .read_at(read_at), .q(m_word[low +: BITS])
            );
        end
    endgenerate
