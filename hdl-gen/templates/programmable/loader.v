{%- let values = c.request.core_values() %}
{%- let reset = c.rtl.reset %}
{%- let extras = c.extra_words() %}
{%- let counts = c.counts() %}
{%- let part_bits = locogen_model::bits_for(7 + extras) %}
    // What the next word is.
    localparam PART_BITS = {{ part_bits }};
    localparam [PART_BITS-1:0] FORMAT = 0, SYMBOLS = 1, WEIGHTS = 2, EXTRAS = 3, SIZES = 4;
    localparam [PART_BITS-1:0] POSITION = {{ 5 + extras }}, ENTRY = {{ 6 + extras }};
    reg [PART_BITS-1:0] part;

    // A word takes four steps, one for each of its bytes.
    reg [3:0] step;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) step <= 4'd0;
        else step <= {step[2:0], take};
    assign write_sizes    = step[0] && part == SIZES;
    assign write_position = step[0] && part == POSITION;
    assign write_entry    = step[0] && part == ENTRY;
{%- for extra in 0..extras %}
    assign write_extra[{{ extra }}] = step[0] && part == {{ self::decimal(part_bits, 5 + extra) }};
{%- endfor %}

    // The CRC-32 of zlib and Ethernet.
    reg  [31:0] crc, next_crc;
    wire [7:0]  next_byte = word[7:0] & {8{step[0]}} | word[15:8] & {8{step[1]}}
        | word[23:16] & {8{step[2]}} | word[31:24] & {8{step[3]}};
    integer k;
    always @* begin
        next_crc = crc ^ {24'd0, next_byte};
        for (k = 0; k < 8; k = k + 1) next_crc = next_crc >> 1 ^ 32'hedb88320 & {32{next_crc[0]}};
    end
    always @(posedge clk)
        if (restart) crc <= 32'hffffffff;
        else if (|step) crc <= next_crc;

    // Sizes out of range are refused whatever the checksum says, since they could stop a converter.
    wire [15:0] message_bits = word[15:0], length = word[31:16];
{%- if let Some((module, words)) = counts %}

    // So are counts that do not follow from them. The next word waits until those are worked out.
    wire is_counting;
{%- for (_, name) in words %}
    wire is_{{ name }};
{%- endfor %}
    {{ module }} counts (
        .clk(clk), .{{ reset }}({{ reset }}), .start(write_sizes), .is_busy(is_counting),{% if c.request.monitor %} .mark_length(mark_columns),{% endif %}
{%- for (_, name) in words %}
        .is_{{ name }}(is_{{ name }}),
{%- endfor %}
        .message_bits(message_bits[{{ c.size_bits() - 1 }}:0]), .length(length[{{ c.length_bits() - 1 }}:0]), .word(word)
    );
{%- endif %}
    assign is_busy = |step[1:0]{% if counts.is_some() %} || is_counting{% endif %};

    always @(posedge clk) begin
        is_whole <= !is_open && word == ~crc;
        case (part)
            FORMAT:  fits <= word == 32'h{{ "{:08x}"|format(values[0]) }};
            SYMBOLS: fits <= word == 32'h{{ "{:08x}"|format(values[1]) }};
            WEIGHTS: fits <= word == 32'h{{ "{:08x}"|format(values[2]) }};
            EXTRAS:  fits <= word == 32'h{{ "{:08x}"|format(values[3]) }};
            SIZES:   fits <= message_bits >= 16'd1 && message_bits <= 16'd{{ c.word_bits() }} && length >= 16'd{{ c.request.shortest() }} && length <= 16'd{{ c.limits.length }};
{%- if let Some((_, words)) = counts %}
{%- for (number, name) in words %}
            {{ "{:8}"|format(format!("{}:", self::decimal(part_bits, 5 + number))) }} fits <= is_{{ name }};
{%- endfor %}
{%- endif %}
            default: fits <= 1'b1;
        endcase
    end

    // Each position has its own word, and then an entry for each symbol of each of its states.
    reg {{ self::range(c.state_bits()) }} last_state;
    reg ends_row, ends_position, ends_stage, ends_image;
    always @(posedge clk) begin
        ends_row      <= &symbol;
        ends_position <= ends_row && state == last_state;
        ends_stage    <= turn == {{ self::decimal(c.turn_bits(), c.period() - 1) }};
        ends_image    <= stage == {{ self::decimal(c.stage_bits(), (c.limits.length - 1) / c.period()) }} && turn == {{ self::decimal(c.turn_bits(), (c.limits.length - 1) % c.period()) }};
        if (write_position) last_state <= word[{{ field::LAST_STATE }} +: {{ c.state_bits() }}];

        if (restart) begin
            is_open <= 1'b1;
            part    <= FORMAT;
            {stage, turn, state, symbol} <= {{ self::decimal(c.stage_bits() + c.turn_bits() + c.state_bits() + c.symbol_bits(), 0) }};
        end else if (step[2] && part != ENTRY) begin
            part <= part + 1'b1;
        end else if (step[2]) begin
            symbol <= symbol + 1'b1;
            if (ends_row) state <= state + 1'b1;
            if (ends_position) begin
                is_open <= !ends_image;
                part    <= POSITION;
                state   <= {{ self::decimal(c.state_bits(), 0) }};
                turn    <= ends_stage ? {{ self::decimal(c.turn_bits(), 0) }} : turn + 1'b1;
                if (ends_stage) stage <= stage + 1'b1;
            end
        end
    end
