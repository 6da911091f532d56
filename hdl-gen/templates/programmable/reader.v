{%- let reset = c.rtl.reset %}
{%- let unit = c.request.reader() %}
{% include "programmable/packet_ends.v" %}

    wire in_cut, out_cut;
{%- if let Some(columns) = c.request.options.columns_per_beat %}
{%- let count_bits = c.column_count_bits(columns) %}

    // Columns after the last frame in a packet's last beat are dropped. If that beat completes no
    // frame, the packet ends with a frame of zeros, which is marked as cut.
    wire {{ self::range(c.word_bits()) }} gathered_data;
    wire {{ self::range(count_bits) }} columns, unused_offset;
    {{ c.rtl.block(Block::Gearbox) }} #(
        .GRAIN({{ c.symbol_bits() }}), .IN({{ columns }}), .OUT({{ c.limits.length }}), .COUNT_BITS({{ count_bits }}), .TAG_BITS({{ c.tag_bits() }}), .IS_PADDED(1), .DROPS_REST(1)
    ) columns_in (
        .clk(clk), .{{ reset }}({{ reset }}), .s_count({{ self::decimal(count_bits, columns) }}), .s_offset(unused_offset), .m_count(columns),
        .s_lead({{ self::decimal(count_bits, 0) }}), .s_size({{ c.length_of("s_tag", count_bits) }}),
        .s_data({{ self::slice("s_axis_tdata", 0, c.symbol_bits() * columns) }}), .s_tag(s_tag), .s_last(s_axis_tlast), .s_valid(s_valid), .s_ready(s_ready),
        .m_data(gathered_data), .m_tag(in_tag), .m_last(in_last), .m_valid(in_valid), .m_ready(in_ready)
    );
    assign in_cut = columns < ({{ c.length_of("in_tag", count_bits) }});
    assign in_data = in_cut ? {{ self::decimal(c.word_bits(), 0) }} : gathered_data;
{%- else %}
    assign {in_cut, in_last, in_tag, in_data} = {1'b0, s_axis_tlast, s_tag, {{ self::slice("s_axis_tdata", 0, c.word_bits()) }}};
    assign {in_valid, s_ready} = {s_valid, in_ready};
{%- endif %}

    wire [2:0] flags;
    {{ c.path(role) }} #(.MARK_BITS(2)) path (
        .clk(clk), .{{ reset }}({{ reset }}), .message_bits(message_bits), .m_flags(flags),
        .s_marks({in_cut, in_last}), .m_marks({out_cut, out_last}),
{% include "programmable/path_links.v" %}
    );
{% if let Some(bytes) = c.request.options.bus_bytes %}
    wire {{ self::range(bytes) }} keep;
    assign m_axis_tkeep = m_axis_tvalid ? keep : {{ self::decimal(bytes, 0) }};
    {{ c.bytes_out(bytes) }} bytes_out (
        .clk(clk), .{{ reset }}({{ reset }}), .message_bits(message_bits),
        .s_flags(flags), .s_cut(out_cut), .m_keep(keep), .m_flags(m_user),
        .s_data(out_data), .s_tag(out_tag), .s_last(out_last), .s_valid(out_valid), .s_ready(out_ready),
        .m_data(m_axis_tdata), .m_tag(m_tag), .m_last(m_last), .m_valid(m_axis_tvalid), .m_ready(m_axis_tready)
    );
{%- else %}
    assign m_axis_tdata = {{ self::widen("out_data", c.word_bits(), unit.output.data) }};
    assign m_user = {out_cut, flags};
    assign {m_last, m_tag, m_axis_tvalid, out_ready} = {out_last, out_tag, out_valid, m_axis_tready};
{%- endif %}
