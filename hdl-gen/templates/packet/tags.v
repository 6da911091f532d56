    // A tag is {% if c.mode_bits() > 0 %}{mode, last}{% else %}a stream's tlast{% endif %}. Without a transfer it is zero, like all signals beside tdata:
    // no register follows an idle input, and no output is unknown.
    wire {{ self::range(c.tag_bits()) }} s_tag, m_tag;
{%- if c.mode_bits() > 0 %}
    assign {m_axis_tid, m_axis_tlast} = m_axis_tvalid ? m_tag : {{ self::decimal(c.tag_bits(), 0) }};

    // A packet's first beat sets its mode. An unknown mode counts as mode 0.
    reg  in_packet;
    reg  {{ self::range(c.mode_bits()) }} packet_mode;
    wire {{ self::range(c.mode_bits()) }} mode = in_packet ? packet_mode : {% if c.has_unknown_modes() %}s_axis_tid >= {{ self::decimal(c.mode_bits(), c.shape.code.mode_count()) }} ? {{ self::decimal(c.mode_bits(), 0) }} : {% endif %}s_axis_tid;
    always @({{ c.rtl.reset.events() }})
        if ({{ c.rtl.reset.active() }}) in_packet <= 1'b0;
        else if (s_axis_tvalid && s_axis_tready) in_packet <= !s_axis_tlast;
    always @(posedge clk) if (s_axis_tvalid) packet_mode <= mode;
    assign s_tag = s_axis_tvalid ? {mode, s_axis_tlast} : {{ self::decimal(c.tag_bits(), 0) }};
{%- else %}
    assign m_axis_tlast = m_axis_tvalid && m_tag;
    assign s_tag = s_axis_tvalid && s_axis_tlast;
{%- endif %}

    wire {{ self::range(core.input.data) }} in_data;
    wire {{ self::range(core.output.data) }} out_data;
    wire {{ self::range(c.tag_bits()) }} in_tag, out_tag;
    wire in_valid, in_ready, out_valid, out_ready;
{%- if c.mode_bits() > 0 %}
    wire {{ self::range(core.output.id) }} out_modes;
    assign {{ self::slice("out_tag", 1, c.mode_bits()) }} = {{ self::slice("out_modes", 0, c.mode_bits()) }};
{%- if c.lanes() > 1 %}
    wire unused_modes = &out_modes;
{%- endif %}
{%- endif %}
