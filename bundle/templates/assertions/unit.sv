// The assertions for {{ unit.module }}. Each port watches the one of its name.
module {{ unit.module }}_checks (
{%- for port in self.ports() %}
    input wire {{ self::range(port) }} {{ port.name }}{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- for (side, bus) in self.sides() %}
{%- if bus.never_stalls %}
    {{ name }}_stream_rules #(.IS_OUTPUT({{ loop.index0 }})) {{ side }}_axis (.clk, .{{ reset }}, .valid({{ side }}_axis_tvalid));
    wire unused_{{ side }}_axis = &{{ self::payload(side, bus) }};
{%- else %}
    {{ name }}_stream_rules #(.WIDTH({{ bus.bits() }}), .IS_OUTPUT({{ loop.index0 }})) {{ side }}_axis (
        .clk, .{{ reset }}, .valid({{ side }}_axis_tvalid), .ready({{ side }}_axis_tready),
        .payload({{ self::payload(side, bus) }})
    );
{%- endif %}
{%- endfor %}
{%- if let Some(columns) = columns %}
    {{ name }}_frame_rules #(.LANES({{ columns.lanes }}), .LANE_BITS({{ unit.output.data / columns.lanes }})) frames (
        .clk, .{{ reset }}, .takes(m_axis_tvalid{% if !unit.output.never_stalls %} && m_axis_tready{% endif %}), .data(m_axis_tdata),
        {% if let Some(modes) = columns.modes %}.modes({{ modes }}), {% endif %}.beat_columns({{ columns.count }})
    );
{%- endif %}
endmodule
