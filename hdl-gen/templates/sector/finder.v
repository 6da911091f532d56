{%- let n = self::width_for(c.plan.beat_columns + 1) -%}
{%- let left = c.field_bits(Field::BodyColumns) -%}
{%- let has_monitor = c.plan.has_monitor -%}
{%- let clocks = c.correlator_levels() + 3 -%}
    localparam COLUMN    = {{ c.plan.column_bits }};  // bits
    localparam LANES     = {{ c.plan.beat_columns }};  // columns in a beat
    localparam MODES     = {{ c.plan.modes }};
    localparam PATTERN   = {{ c.plan.pattern_columns }} * COLUMN;
    localparam TOLERANCE = {{ c.field_bits(Field::Tolerance) }};
    localparam SEEN      = PATTERN + (LANES - 1) * COLUMN;

    reg  is_running;
    wire en;
    assign s_ready = en && is_running;

    // The latest columns, the newest highest. Zeros come before a stream.
    reg  [SEEN-1:0] seen;
    wire [SEEN+LANES*COLUMN-1:0] longer = {s_data, seen};
    wire unused_oldest = &longer[LANES*COLUMN-1:0];

    // Bit k is set if the mark of mode k % MODES ends in lane k / MODES of beat.
    wire [LANES*MODES-1:0] is_near;
    genvar k;
    generate
        for (k = 0; k < LANES * MODES; k = k + 1) begin : search
            {{ correlator }} #(.BITS(PATTERN)) correlator (
                .clk(clk), .en(en), .is_near(is_near[k]),
                .wrong((seen[k/MODES*COLUMN +: PATTERN] ^ patterns[k%MODES*PATTERN +: PATTERN]) & masks[k%MODES*PATTERN +: PATTERN]),
                .tolerance(tolerances[k%MODES*TOLERANCE +: TOLERANCE])
            );
        end
    endgenerate
{{ c.rtl.delay("beat", "seen[SEEN-1 -: LANES*COLUMN]", c.plan.beat_columns * c.plan.column_bits, clocks - 1) }}
    reg  {{ self::range(clocks) }} under_way;
    wire has_beat = under_way[{{ clocks - 1 }}];

    reg  is_in_sector;
    reg  {{ self::range(left) }} left;  // columns of the sector
    reg  [LANES-1:0] is_open;  // the lanes in which a mark may end
    wire closes = left <= {{ self::decimal(left, c.plan.beat_columns) }};

    // The earliest mark in those lanes, and the columns that follow it.
    reg [LANES-1:0] has_mark;
    reg [LANES*COLUMN-1:0] first;
    reg {{ self::range(n) }} first_count;
    integer lane, mode;
    always @* begin
        {has_mark, first, first_count, found_mode} = {LANES + LANES*COLUMN + {{ n }} + TAG_BITS{1'b0}};
        for (lane = LANES - 1; lane >= 0; lane = lane - 1)
            for (mode = MODES - 1; mode >= 0; mode = mode - 1)
                if (is_near[lane*MODES + mode] && serving[mode] && is_open[lane]) begin
                    has_mark[lane] = 1'b1;
                    found_mode     = mode[TAG_BITS-1:0];
                    first          = beat >> (lane + 1) * COLUMN;
                    first_count    = {{ n }}'d{{ c.plan.beat_columns - 1 }} - lane[{{ n - 1 }}:0];
                end
    end

    wire is_free = !m_valid || m_ready;
{%- if has_monitor %}
    reg  fills;  // zeros stand in for the rest of a sector, and the input waits
    wire moves   = is_free && (has_beat || fills);
{%- else %}
    wire moves   = is_free && has_beat;
{%- endif %}
    assign found = moves && !is_in_sector && |has_mark;
{%- if c.plan.beat_columns > 1 %}

    // After a slip, a mark may end in the beat in which a sector does. That beat takes two clocks.
    wire [LANES-1:0] after = {LANES{1'b1}} << left[{{ n - 1 }}:0];
    wire stays = has_beat && is_in_sector && closes && |(has_mark & after);
{%- else %}
    wire after = 1'b1, stays = 1'b0;
{%- endif %}
    assign en = is_free && !stays{% if has_monitor %} && !fills{% endif %};
{%- if has_monitor %}

    assign starves = is_in_sector && !fills && ~|under_way && !s_valid;
    // A beat that stays has had its columns counted.
    assign passed = !is_free || !has_beat || !is_open[0] || is_in_sector && !closes ? {{ self::decimal(n, 0) }}
        : {{ self::decimal(n, c.plan.beat_columns) }} - (is_in_sector ? left[{{ n - 1 }}:0] : {{ self::decimal(n, 0) }});
    always @({{ c.rtl.reset.events() }})
        if ({{ c.rtl.reset.active() }}) fills <= 1'b0;
        else fills <= abort || fills && !(is_free && closes);
{%- endif %}

    always @({{ c.rtl.reset.events() }})
        if ({{ c.rtl.reset.active() }}) begin
            is_running   <= 1'b0;
            seen         <= {SEEN{1'b0}};
            under_way    <= {{ self::decimal(clocks, 0) }};
            is_in_sector <= 1'b0;
            is_open      <= {LANES{1'b1}};
            m_valid      <= 1'b0;
        end else begin
            is_running <= 1'b1;
            if (s_valid && s_ready) seen <= longer[LANES*COLUMN +: SEEN];
            if (en) under_way <= {under_way[{{ clocks - 2 }}:0], s_valid && is_running};
            if (moves) is_in_sector <= is_in_sector ? !closes : |has_mark;
            if (moves) is_open <= stays ? after : {LANES{1'b1}};
            if (is_free) m_valid <= has_beat && (is_in_sector || |first_count){% if has_monitor %} || fills{% endif %};
        end

    always @(posedge clk) if (moves) begin
        if (is_in_sector) begin
            left <= left - {{ self::decimal(left, c.plan.beat_columns) }};
            {m_last, m_count, m_data} <= {closes, closes ? left[{{ n - 1 }}:0] : {{ self::decimal(n, c.plan.beat_columns) }}, beat};
{%- if has_monitor %}
            if (fills) m_data <= {LANES*COLUMN{1'b0}};
{%- endif %}
        end else begin
            left <= body_columns - {{ self::widen("first_count", n, left) }};
            {m_tag, m_last, m_count, m_data} <= {found_mode, 1'b0, first_count, first};
        end
    end
