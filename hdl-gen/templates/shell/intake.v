{%- match intake %}
{%- when Intake::Closing(transfers) %}
    // The decoder must see {{ transfers }} more for a transfer's messages. So after a tlast come as many
    // of zeros, and the mark moves to the last of them. closing has a 1 for each that is left.
    reg  {{ self::range(transfers) }} closing;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) closing <= {{ self::decimal(transfers, 0) }};
        else if (en) closing <= closing[0] ? {{ crate::verilog::shifted_down("closing", transfers, 1) }} : { {{- transfers }}{s_axis_tvalid && s_axis_tlast}};

    assign s_axis_tready = en && !closing[0];
    wire offered = s_axis_tvalid || closing[0];
    wire offered_last = closing == {{ self::decimal(transfers, 1) }};
    wire {{ self::range(unit.input.data) }} offered_data = closing[0] ? {{ self::decimal(unit.input.data, 0) }} : s_axis_tdata;
{%- when Intake::Holding %}
    // A transfer may come in any phase, and waits here for phase 0. Its stamp is the phase that it
    // came in. It waits that long again at the output, so that all transfers take the same time.
    wire slot = {{ rtl.phase_is(0) }};
    reg  held;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) held <= 1'b0;
        else held <= s_axis_tvalid || held && !slot;

    reg  {{ self::range(unit.input.data) }} held_data;
{%- if mode_bits > 0 %}
    reg  {{ self::range(unit.input.id) }} held_mode;
{%- endif %}
    reg  {{ self::range(rtl.phase_bits()) }} held_stamp;
    always @(posedge clk) if (s_axis_tvalid) begin
        held_data  <= s_axis_tdata;
{%- if mode_bits > 0 %}
        held_mode  <= s_axis_tid;
{%- endif %}
        held_stamp <= phase;
    end
{%- else %}
{%- if rtl.stalls %}
    assign s_axis_tready = {{ rtl.at(0, "en") }};
{%- endif %}
{%- if let Intake::Priming(transfers) = intake %}

    // A transfer completes the messages of the one that came {{ transfers }} before it.
{%- if rtl.stalls %}
    // A packet that is too short for any still ends in a transfer, which is blank.
{%- endif %}
{{ self.primed(**transfers) }}
    wire completes = s_axis_tvalid && {% if rtl.stalls %}(is_primed || s_axis_tlast){% else %}is_primed{% endif %};
{%- endif %}
{%- endmatch %}
