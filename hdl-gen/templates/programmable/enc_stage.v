{%- let last_entry = "APPEND" %}
    localparam ALPHABET      = {{ c.limits.alphabet }};
    localparam SYMBOL_BITS   = {{ c.symbol_bits() }};
    localparam STATE_BITS    = {{ c.state_bits() }};
    localparam PLACE_BITS    = {{ c.place_bits() }};
    localparam RESIDUAL_BITS = {{ c.limits.precision }};
    localparam WINDOW_BITS   = {{ c.window_bits() }};
    localparam OFFSET_BITS   = {{ c.offset_bits() }};
    localparam COUNT_BITS    = {{ c.count_bits() }};
    localparam SHIFT_BITS    = {{ c.shift_bits() }};

    // The times of a turn. What goes round waits from its last use until it is taken again, LOOP later.
    localparam LOOP          = {{ c.pace(&Role::Encoder).loop_clocks }};
    localparam ENTER         = 0;  // the tag and the message are taken
    localparam READ_POSITION = 1;  // the position's word is read, and a clock later it names a block of the message
    localparam TAKE_STATE    = 3;  // the state and the residual are taken, and that block is picked
    localparam READ_ROW      = 4;  // the state's row is read; a clock each then fills the window, subtracts and chooses
    localparam APPEND        = {{ ENCODER_TAIL }};  // the chosen symbol joins the frame

    // The lowest bit of each field.
    localparam OFFSET_AT = {{ "{:<4}"|format("{};"|format(field::OFFSET)) }} // in a position's word
    localparam COUNT_AT  = {{ field::COUNT }};
    localparam SERVED_AT = {{ "{:<4}"|format("{};"|format(c.slot_bits())) }} // in the tag
{% include "programmable/turns.v" %}

    // The position's word tells which message bits join the window: count of them, from offset up.
    wire [OFFSET_BITS-1:0] offset_2;
    wire [COUNT_BITS-1:0]  count_2;
    {{ c.rtl.block(Block::Ram) }} #(.WIDTH(COUNT_BITS + OFFSET_BITS), .ADDRESS_BITS(PLACE_BITS)) positions (
        .clk(clk), .write(stores_position), .write_at(write_place),
        .d({write_word[COUNT_AT +: COUNT_BITS], write_word[OFFSET_AT +: OFFSET_BITS]}),
        .read(en), .read_at(place_1), .q({count_2, offset_2})
    );

    reg  [MESSAGE_BITS-1:0] message_1;
    wire [MESSAGE_BITS-1:0] message_3;
    always @(posedge clk) if (en) message_1 <= first[ENTER] ? message_in : message_out;
    {{ c.delay("message_wait", "MESSAGE_BITS", "TAKE_STATE - READ_POSITION", "message_1", "message_3") }}
    {{ c.delay("message_ring", "MESSAGE_BITS", "LOOP + ENTER - TAKE_STATE", "message_3", "message_out") }}

    // Those bits are found in three steps, by the offset's fields: a block, a nibble of it, and a bit
    // of that. Each step keeps all that the later ones can reach.
    localparam NIBBLE      = 4;
    localparam BLOCK       = 4 * NIBBLE;
    localparam BLOCKS      = (MESSAGE_BITS + BLOCK - 1) / BLOCK;
    localparam BLOCK_BITS  = OFFSET_BITS - $clog2(BLOCK);
    localparam COARSE_BITS = FRESH_BITS + BLOCK - 1;
    localparam FINE_BITS   = FRESH_BITS + NIBBLE - 1;
    wire [BLOCK*BLOCKS+FRESH_BITS-2:0] padded_3;
    wire [BLOCK_BITS-1:0]  block_2;
    wire [1:0]             nibble_2, bit_2;
    reg  [BLOCKS-1:0]      is_block_3;
    reg  [1:0]             nibble_3, nibble_4, bit_3, bit_4, bit_5;
    reg  [COUNT_BITS-1:0]  count_3, count_4;
    reg  [COARSE_BITS-1:0] coarse, coarse_4;
    reg  [FINE_BITS-1:0]   fine_5;
    reg  [FRESH_BITS-1:0]  wanted_5;
    wire                   unused_zero;
    assign {block_2, nibble_2, bit_2} = offset_2;
    assign {unused_zero, padded_3} = { {(BLOCK*BLOCKS+FRESH_BITS-MESSAGE_BITS){1'b0}}, message_3};

    integer b, k;
    always @* begin
        coarse = {COARSE_BITS{1'b0}};
        for (b = 0; b < BLOCKS; b = b + 1)
            coarse = coarse | (padded_3[BLOCK*b +: COARSE_BITS] & {COARSE_BITS{is_block_3[b]}});
    end

    always @(posedge clk) if (en) begin
        for (k = 0; k < BLOCKS; k = k + 1) is_block_3[k] <= block_2 == k[BLOCK_BITS-1:0];
        {nibble_3, nibble_4} <= {nibble_2, nibble_3};
        {bit_3, bit_4, bit_5} <= {bit_2, bit_3, bit_4};
        {count_3, count_4} <= {count_2, count_3};
        coarse_4 <= coarse;
        case (nibble_4)
            2'd0: fine_5 <= coarse_4[0*NIBBLE +: FINE_BITS];
            2'd1: fine_5 <= coarse_4[1*NIBBLE +: FINE_BITS];
            2'd2: fine_5 <= coarse_4[2*NIBBLE +: FINE_BITS];
            2'd3: fine_5 <= coarse_4[3*NIBBLE +: FINE_BITS];
        endcase
        wanted_5 <= ~({FRESH_BITS{1'b1}} << count_4);
    end

    // The residual moves up to make room for them. It is 0 before the first position.
    reg  [STATE_BITS-1:0]    state_4;
    reg  [RESIDUAL_BITS-1:0] residual_4;
    reg  [WINDOW_BITS-1:0]   moved_5, window_6;
    wire [FINE_BITS-1:0]     aligned_5 = fine_5 >> bit_5;
    wire                     unused_aligned = &aligned_5;
    always @(posedge clk) if (en) begin
        {state_4, residual_4} <= first[TAKE_STATE] ? {state_in, residual_in} : {state_out, residual_out};
        moved_5  <= { {SYMBOL_BITS{1'b0}}, residual_4} << count_4[SHIFT_BITS-1:0];
        window_6 <= moved_5;
        window_6[FRESH_BITS-1:0] <= moved_5[FRESH_BITS-1:0] | (aligned_5[FRESH_BITS-1:0] & wanted_5);
    end

    // One read gives a state's row: {next state, threshold} for each symbol, but no threshold for
    // symbol 0, since that is always 0.
    localparam ENTRY_BITS = STATE_BITS + WINDOW_BITS;
    localparam ROW_BITS   = ALPHABET * ENTRY_BITS - WINDOW_BITS;
    wire [PLACE_BITS-1:0] place_4;
    wire [ROW_BITS-1:0]   row_5;
    reg  [ROW_BITS-1:0]   row_6;
    reg                   stores_row;
    {{ c.delay("place_wait", "PLACE_BITS", "READ_ROW - READ_POSITION", "place_1", "place_4") }}
    always @(posedge clk) stores_row <= write_entry && is_written && &write_symbol;
    {{ c.rtl.block(Block::Ram) }} #(.WIDTH(ROW_BITS), .ADDRESS_BITS(PLACE_BITS + STATE_BITS)) entries (
        .clk(clk), .write(stores_row), .write_at({write_place, write_state}), .d(write_row),
        .read(en), .read_at({place_4, state_4}), .q(row_5)
    );
    always @(posedge clk) if (en) row_6 <= row_5;

    // Each symbol tries to subtract its threshold.
    localparam OUTCOME_BITS = STATE_BITS + RESIDUAL_BITS;
    wire [ALPHABET*ENTRY_BITS-1:0]   entries_6 = {row_6, {WINDOW_BITS{1'b0}}};
    wire [ALPHABET:0]                fits_7;
    wire [ALPHABET*OUTCOME_BITS-1:0] outcomes_7;
    assign fits_7[ALPHABET] = 1'b0;

    genvar s;
    generate
        for (s = 0; s < ALPHABET; s = s + 1) begin : symbol
            wire [STATE_BITS-1:0]   next;
            wire [WINDOW_BITS-1:0]  threshold;
            wire [WINDOW_BITS:0]    difference = {1'b0, window_6} - {1'b0, threshold};
            wire                    unused_top = &difference;
            reg  [OUTCOME_BITS-1:0] outcome;
            reg                     borrows;
            assign {next, threshold} = entries_6[s*ENTRY_BITS +: ENTRY_BITS];
            always @(posedge clk) if (en)
                {borrows, outcome} <= {difference[WINDOW_BITS], next, difference[RESIDUAL_BITS-1:0]};
            assign fits_7[s] = !borrows;
            assign outcomes_7[s*OUTCOME_BITS +: OUTCOME_BITS] = outcome;
        end
    endgenerate

    // Thresholds never fall, so the largest symbol that fits is the one whose successor does not.
    // A forbidden symbol has its successor's threshold, and so is never taken.
    localparam CHOICE_BITS = SYMBOL_BITS + OUTCOME_BITS;
    reg [CHOICE_BITS-1:0] choice, choice_8;
    integer n;
    always @* begin
        choice = {CHOICE_BITS{1'b0}};
        for (n = 0; n < ALPHABET; n = n + 1)
            choice = choice | ({n[SYMBOL_BITS-1:0], outcomes_7[n*OUTCOME_BITS +: OUTCOME_BITS]}
                & {CHOICE_BITS{fits_7[n] && !fits_7[n+1]}});
    end
    always @(posedge clk) if (en) choice_8 <= choice;
    {{ c.delay("outcome_ring", "OUTCOME_BITS", "LOOP + TAKE_STATE - APPEND", "choice_8[OUTCOME_BITS-1:0]", "{state_out, residual_out}") }}

    // A frame that is not served gets zeros, whatever the tables hold.
    wire served_8;
    {{ c.delay("served_wait", "1", "APPEND - READ_POSITION", "tag_1[SERVED_AT]", "served_8") }}
    wire [SYMBOL_BITS-1:0] symbol_8 = choice_8[OUTCOME_BITS +: SYMBOL_BITS] & {SYMBOL_BITS{served_8}};
    wire [SYMBOL_BITS+FRAME_BITS-1:0] longer_8 = {symbol_8, first[APPEND] ? frame_in : frame_out};
    wire unused_lowest = &longer_8[SYMBOL_BITS-1:0];
    {{ c.delay("frame_ring", "FRAME_BITS", "LOOP", "longer_8[SYMBOL_BITS +: FRAME_BITS]", "frame_out") }}
