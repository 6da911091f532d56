    wire en;
    assign s_ready = en;
{{ self.piece() }}
{{ g.align() }}
{% if has_mask %}
    // At the end of a packet, an unfinished beat goes out too.
{{ c.rtl.delay("placed_end", "next_offset", g.offset_bits(), g.stages()) }}
    wire is_short = placed_tag[0] && |placed_end;
    wire {{ self::range(g.words()) }} placed_send = {{ g.one_more("placed_full", "is_short") }};
{%- else %}
    wire {{ self::range(g.words()) }} placed_send = placed_full;
{%- endif %}
{{ g.store() }}
{% if has_mask %}
    // For a full beat this wraps to all ones.
    reg  {{ self::range(g.offset_bits()) }} last_grain;
    always @(posedge clk) if (move && take) last_grain <= placed_end - {{ self::decimal(g.offset_bits(), 1) }};
{%- for column in 0..columns %}
    assign m_mask[{{ column }}] = {% if column * c.column_bits() < g.grain %}1'b1{% else %}!word_tag[0] || {{ self.holds(column) }}{% endif %};
{%- endfor %}
{% endif %}
    assign m_data = {{ self::widen(self::slice("store", 0, g.widest_word()), g.widest_word(), output_bits) }};
    assign m_tag = word_tag;
    assign m_valid = send[0];
    assign word_ready = m_ready;
