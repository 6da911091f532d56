{%- if rtl.period > 1 %}
{%- let bits = rtl.phase_bits() %}
    wire {{ self::range(bits) }} stamp;
    {{ rtl.block(Block::Delay) }} #(.WIDTH({{ bits }}), .CYCLES({{ self.in_flight() }})) stamp_delay
        (.clk(clk), .en(slot), .d(held_stamp), .q(stamp));

    wire push = {{ self.passes(depth) }};
    reg  full;
    reg  {{ self::range(bits) }} wait_left;
    assign m_axis_tvalid = full && wait_left == {{ self::decimal(bits, 0) }};
    always @({{ reset.events() }})
        if ({{ reset.active() }}) full <= 1'b0;
        else full <= push || full && !m_axis_tvalid;
    always @(posedge clk)
        if (push) wait_left <= stamp;
        else if (full) wait_left <= wait_left - {{ self::decimal(bits, 1) }};
{%- else %}
    assign m_axis_tvalid = {{ self.holds(depth) }};
{%- endif %}
