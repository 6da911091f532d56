{%- let reset = c.rtl.reset %}
    localparam COUNT_BITS = {{ c.bit_count_bits(bytes) }};
    localparam [COUNT_BITS-1:0] BEAT = {{ 8 * bytes }};

    // The last message counts only up to its marker.
    reg [COUNT_BITS-1:0] marker;
    integer k;
    always @* begin
        marker = {COUNT_BITS{1'b0}};
        for (k = 1; k < {{ c.word_bits() }}; k = k + 1) if (s_data[k]) marker = k[COUNT_BITS-1:0];
    end
    wire [COUNT_BITS-1:0] size = {{ c.message_bits_of("s_tag", c.bit_count_bits(bytes)) }};

    wire {{ self::range(c.word_bits()) }} piece;
    wire {{ self::range(c.tag_bits()) }} piece_tag;
    wire [COUNT_BITS-1:0] piece_bits, offset, bits;
    wire [2:0] piece_flags;
    wire piece_last, lacks_end, piece_valid, piece_ready;
    {{ c.holder() }} #(.WIDTH(COUNT_BITS + {{ c.word_bits() + c.tag_bits() + 5 }})) holder (
        .clk(clk), .{{ reset }}({{ reset }}), .s_valid(s_valid), .s_ready(s_ready), .m_valid(piece_valid), .m_ready(piece_ready),
        .s_word({s_cut || ~|s_data, s_flags, s_last ? marker : size, s_last, s_tag, s_data}),
        .m_word({lacks_end, piece_flags, piece_bits, piece_last, piece_tag, piece})
    );

    // A beat waits for a whole byte after it, or the packet's end, to know whether it is the last.
    wire {{ self::range(8 * bytes) }} beat;
    {{ c.rtl.block(Block::Gearbox) }} #(
        .IN({{ c.word_bits() }}), .OUT({{ 8 * bytes }}), .COUNT_BITS(COUNT_BITS), .SLACK(8), .TAG_BITS({{ c.tag_bits() }}), .IS_PADDED(1)
    ) gearbox (
        .clk(clk), .{{ reset }}({{ reset }}), .s_count(piece_bits), .s_size(BEAT), .s_lead({COUNT_BITS{1'b0}}),
        .s_offset(offset), .m_count(bits),
        .s_data(piece), .s_tag(piece_tag), .s_last(piece_last), .s_valid(piece_valid), .s_ready(piece_ready),
        .m_data(beat), .m_tag(m_tag), .m_last(m_last), .m_valid(m_valid), .m_ready(m_ready)
    );

    genvar b;
    generate
        for (b = 0; b < {{ bytes }}; b = b + 1) begin : each
            localparam [COUNT_BITS-1:0] END = 8 * b + 8;
            assign m_keep[b] = bits >= END;
            assign m_data[8*b +: 8] = beat[8*b +: 8] & {8{m_keep[b]}};
        end
    endgenerate

    // The flags of the messages with bits in this beat and in the next. Later beats have the newest's.
    reg  [2:0] own_flags, next_flags, newest_flags;
    reg        has_no_end, damaged;
    wire       pops   = m_valid && m_ready;
    wire       pushes = piece_valid && piece_ready;
    wire [2:0] joining = pushes ? piece_flags : 3'd0;
    wire [2:0] own_kept  = !pops ? own_flags : m_last ? 3'd0 : next_flags;
    wire [2:0] next_kept = !pops ? next_flags : offset > BEAT ? newest_flags : 3'd0;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            {own_flags, next_flags, damaged} <= 7'd0;
        end else begin
            own_flags  <= own_kept | (offset < BEAT ? joining : 3'd0);
            next_flags <= next_kept | (pushes && offset + piece_bits > BEAT ? joining : 3'd0);
            if (pops) damaged <= m_flags[4] && !m_last;
        end
    always @(posedge clk) if (pushes) {has_no_end, newest_flags} <= {lacks_end, piece_flags};

    wire [3:0] flags = m_last ? {has_no_end || |bits[2:0], own_flags | next_flags | newest_flags} : {1'b0, own_flags};
    assign m_flags = {damaged || |flags, flags};
