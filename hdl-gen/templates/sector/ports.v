    input  wire clk,
    input  wire {{ c.w.reset }},
    input  wire {{ self::range(input_bits) }} s_data,
    input  wire {{ self::range(c.tag_bits()) }} s_tag,  // {% if c.mode_bits() > 0 %}{mode, last}{% else %}last{% endif %}
    input  wire s_valid,
    output wire s_ready,
    output wire {{ self::range(output_bits) }} m_data,
    output wire {{ self::range(c.tag_bits()) }} m_tag,
    output wire m_valid,
    input  wire m_ready
