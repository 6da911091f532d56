{%- let reset = c.rtl.reset %}
    localparam PERIOD = {{ c.period() }};
    localparam PLACES = (CLOCKS - 2) / PERIOD + 1;
{% if c.period() > 1 %}
{%- let bits = c.turn_bits() %}
    localparam LAST_TURN   = (PERIOD - STRIDE) % PERIOD;
    localparam RESULT_TURN = (CLOCKS - 1) * STRIDE % PERIOD;
    reg  starts;
    wire ends     = turn == LAST_TURN[{{ bits - 1 }}:0];
    wire finishes = turn == RESULT_TURN[{{ bits - 1 }}:0];
    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            turn   <= LAST_TURN[{{ bits - 1 }}:0];
            starts <= 1'b0;
        end else begin
            turn   <= turn >= LAST_TURN[{{ bits - 1 }}:0] ? turn - LAST_TURN[{{ bits - 1 }}:0] : turn + STRIDE[{{ bits - 1 }}:0];
            starts <= ends;
        end
{%- else %}
    wire starts = 1'b1, ends = 1'b1, finishes = 1'b1;
    assign turn = STRIDE[0];
{%- endif %}

    // Frames that were taken and not yet delivered. One place stays spare, since s_ready is a
    // clock behind.
    localparam LIMIT = (1 << QUEUE_BITS) - 1;
    reg  [QUEUE_BITS:0] owed;
    wire takes    = s_valid && s_ready;
    wire delivers = m_valid && m_ready;
    assign awake  = takes || |owed;

    reg  [PLACES-1:0] valid;  // a bit for each period that a frame spends in the stages
    wire [PLACES:0]   later = {valid, takes};
    reg               push;

    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            s_ready <= 1'b0;
            owed    <= {(QUEUE_BITS+1){1'b0}};
            valid   <= {PLACES{1'b0}};
            push    <= 1'b0;
        end else begin
            s_ready <= ends && owed < LIMIT[QUEUE_BITS:0];
            if (takes != delivers) owed <= takes ? owed + 1'b1 : owed - 1'b1;
            if (starts) valid <= later[PLACES-1:0];
            push <= finishes && later[PLACES];
        end

    wire unused_room;
    {{ c.rtl.block(Block::RamQueue) }} #(.WIDTH(WIDTH), .ADDRESS_BITS(QUEUE_BITS), .ON_THEIR_WAY(1)) queue (
        .clk(clk), .{{ reset }}({{ reset }}), .push(push), .write(push), .word(result), .room(unused_room),
        .m_word(m_word), .m_valid(m_valid), .m_ready(m_ready)
    );
