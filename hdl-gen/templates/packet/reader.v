{%- let reset = c.rtl.reset %}
{% include "packet/tags.v" %}
    wire {{ self::range(core.output.user) }} flags;
{% if let Some(module) = columns_in %}
    wire {{ self::range(core.input.data) }} gathered_data;
    wire {{ self::range(c.tag_bits()) }} gathered_tag;
    wire gathered_cut, gathered_valid, gathered_ready, in_cut, due_valid, due_ready;
    {{ module }} columns_in (
        .clk(clk), .{{ reset }}({{ reset }}), .m_cut(gathered_cut),
        .s_data(s_axis_tdata), .s_tag(s_tag), .s_valid(s_axis_tvalid), .s_ready(s_axis_tready),
        .m_data(gathered_data), .m_tag(gathered_tag), .m_valid(gathered_valid), .m_ready(gathered_ready)
    );
{%- if c.rtl.period > 1 %}
    {{ c.holder() }} #(.WIDTH({{ core.input.data + c.tag_bits() + 1 }})) holder (
        .clk(clk), .{{ reset }}({{ reset }}),
        .s_word({gathered_cut, gathered_tag, gathered_data}), .s_valid(gathered_valid), .s_ready(gathered_ready),
        .m_word({in_cut, in_tag, in_data}), .m_valid(due_valid), .m_ready(due_ready)
    );
{%- else %}
    assign {in_cut, in_tag, in_data} = {gathered_cut, gathered_tag, gathered_data};
    assign due_valid = gathered_valid;
    assign gathered_ready = due_ready;
{%- endif %}

    // The decoder cannot carry the mark of a cut. So nothing follows a cut transfer in, and it is
    // known as the last one left.
    reg  {{ self::range(in_flight_bits) }} in_flight;
    reg  draining;
{%- if transfers_ahead > 0 %}
{{ crate::shell::primed(c.rtl, *transfers_ahead, "in_valid && in_ready", Some("in_tag[0]")) }}
    wire enters = in_valid && in_ready && (is_primed || in_tag[0]);
{%- else %}
    wire enters = in_valid && in_ready;
{%- endif %}
    wire leaves = out_valid && out_ready;
    wire out_cut = draining && in_flight == {{ self::decimal(in_flight_bits, 1) }};
    assign in_valid = due_valid && !draining;
    assign due_ready = in_ready && !draining;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            in_flight <= {{ self::decimal(in_flight_bits, 0) }};
            draining  <= 1'b0;
        end else begin
            if (enters != leaves) in_flight <= enters ? in_flight + {{ self::decimal(in_flight_bits, 1) }} : in_flight - {{ self::decimal(in_flight_bits, 1) }};
            draining <= draining ? !(leaves && out_cut) : enters && in_cut;
        end
{%- else %}
    assign {in_tag, in_data} = {s_tag, s_axis_tdata};
    assign in_valid = s_axis_tvalid;
    assign s_axis_tready = in_ready;
    wire out_cut = 1'b0;
{%- endif %}

    {{ core.module }} decoder (
{% include "packet/core_ports.v" %},
        .m_axis_tuser(flags)
    );

    wire {{ self::range(unit.output.user) }} m_flags;
    assign m_axis_tuser = m_axis_tvalid ? m_flags : {{ self::decimal(unit.output.user, 0) }};
{%- if let Some(module) = bytes_out %}
    wire {{ self::range(unit.output.keep) }} m_keep;
    assign m_axis_tkeep = m_axis_tvalid ? m_keep : {{ self::decimal(unit.output.keep, 0) }};
    {{ module }} bytes_out (
        .clk(clk), .{{ reset }}({{ reset }}),
        .s_flags({{ self.any_lane() }}), .s_cut(out_cut), .m_keep(m_keep), .m_flags(m_flags),
        .s_data(out_data), .s_tag(out_tag), .s_valid(out_valid), .s_ready(out_ready),
        .m_data(m_axis_tdata), .m_tag(m_tag), .m_valid(m_axis_tvalid), .m_ready(m_axis_tready)
    );
{%- else %}
    assign {m_flags, m_tag, m_axis_tdata} = {out_cut, flags, out_tag, out_data};
    assign m_axis_tvalid = out_valid;
    assign out_ready = m_axis_tready;
{%- endif %}
