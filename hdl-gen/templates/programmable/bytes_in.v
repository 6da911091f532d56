{%- let reset = c.rtl.reset %}
{%- let compaction = c.compaction(bytes) %}
{%- let stages = compaction.stages() %}
{%- let count_bits = c.bit_count_bits(bytes) %}
    reg  {{ self::range(stages) }} valid;
    wire [{{ stages }}:0] later = {valid, s_valid};
    wire piece_ready;
    wire en = !later[{{ stages }}] || piece_ready;
    assign s_ready = en;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) valid <= {{ self::decimal(stages, 0) }};
        else if (en) valid <= later[{{ stages - 1 }}:0];

    // Count the null bytes below each byte, and move it down by that count.
    wire {{ self::range(bytes) }} kept = s_valid ? s_keep : {{ self::decimal(bytes, 0) }};
{{ compaction.count() }}
{{ compaction.close_gaps() }}
{{ c.rtl.delay("piece_bytes", "{} - nulls"|format(self::decimal(compaction.count_bits(), bytes)), compaction.count_bits(), 1) }}
{{ c.rtl.delay("piece_tag", "s_valid ? s_tag : {}"|format(self::decimal(c.tag_bits(), 0)), c.tag_bits(), stages) }}
{{ c.rtl.delay("piece_last", "s_valid && s_last", Bit, stages) }}

    wire [{{ 8 * bytes }}:0] marker = { {{- 8 * bytes }}'d0, piece_last} << {piece_bytes, 3'd0};
    wire {{ self::range(count_bits) }} unused_offset, unused_count;
    {{ c.rtl.block(Block::Gearbox) }} #(
        .IN({{ 8 * bytes + 1 }}), .OUT({{ c.word_bits() }}), .COUNT_BITS({{ count_bits }}), .TAG_BITS({{ c.tag_bits() }}), .IS_PADDED(1)
    ) gearbox (
        .clk(clk), .{{ reset }}({{ reset }}), .s_lead({{ self::decimal(count_bits, 0) }}), .s_offset(unused_offset), .m_count(unused_count),
        .s_count({{ self::widen("{piece_bytes, 2'd0, piece_last}", compaction.count_bits() + 3, count_bits) }}),
        .s_size({{ c.message_bits_of("piece_tag", count_bits) }}),
        .s_data({1'b0, dense} | marker), .s_tag(piece_tag), .s_last(piece_last), .s_valid(later[{{ stages }}]), .s_ready(piece_ready),
        .m_data(m_data), .m_tag(m_tag), .m_last(m_last), .m_valid(m_valid), .m_ready(m_ready)
    );
