{%- let state_bits = machine.state_bits(0) %}
// The encoder's datapath for one frame of each transfer. The message comes in at clock 0, and the
// frame goes out at clock {{ depth }}.
module {{ w.name }}_enc_lane (
{% include "lane_ports.v" %}
{%- if bridge.is_some() %}
    input  wire {{ self::range(window_bits) }} tail_before,  // at clock {{ codeword_time }}: the last columns of the frame before
    output wire {{ self::range(window_bits) }} tail,  // at clock {{ codeword_time }}: the last columns of this frame
{%- endif %}
    input  wire {{ self::range(machine.codec.message_bits()) }} message,
    output wire {{ self::range(frame_bits) }} frame
);
{{ w.enable("en_early", "room") }}
{{ w.enable("en", "en_early") }}
{% include "cut.v" %}

    wire {{ self::range(index_bits + 1) }} residual_0 = {1'b0, index};
    wire {{ self::range(state_bits) }} guessed_state_0 = start_state;
{{ w.delay("state_0", "start_state", state_bits, 1) }}
{% for stage in stages %}
{%- let this = stage.number %}
{%- let next = stage.number + 1 %}
    // From clock {{ stage.start }}.
{{ w.enable(format!("en_{}", this), "en_early") }}
    wire {{ self::range(stage.plan.output_bits) }} residual_{{ next }};
    wire {{ self::range(machine.state_bits(stage.plan.positions.end)) }} guessed_state_{{ next }}, state_{{ next }};
    wire {{ self::range(stage.symbol_bits) }} symbols_{{ this }};
    {{ stage.module }} stage_{{ this }} (
        .clk(clk), .en(en_{{ this }}), {% if stage.plan.is_ring() %}.starting({{ w.phase_is(stage.start - 1) }}), {% endif %}.symbols(symbols_{{ this }}),
        .residual_in(residual_{{ this }}), .guessed_state_in(guessed_state_{{ this }}), .state_in(state_{{ this }}),
        .residual_out(residual_{{ next }}), .guessed_state_out(guessed_state_{{ next }}), .state_out(state_{{ next }})
    );
{% endfor %}
    wire unused_results = &{residual_{{ stages.len() }}, guessed_state_{{ stages.len() }}, state_{{ stages.len() }}};

    // Finished symbols wait for the last one, which comes at clock {{ codeword_time }}.
    wire {{ self::range(codeword_bits) }} codeword;
{%- for group in self.groups() %}
{{ group }}
{% endfor %}
{%- for (name, width) in self.bypassing() %}
{{ w.carry("en", format!("{}_late", name), name, width, 1, codeword_time) }}
{%- endfor %}

    // The body is the frame without its bridge pattern.
    wire {{ self::range(frame_bits) }} placed = {{ self.placed_codeword() }};
{%- if lower_bits > 0 %}
    wire {{ self::range(3 * lower_bits) }} lower_track;
    genvar column;
    generate
        for (column = 0; column < {{ lower_bits }}; column = column + 1) begin : spread
            assign lower_track[3*column +: 3] = {2'b00, lower_late[column]};
        end
    endgenerate
    wire {{ self::range(frame_bits) }} body = placed | {{ self::widen("lower_track", 3 * lower_bits, frame_bits) }};
{%- else %}
    wire {{ self::range(frame_bits) }} body = placed;
{%- endif %}
{%- if let Some((unit, module)) = bridge %}
    assign tail = {{ self.tail() }};

{{ w.enable("en_bridge", "en_early") }}
    wire {{ self::range(unit.pattern_bits) }} pattern;
    {{ module }} bridge (
        .clk(clk), .en(en_bridge), {% if mode_bits > 0 %}.mode(mode_late), {% endif %}{% if label_bits > 0 %}.label(label_late),{% endif %}
        .tail(tail_before), .head({{ self::slice("codeword", 0, window_bits) }}), .pattern(pattern)
    );
{{ w.carry("en_bridge", "body_late", "body", frame_bits, codeword_time, depth) }}
    assign frame = body_late | {{ self::widen("pattern", unit.pattern_bits, frame_bits) }};
{%- if mode_bits > 0 %}
{{ w.carry("en_bridge", "mode_bridged", "mode_late", mode_bits, codeword_time, depth) }}
    assign mode_out = mode_bridged;
{%- endif %}
{%- else %}
    assign frame = body;
{%- endif %}
endmodule
