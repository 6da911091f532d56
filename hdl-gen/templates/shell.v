// LOCO {{ unit.role }}: {{ lane.input.0 }}s of {{ lane.input.1 }} bits in, {{ lane.output.0 }}s of {{ lane.output.1 }} bits out, on AXI4-Stream.
// Frames in a transfer: {{ lanes }}. Clocks from one transfer to the next: {{ w.period }}. Latency: {{ latency }} clocks.
{%- if flag_bits > 0 %}
// For each frame, m_axis_tuser is {unknown bridge, index out of range, forbidden pattern}.
{%- endif %}
module {{ unit.module }} (
{{ unit.declarations() }}
);
    // The whole pipeline moves when en is high. The lanes make their own copies of it from room.
    wire room;
{{ w.enable("en_early", "room") }}
{{ w.enable("en", "en_early") }}
{% if w.period > 1 %}
    // A transfer is accepted in phase 0, so the phase tells where every transfer in flight is.
    reg {{ self::range(w.phase_bits()) }} phase;
    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) phase <= {{ self::decimal(w.phase_bits(), 0) }};
        else if (en) phase <= {{ w.phase_is(w.period - 1) }} ? {{ self::decimal(w.phase_bits(), 0) }} : phase + {{ self::decimal(w.phase_bits(), 1) }};
{% endif %}
    assign s_axis_tready = {{ w.at(0, "en") }};

    reg {{ self::range(self.in_flight()) }} valid;
    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) valid <= {{ self::decimal(self.in_flight(), 0) }};
        else if (s_axis_tready) valid <= {{ self.next_valid() }};
{{ w.carry("en", "last", "s_axis_tlast", 1, 0, lane.depth) }}
{% if let Some(tail) = lane.tail %}
    // Each bridge fits the frame before it. For lane 0 that frame was in the previous transfer.
{%- for number in 0..lanes %}
    wire {{ self::range(tail.bits) }} tail_{{ number }};
{%- endfor %}
    reg  {{ self::range(tail.bits) }} tail_sent;
    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) tail_sent <= {{ tail.after_reset }};
        else if ({{ self.passes(tail.time) }}) tail_sent <= tail_{{ lanes - 1 }};
{% endif %}
    wire {{ self::range(lanes * self.result_bits()) }} results;
    wire {{ self::range(lanes * self.result_bits()) }} queued;
{% for number in 0..lanes %}
{%- let low = number * self.result_bits() %}
{%- let data = lane.output.1 %}
    {{ lane.module }} lane_{{ number }} (
        .clk(clk),
        .{{ w.reset }}({{ w.reset }}),
        .room(room),
{%- if w.period > 1 %}
        .phase(phase),
{%- endif %}
{%- if mode_bits > 0 %}
        .mode_in({{ self::slice("s_axis_tid", number * mode_bits, mode_bits) }}),
        .mode_out({{ self::slice("results", low + data, mode_bits) }}),
{%- endif %}
{%- if lane.tail.is_some() %}
        .tail_before(tail_{% if number == 0 %}sent{% else %}{{ number - 1 }}{% endif %}),
        .tail(tail_{{ number }}),
{%- endif %}
{%- if flag_bits > 0 %}
        .flags({{ self::slice("results", low + data + mode_bits, flag_bits) }}),
{%- endif %}
        .{{ lane.input.0 }}({{ self::slice("s_axis_tdata", number * self.input_stride(), lane.input.1) }}),
        .{{ lane.output.0 }}({{ self::slice("results", low, data) }})
    );
{%- if self.input_stride() > lane.input.1 %}
    wire unused_padding_{{ number }} = &{{ self::slice("s_axis_tdata", number * self.input_stride() + lane.input.1, self.input_stride() - lane.input.1) }};
{%- endif %}
    assign {{ self::slice("m_axis_tdata", number * self.output_stride(), self.output_stride()) }} = {{ crate::verilog::widen(self::slice("queued", low, data), data, self.output_stride()) }};
{%- if mode_bits > 0 %}
    assign {{ self::slice("m_axis_tid", number * mode_bits, mode_bits) }} = {{ self::slice("queued", low + data, mode_bits) }};
{%- endif %}
{%- if flag_bits > 0 %}
    assign {{ self::slice("m_axis_tuser", number * flag_bits, flag_bits) }} = {{ self::slice("queued", low + data + mode_bits, flag_bits) }};
{%- endif %}
{% endfor %}
    {{ queue }} #(.WIDTH({{ lanes * self.result_bits() + 1 }})) queue (
        .clk(clk),
        .{{ w.reset }}({{ w.reset }}),
        .push({{ self.passes(lane.depth) }}),
        .word({last, results}),
        .room(room),
        .m_word({m_axis_tlast, queued}),
        .m_valid(m_axis_tvalid),
        .m_ready(m_axis_tready)
    );
endmodule
