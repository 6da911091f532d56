{%- let reset = c.rtl.reset %}
{%- let unit = c.request.writer() %}
{% include "programmable/packet_ends.v" %}
{% if let Some(bytes) = c.request.options.bus_bytes %}
    {{ c.bytes_in(bytes) }} bytes_in (
        .clk(clk), .{{ reset }}({{ reset }}), .message_bits(message_bits), .s_keep(s_axis_tkeep),
        .s_data(s_axis_tdata), .s_tag(s_tag), .s_last(s_axis_tlast), .s_valid(s_valid), .s_ready(s_ready),
        .m_data(in_data), .m_tag(in_tag), .m_last(in_last), .m_valid(in_valid), .m_ready(in_ready)
    );
{%- else %}
    assign {in_last, in_tag, in_data} = {s_axis_tlast, s_tag, {{ self::slice("s_axis_tdata", 0, c.word_bits()) }}};
    assign {in_valid, s_ready} = {s_valid, in_ready};
{%- endif %}

    {{ c.path(role) }} path (
        .clk(clk), .{{ reset }}({{ reset }}), .s_marks(in_last), .m_marks(out_last),
{% include "programmable/path_links.v" %}
    );

    assign m_user[{{ unit.output.user - 1 }}] = !m_tag[{{ c.slot_bits() }}];
{%- if let Some(columns) = c.request.options.columns_per_beat %}
{%- let count_bits = c.column_count_bits(columns) %}
    wire {{ self::range(c.symbol_bits() * columns) }} beat;
    wire {{ self::range(count_bits) }} columns, unused_offset;
    {{ c.rtl.block(Block::Gearbox) }} #(
        .GRAIN({{ c.symbol_bits() }}), .IN({{ c.limits.length }}), .OUT({{ columns }}), .COUNT_BITS({{ count_bits }}), .TAG_BITS({{ c.tag_bits() }}), .IS_PADDED(1)
    ) columns_out (
        .clk(clk), .{{ reset }}({{ reset }}), .s_size({{ self::decimal(count_bits, columns) }}), .s_offset(unused_offset), .m_count(columns),
        .s_lead({{ self::decimal(count_bits, 0) }}), .s_count({{ c.length_of("out_tag", count_bits) }}),
        .s_data(out_data), .s_tag(out_tag), .s_last(out_last), .s_valid(out_valid), .s_ready(out_ready),
        .m_data(beat), .m_tag(m_tag), .m_last(m_last), .m_valid(m_axis_tvalid), .m_ready(m_axis_tready)
    );
    assign m_axis_tdata = {{ self::widen("beat", c.symbol_bits() * columns, unit.output.data) }};
{%- if unit.output.user > 1 %}
    assign m_user[{{ columns - 1 }}:0] = ~({ {{- columns }}{1'b1}} << columns);
{%- else %}
    wire unused_columns = &columns;
{%- endif %}
{%- else %}
    assign m_axis_tdata = {{ self::widen("out_data", c.word_bits(), unit.output.data) }};
    assign {m_last, m_tag, m_axis_tvalid, out_ready} = {out_last, out_tag, out_valid, m_axis_tready};
{%- endif %}
