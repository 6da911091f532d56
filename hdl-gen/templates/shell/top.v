{%- let reset = rtl.reset %}
{%- let output = lane.output.to_string() %}
{%- if lane.frames > 1 %}
    // The {{ lane.frames }} frames of a transfer depend on each other, so they share one wide lane.
{%- endif %}
    localparam LANES = {{ lanes }};
{% if rtl.stalls %}
    // The whole pipeline moves when en is high. The lanes make their own copies of it from room.
    wire room, en;
    {{ rtl.block(Block::Enable) }} enable (.clk(clk), .{{ reset }}({{ reset }}), .room(room), .en(en));
{% endif %}
{%- if rtl.period > 1 %}
    // A transfer is taken in phase 0, so the phase tells where every transfer in flight is.
    reg {{ self::range(rtl.phase_bits()) }} phase;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) phase <= {{ self::decimal(rtl.phase_bits(), 0) }};
        else {% if rtl.stalls %}if (en) {% endif %}phase <= {{ rtl.phase_is(rtl.period - 1) }} ? {{ self::decimal(rtl.phase_bits(), 0) }} : phase + {{ self::decimal(rtl.phase_bits(), 1) }};
{% endif %}
{%- include "shell/intake.v" %}
{% if self.valid_bits() > 0 %}
    // A bit for each place in the pipeline that holds a transfer.
    reg {{ self::range(self.valid_bits()) }} valid;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) valid <= {{ self::decimal(self.valid_bits(), 0) }};
        else {{ self.if_slot() }}valid <= {{ self.next_valid() }};
{% endif %}
{%- if rtl.period > 1 %}
    // A folded datapath steps by itself, so it is stopped while it is empty.
    reg busy;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) busy <= 1'b0;
        else {{ self.if_slot() }}busy <= |{{ self.next_valid() }};
{% endif %}
{%- if rtl.stalls %}
    wire last;
    {{ rtl.block(Block::Delay) }} #(.WIDTH(1), .CYCLES({{ self.in_flight() }})) last_delay
        (.clk(clk), .en({{ entry.slot.unwrap_or_default() }}), .d({{ entry.valid }} && {{ entry.last }}), .q(last));
{% endif %}
{%- if let Some(tail) = lane.tail %}
{%- let bits = tail.signal.width %}
    // Each bridge fits the frame before it. For lane 0 that frame was in the previous transfer.
    reg  {{ self::range(bits) }} tail_sent;
    wire [{{ bits }}*(LANES+1)-1:0] tails;
    assign tails[0 +: {{ bits }}] = tail_sent;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) tail_sent <= {{ tail.after_reset }};
        else if ({{ self.passes(tail.signal.time) }}) tail_sent <= tails[{{ bits }}*LANES +: {{ bits }}];
{% endif %}
{%- if rtl.stalls %}
{%- if lanes > 1 %}
    // Each lane has its own queue, so that no control signal drives more than one lane's bits.
    // The queues run in step, and the first speaks for all.
{%- endif %}
    wire [LANES-1:0] rooms, valids, lasts;
{%- if lanes > 1 %}
    wire unused_copies = &{rooms, valids, lasts};
{%- endif %}
    assign room = rooms[0];
    assign m_axis_tvalid = valids[0];

    // The signals beside tdata are low without a transfer, and so never unknown.
    assign m_axis_tlast = valids[0] && lasts[0];
{%- else %}
{%- include "shell/line.v" %}
{%- endif %}

    genvar k;
    generate
        for (k = 0; k < LANES; k = k + 1) begin : lane
{%- for (name, bits) in self.results() %}
{%- if rtl.stalls %}
            wire {{ self::range(bits) }} {{ name }}, queued_{{ name }};
{%- else %}
            wire {{ self::range(bits) }} {{ name }};
{%- if rtl.period > 1 %}
            reg  {{ self::range(bits) }} queued_{{ name }};
            always @(posedge clk) if (push) queued_{{ name }} <= {{ name }};
{%- endif %}
{%- endif %}
{%- endfor %}
{%- if rtl.stalls %}
            wire queued_last;
{%- endif %}
{%- if let Some(padding) = self.padding() %}
{{ padding }}
{%- endif %}
{%- if let Some(late) = self.late_reset() %}

            // The reset cannot reach every lane in one clock. It clears only enables and RAM
            // addresses there, and the pipeline needs neither in the clock after it.
            {{ crate::verilog::attribute::KEEP }} reg {{ late }};
            (* keep *) always @(posedge clk) {{ late }} <= {{ reset }};
{%- endif %}

            {{ lane.module }} path (
                .clk(clk), .{{ reset }}({{ self.late_reset().unwrap_or(reset.to_string()) }}), {% if rtl.stalls %}.room(room), {% endif %}.offered({{ entry.valid }}),
{%- if rtl.period > 1 %}
                .busy(busy), .phase(phase),
{%- endif %}
{%- if let Some(time) = lane.asks_at %}
                .present({{ self.holds(time) }}),
{%- endif %}
{%- if self.has_runts() %}
                .blank(!is_primed),
{%- endif %}
{%- if mode_bits > 0 %}
                .mode_in({{ entry.mode }}[{{ mode_bits }}*k +: {{ mode_bits }}]), .mode_out(mode),
{%- endif %}
{%- if let Some(tail) = lane.tail %}
{%- let bits = tail.signal.width %}
                .tail_before(tails[{{ bits }}*k +: {{ bits }}]), .tail(tails[{{ bits }}*(k+1) +: {{ bits }}]),
{%- endif %}
{{ self.lane_input() }} .{{ output }}({{ output }}){% if flag_bits > 0 %}, .flags(flags){% endif %}
            );
{% if self.copies_valid() %}
            wire near;
            reg  due;
            {{ rtl.block(Block::Enable) }} enable (.clk(clk), .{{ reset }}({{ reset }}), .room(room), .en(near));
            always @({{ reset.events() }})
                if ({{ reset.active() }}) due <= 1'b0;
                else if (near) due <= {{ self.holds(depth - 1) }};
{% endif %}
{%- if rtl.stalls %}
            {{ rtl.block(Block::Queue) }} #({{ self.queue_parameters() }}) queue (
                .clk(clk), .{{ reset }}({{ reset }}), .room(rooms[k]),
{%- if self.copies_valid() %}
                // A free place may take anything, so the memory need not wait for push.
                .write(near),
{%- else if self.has_ram_queue() %}
                .write({{ self.passes(depth) }}),
{%- endif %}
                .push({% if self.copies_valid() %}near && due{% else %}{{ self.passes(depth) }}{% endif %}), .word({{ self.word("") }}),
                .m_word({{ self.word("queued_") }}),
                .m_valid(valids[k]), .m_ready(m_axis_tready)
            );
            assign lasts[k] = queued_last;
{%- endif %}
{{ self.lane_outputs() }}
        end
    endgenerate
