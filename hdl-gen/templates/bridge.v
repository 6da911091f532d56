// The bridging unit: the pattern that joins two codewords and carries the label. The ends of the
// codewords select a menu of valid patterns, with one for each label. Latency: {{ self.latency() }}.
module {{ w.name }}_bridge (
    input  wire clk,
    input  wire en,
{%- if machine.modes() > 1 %}
    input  wire {{ self::range(machine.mode_bits()) }} mode,  // of the frame that the bridge starts
{%- endif %}
{%- if label_bits > 0 %}
    input  wire {{ self::range(label_bits) }} label,
{%- endif %}
    input  wire {{ self::range(machine.window() * machine.column_bits()) }} tail,  // the columns before the bridge
    input  wire {{ self::range(machine.window() * machine.column_bits()) }} head,  // the columns after it
    output wire {{ self::range(pattern_bits) }} pattern
);
{%- for (side, module, bits) in sides %}
    wire {{ self::range(bits) }} {{ side }}_class;
    {{ module }} {{ side }}_classifier
        (.clk(clk), .en(en), {% if machine.modes() > 1 %}.mode(mode), {% endif %}.window({{ side }}), .result({{ side }}_class));
{%- endfor %}

{{ menu }}
{% if label_bits > 0 %}
{{ w.delay("label_late", "label", label_bits, self.latency() - 1) }}
{%- endif %}
{{ pattern }}
    assign pattern = chosen;
endmodule
