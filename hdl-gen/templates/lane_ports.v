    input  wire clk,
    input  wire {{ w.reset }},
    input  wire room,  // the enable, two clocks early
{%- if w.period > 1 %}
    input  wire {{ self::range(w.phase_bits()) }} phase,
{%- endif %}
{%- if mode_bits > 0 %}
    input  wire {{ self::range(mode_bits) }} mode_in,  // an unknown mode counts as mode 0
    output wire {{ self::range(mode_bits) }} mode_out,
{%- endif %}
