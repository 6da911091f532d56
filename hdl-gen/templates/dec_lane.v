{%- let depth = self.depth() %}
// The decoder's datapath for one frame of each transfer. The frame comes in at clock 0, and the
// message goes out at clock {{ depth }}.
module {{ w.name }}_dec_lane (
{% include "lane_ports.v" %}
    input  wire {{ self::range(machine.codec.frame_bits()) }} frame,
    output wire {{ self::range(machine.codec.message_bits()) }} message,
    output wire [2:0] flags  // {unknown bridge, index out of range, forbidden pattern}
);
{{ w.enable("en_early", "room") }}
{{ w.enable("en", "en_early") }}
{% if lower_bits > 0 %}
    wire {{ self::range(lower_bits) }} lower_track;
    genvar column;
    generate
        for (column = 0; column < {{ lower_bits }}; column = column + 1) begin : gather
            assign lower_track[column] = frame[3*column];
        end
    endgenerate
{%- endif %}
{%- include "cut.v" %}
{% if self.is_folded() %}
{%- let step_bits = w.phase_bits() %}
{{ w.delay("loading", w.phase_is(0), 1, 1) }}
    reg {{ self::range(step_bits) }} step;
    always @(posedge clk) if (en) step <= {{ w.phase_is(term_time - 2) }} ? {{ self::decimal(step_bits, 0) }} : step + {{ self::decimal(step_bits, 1) }};
{% endif %}
    wire {{ self::range(terms.len()) }} broken;
{% for (term, module) in terms %}
{{ w.enable(format!("en_{}", term.number), "en_early") }}
    wire {{ self::range(term.bits()) }} term_{{ term.number }};
    {{ module }} stage_{{ term.number }} (
        .clk(clk), .en(en_{{ term.number }}),{% if self.is_folded() %} .loading(loading), .step(step),{% endif %}{% if mode_bits > 0 %} .mode(mode),{% endif %}
        .window({{ term.window() }}), .symbols({{ term.symbols() }}),
        .term(term_{{ term.number }}), .broken(broken[{{ term.number }}])
    );
{% endfor %}
{%- if sum.levels > 0 %}
    // The terms come at clock {{ term_time }}. Each level of these trees takes one clock.
{%- endif %}
{%- for line in sum.lines.iter().chain(broken.lines.iter()) %}
{{ line }}
{%- endfor %}
{% if self.is_folded() %}
    // Add the steps up. Each chunk starts afresh when a frame's first step reaches it.
    wire {{ self::range(sum_bits) }} skewed_total, kept;
{%- for chunk in chunks %}
{{ w.delay(format!("afresh_{}", chunk.number), w.phase_is(term_time + sum.levels + chunk.number - 1), 1, 1) }}
    assign {{ self::slice("kept", chunk.low, chunk.width) }} = afresh_{{ chunk.number }} ? {{ self::decimal(chunk.width, 0) }} : {{ self::slice("skewed_total", chunk.low, chunk.width) }};
{%- endfor %}
{{ self.accumulator() }}
    reg any_broken;
    always @(posedge clk) if (en) any_broken <= {{ broken.root }} || any_broken && !({{ w.phase_is(term_time + broken.levels) }});
{%- else %}
    wire {{ self::range(sum_bits) }} skewed_total = {{ self.root() }};
    wire any_broken = {{ broken.root }};
{%- endif %}

    // A forbidden pattern gives index 0. The flag passes from chunk to chunk, so that it has no long way to go.
    wire {{ self::range(sum_bits) }} skewed_index;
{%- for chunk in chunks %}
{%- if loop.first %}
{{ w.carry("en", "forbidden_0", "any_broken", 1, self.broken_time(), depth + 1 - chunks.len()) }}
{%- else %}
{{ w.delay(format!("forbidden_{}", chunk.number), format!("forbidden_{}", chunk.number - 1), 1, 1) }}
{%- endif %}
    assign {{ self::slice("skewed_index", chunk.low, chunk.width) }} = forbidden_{{ chunk.number }} ? {{ self::decimal(chunk.width, 0) }} : {{ self::slice("skewed_total", chunk.low, chunk.width) }};
{%- endfor %}
    wire forbidden = forbidden_{{ chunks.len() - 1 }};
{{ self.aligned_index() }}
{% if pattern_bits > 0 %}
    // The bridge's label, below a bit that marks a pattern that is not in use.
{{ self.label_table() }}
{{ w.carry("en", "label_late", "label", label_bits + 1, 2, depth) }}
    wire unknown_bridge = label_late[{{ label_bits }}];
{%- else %}
    wire unknown_bridge = 1'b0;
{%- endif %}
{%- if lower_bits > 0 %}
{{ w.carry("en", "lower_late", "lower", lower_bits, 1, depth) }}
{%- endif %}
{%- if mode_bits > 0 %}
{{ w.carry("en", "mode_late", "mode", mode_bits, 1, depth) }}
    assign mode_out = mode_late;
{%- endif %}

    wire out_of_range = {{ self.out_of_range() }};
    assign flags = {unknown_bridge, out_of_range, forbidden};
    assign message = {{ self.message() }};
endmodule
