{%- let reset = rtl.reset %}
{%- for it in divisions %}
{%- let name = it.name %}
    // {{ it.purpose }}
    wire {{ self::range(it.bits) }} {{ name }}_pieces;
    wire {{ self::range(it.size_bits) }} {{ name }}_last;
    wire {{ self::range(it.bits + length_bits) }} {{ name }}_columns;
    wire {{ name }}_is_busy, {{ name }}_is_done;
    wire unused_{{ name }} = &{ {{- name }}_pieces, {{ name }}_last, {{ name }}_columns, {{ name }}_is_done};
    {{ divider }} #(.BITS({{ it.bits }}), .SIZE_BITS({{ it.size_bits }}), .WEIGHT_BITS({{ length_bits }})) {{ name }} (
        .clk(clk), .{{ reset }}({{ reset }}), .start({{ it.start }}), .is_busy({{ name }}_is_busy), .is_done({{ name }}_is_done),
        .total({{ it.total }}), .size({{ it.size }}), .weight(length),
        .pieces({{ name }}_pieces), .last({{ name }}_last), .weighed({{ name }}_columns)
    );
{% endfor %}
    assign is_busy = {% for it in divisions %}{% if !loop.first %} || {% endif %}{{ it.name }}_is_busy{% endfor %};

    // The parity's buffer and the counters are built for the lowest rate that the core takes.
    reg [31:0] body_columns;
    reg has_room;
    always @(posedge clk) begin
        body_columns <= {{ self.wide("data", "columns") }}{% if self.has_parity() %} + {{ self.wide("parity", "columns") }}{% endif %};
        has_room     <= {{ self.wide("data", "columns") }} <= 32'd{{ plan.paces[1].geometry.data_columns() }} && body_columns <= 32'd{{ self::most(plan, Field::BodyColumns) }};
    end
{% if plan.has_monitor %}
    wire [31:0] wide_mark = {{ self.wide("mark", "columns") }};
    wire unused_high = &wide_mark;
    assign mark_length = wide_mark[{{ plan.mark_bits() - 1 }}:0];
{% endif %}
    assign is_mark_frames      = word == {{ self.wide("mark", "pieces") }};
    assign is_data_frames      = word == {{ self.wide("data", "pieces") }};
    assign is_body_columns     = word == body_columns && has_room;
    assign is_last_data_bits   = word == {{ self.wide("data", "last") }};
{%- if self.has_parity() %}
    assign is_last_parity_bits = word == {{ self.wide("parity", "last") }};

    reg [31:0] lead, fill;
    always @(posedge clk) begin
        lead <= -{{ self.wide("symbols", "pieces") }} & 32'h{{ "{:x}"|format(MOST_LANES - 1) }};
        fill <= 32'd{{ plan.sizes.symbol_bits }} - {{ self.wide("symbols", "last") }};
    end
    assign is_lead = word == lead;
    assign is_fill = word == fill;
{%- endif %}
