{%- if c.period() > 1 %}
    // first[t] is high at time t of a frame's first turn, when it comes from the stage before.
    reg [{{ last_entry }}:0] first;
    reg {{ self::range(c.turn_bits()) }} turn_0, turn_1;
    always @(posedge clk) begin
        first  <= {first[{{ last_entry }}-1:0], coming_turn == {{ self::decimal(c.turn_bits(), 0) }}};
        turn_0 <= coming_turn;
        turn_1 <= turn_0;
    end
{%- else %}
    // A frame takes one turn, so nothing goes round.
    wire [{{ last_entry }}:0] first = {({{ last_entry }}+1){1'b1}};
    wire unused_turn = &{coming_turn, first};
{%- endif %}

    reg [TAG_BITS-1:0] tag_1;
    always @(posedge clk) if (en) tag_1 <= first[ENTER] ? tag_in : tag_out;
    {{ c.delay("tag_ring", "TAG_BITS", "LOOP + ENTER - READ_POSITION", "tag_1", "tag_out") }}

    // Where this slot keeps this position.
    wire {{ self::range(c.place_bits()) }} place_1 = {{ c.place(self::slice("tag_1", 0, c.slot_bits()), "turn_1") }};
    wire is_written = write_stage == STAGE[{{ c.stage_bits() - 1 }}:0];
    wire unused_fields = &write_word;
    reg  stores_position;
    always @(posedge clk) stores_position <= write_position && is_written;
