    localparam SPAN       = IN + OUT + SLACK;
    localparam KEPT       = (IN > OUT ? IN : OUT) + SLACK;
    localparam PLACE_BITS = $clog2(OUT + SLACK);
    localparam [COUNT_BITS-1:0] FOLLOWING = SLACK;

    // The grains that have not gone out, with zeros above them.
    reg [KEPT*GRAIN-1:0] store;
    reg [COUNT_BITS-1:0] fill, held_size;
    reg [TAG_BITS-1:0]   held_tag;
    reg is_hungry, is_first, held_last;

    wire en = !m_valid || m_ready;
    assign s_ready = en && is_hungry;
    assign s_offset = fill;
    wire moves = en && (s_valid || !is_hungry);

    wire [COUNT_BITS-1:0] count  = is_hungry ? s_count : {COUNT_BITS{1'b0}};
    wire [COUNT_BITS-1:0] size   = is_hungry ? s_size : held_size;
    wire [TAG_BITS-1:0]   tag    = is_hungry ? s_tag : held_tag;
    wire                  ending = is_hungry ? s_last : held_last;
    wire [COUNT_BITS-1:0] base   = fill | (is_first ? s_lead : {COUNT_BITS{1'b0}});
    wire [COUNT_BITS-1:0] total  = base + count;
    wire [COUNT_BITS:0]   spare  = {1'b0, base} + ({1'b0, count} - {1'b0, size} - {1'b0, FOLLOWING});
    wire [COUNT_BITS+1:0] beyond = {2'b0, base} + ({2'b0, count} - {1'b0, size, 1'b0} - {2'b0, FOLLOWING});
    wire [COUNT_BITS-1:0] left   = spare[COUNT_BITS-1:0] + FOLLOWING;
    wire is_full  = !spare[COUNT_BITS];
    wire has_more = !beyond[COUNT_BITS+1];
    wire is_done  = ending && (DROPS_REST != 0 || !is_full || SLACK == 0 && ~|left);
    wire drops    = is_done && (DROPS_REST != 0 || SLACK != 0);

    wire [IN-1:0] is_used = IS_PADDED != 0 ? {IN{is_hungry}} : ~({IN{1'b1}} << count);
    reg  [SPAN*GRAIN-1:0] merged, rest;
    wire unused_bits = &{rest, beyond};
    integer k;
    always @* begin
        merged = {SPAN*GRAIN{1'b0}};
        for (k = 0; k < IN; k = k + 1) merged[k*GRAIN +: GRAIN] = s_data[k*GRAIN +: GRAIN] & {GRAIN{is_used[k]}};
        for (k = 0; k < PLACE_BITS; k = k + 1) if (base[k]) merged = merged << (GRAIN << k);
        merged[KEPT*GRAIN-1:0] = merged[KEPT*GRAIN-1:0] | store;
        rest = merged;
        for (k = COUNT_BITS - 1; k >= 0; k = k - 1) if (size[k]) rest = rest >> (GRAIN << k);
    end

    // A short word leaves nothing in rest. Where a piece is a word or more, only the last word is short.
    wire sends = is_full || ending;
    always @({{ rtl.reset.events() }})
        if ({{ rtl.reset.active() }}) begin
            store     <= {KEPT*GRAIN{1'b0}};
            fill      <= {COUNT_BITS{1'b0}};
            is_hungry <= 1'b1;
            is_first  <= 1'b1;
            m_valid   <= 1'b0;
        end else begin
            if (moves) begin
                store     <= drops ? {KEPT*GRAIN{1'b0}} : sends || NEVER_SHORT != 0 ? rest[KEPT*GRAIN-1:0] : merged[KEPT*GRAIN-1:0];
                fill      <= is_full && !drops ? left : ending ? {COUNT_BITS{1'b0}} : total;
                is_hungry <= ending ? is_done : !has_more;
                is_first  <= is_done;
            end
            if (en) m_valid <= moves && sends;
        end

    // Loaded straight from the ports, so that synthesis sees a constant size as one.
    always @(posedge clk) if (s_valid && s_ready) {held_size, held_tag, held_last} <= {s_size, s_tag, s_last};

    always @(posedge clk) if (moves) begin
        m_data  <= merged[OUT*GRAIN-1:0];
        m_count <= is_full ? size : total;
        m_last  <= is_done;
        m_tag   <= tag;
    end
