{%- let last_entry = "TAKE_SUM" %}
    localparam SYMBOL_BITS    = {{ c.symbol_bits() }};
    localparam STATE_BITS     = {{ c.state_bits() }};
    localparam PLACE_BITS     = {{ c.place_bits() }};
    localparam THRESHOLD_BITS = {{ c.window_bits() }};
    localparam SHIFT_BITS     = {{ c.shift_bits() }};

    // The times of a turn. What goes round waits from its last use until it is taken again, LOOP later.
    localparam LOOP          = {{ c.pace(&Role::Decoder).loop_clocks }};
    localparam ENTER         = 0;  // the tag and the frame are taken
    localparam READ_POSITION = 1;  // the position's word is read, and its symbol leaves the frame
    localparam TAKE_STATE    = 2;  // the state is taken, and a clock later the symbol's entry is read
    localparam TAKE_SUM      = 4;  // the sum is taken, and moves up
    localparam ADD           = 5;  // the entry gives the next state, and a threshold that takes two clocks to add
    localparam SUMMED        = 7;  // the new sum is there

    // The lowest bit of each field.
    localparam SHIFT_AT     = {{ "{:<4}"|format("{};"|format(field::COUNT)) }} // in a position's word
    localparam IN_USE_AT    = {{ field::IN_USE }};
    localparam THRESHOLD_AT = {{ "{:<4}"|format("{};"|format(field::THRESHOLD)) }} // in an entry
    localparam NEXT_AT      = {{ field::NEXT }};
    localparam FORBIDDEN_AT = {{ field::FORBIDDEN }};
{% include "programmable/turns.v" %}

    // The position's word tells whether the code is that long, and how far the sum moves up.
    wire                  in_use_2;
    wire [SHIFT_BITS-1:0] shift_2, shift_4;
    {{ c.rtl.block(Block::Ram) }} #(.WIDTH(1 + SHIFT_BITS), .ADDRESS_BITS(PLACE_BITS)) positions (
        .clk(clk), .write(stores_position), .write_at(write_place),
        .d({write_word[IN_USE_AT], write_word[SHIFT_AT +: SHIFT_BITS]}),
        .read(en), .read_at(place_1), .q({in_use_2, shift_2})
    );
    {{ c.delay("shift_wait", "SHIFT_BITS", "TAKE_SUM - TAKE_STATE", "shift_2", "shift_4") }}

    reg  [FRAME_BITS-1:0]  frame_1;
    reg  [SYMBOL_BITS-1:0] symbol_2, symbol_3;
    reg  [PLACE_BITS-1:0]  place_2, place_3;
    reg  [STATE_BITS-1:0]  state_3;
    wire [FRAME_BITS-1:0]  rest_1;
    wire [SYMBOL_BITS-1:0] symbol_1;
    assign {rest_1, symbol_1} = { {SYMBOL_BITS{1'b0}}, frame_1};
    always @(posedge clk) if (en) begin
        frame_1  <= first[ENTER] ? frame_in : frame_out;
        symbol_2 <= symbol_1;
        symbol_3 <= symbol_2 & {SYMBOL_BITS{in_use_2}};
        {place_2, place_3} <= {place_1, place_2};
        state_3  <= first[TAKE_STATE] ? state_in : state_out;
    end
    {{ c.delay("frame_ring", "FRAME_BITS", "LOOP + ENTER - READ_POSITION", "rest_1", "frame_out") }}

    // One read gives all that a symbol means in its state.
    localparam ENTRY_BITS = 1 + STATE_BITS + THRESHOLD_BITS;
    wire [ENTRY_BITS-1:0]     entry_4;
    reg                       stores_entry, is_forbidden_5;
    reg  [STATE_BITS-1:0]     next_5;
    reg  [THRESHOLD_BITS-1:0] threshold_5;
    always @(posedge clk) stores_entry <= write_entry && is_written;
    {{ c.rtl.block(Block::Ram) }} #(.WIDTH(ENTRY_BITS), .ADDRESS_BITS(PLACE_BITS + STATE_BITS + SYMBOL_BITS)) entries (
        .clk(clk), .write(stores_entry), .write_at({write_place, write_state, write_symbol}),
        .d({write_word[FORBIDDEN_AT], write_word[NEXT_AT +: STATE_BITS], write_word[THRESHOLD_AT +: THRESHOLD_BITS]}),
        .read(en), .read_at({place_3, state_3, symbol_3}), .q(entry_4)
    );
    always @(posedge clk) if (en) {is_forbidden_5, next_5, threshold_5} <= entry_4;
    {{ c.delay("state_ring", "STATE_BITS", "LOOP + TAKE_STATE - ADD", "next_5", "state_out") }}

    // The sum moves up, its low bits take the threshold, and its high bits take the carry.
    localparam HIGH_BITS = SUM_BITS - THRESHOLD_BITS;
    reg [SUM_BITS-1:0]       sum_5, sum_7;
    reg [HIGH_BITS-1:0]      high_6;
    reg [THRESHOLD_BITS-1:0] low_6;
    reg                      carry_6, forbidden_5, forbidden_6, forbidden_7;
    always @(posedge clk) if (en) begin
        sum_5 <= (first[TAKE_SUM] ? sum_in : sum_out) << shift_4;
        {carry_6, low_6} <= {1'b0, sum_5[THRESHOLD_BITS-1:0]} + {1'b0, threshold_5};
        high_6 <= sum_5[THRESHOLD_BITS +: HIGH_BITS];
        sum_7 <= {high_6 + { {(HIGH_BITS-1){1'b0}}, carry_6}, low_6};

        forbidden_5 <= first[TAKE_SUM] ? forbidden_in : forbidden_out;
        forbidden_6 <= forbidden_5 || is_forbidden_5;
        forbidden_7 <= forbidden_6;
    end
    {{ c.delay("sum_ring", "1 + SUM_BITS", "LOOP + TAKE_SUM - SUMMED", "{forbidden_7, sum_7}", "{forbidden_out, sum_out}") }}
