    wire {{ self::range(c.slot_numbers()) }} serving, held;
    wire {{ self::range(c.slots * c.size_bits()) }} message_bits;
    wire {{ self::range(c.slots * c.length_bits()) }} lengths;
    wire write_position, write_entry;
    wire {{ self::range(c.stage_bits()) }} write_stage;
    wire {{ self::range(c.place_bits()) }} write_place;
    wire {{ self::range(c.state_bits()) }} write_state;
    wire {{ self::range(c.symbol_bits()) }} write_symbol;
    wire [31:0] write_word;
{%- let extra_words = c.extra_words() %}
{%- if extra_words > 0 %}
    wire {{ self::range(32 * extra_words * c.slots) }} extras;
{%- endif %}
    wire unused_sizes = &{message_bits, lengths{% if extra_words > 0 %}, extras{% endif %}};
{%- if c.request.monitor %}
    wire {{ self::range(c.slots * c.mark_bits()) }} marks;
{%- if role == Role::Reader %}
    wire [31:0] monitor_word;
    wire monitor_is_readable, monitor_is_writable, monitor_write, abort, is_cut;
{%- else %}
    wire [31:0] monitor_word = 32'd0;
    wire monitor_is_readable = 1'b0, monitor_is_writable = 1'b0;
    wire monitor_write;
    wire unused_monitor = &{marks, monitor_write};
{%- endif %}
{%- endif %}
    {{ c.registers() }} #(.DRAIN_CLOCKS({{ c.pace(role).clocks }})) registers (
        .clk(clk), .{{ c.rtl.reset }}({{ c.rtl.reset }}),
{{ c.bus_connections() }},
{% include "programmable/table_links.v" %}
{%- if c.request.monitor %}
        .marks(marks), .monitor_is_readable(monitor_is_readable), .monitor_word(monitor_word),
        .monitor_is_writable(monitor_is_writable), .monitor_write(monitor_write),
{%- endif %}
        .serving(serving), .held(held), .message_bits(message_bits), .lengths(lengths){% if extra_words > 0 %}, .extras(extras){% endif %}
    );
