// {{ purpose }}
// One table reads each column, earliest first. Latency: {{ layers.len() }}.
module {{ w.name }}_{{ suffix }} (
    input  wire clk,
    input  wire en,
{%- if mode_bits > 0 %}
    input  wire {{ self::range(mode_bits) }} mode,
{%- endif %}
    input  wire {{ self::range(window_bits) }} window,
    output wire {{ self::range(class_bits) }} result
);
{%- for (column, table) in layers %}
{{ column }}
{{ table }}
{% endfor %}
    assign result = node_{{ layers.len() }};
endmodule
