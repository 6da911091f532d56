{%- let reset = c.rtl.reset %}
{%- let extras = c.extra_words() %}
{%- let has_monitor = c.request.monitor %}
    localparam SLOTS       = {{ c.slots }};
    localparam SLOT_BITS   = {{ c.slot_bits() }};
    localparam SIZE_BITS   = {{ c.size_bits() }};
    localparam LENGTH_BITS = {{ c.length_bits() }};
    localparam TIMER_BITS  = $clog2(DRAIN_CLOCKS + 1);
{%- for register in map::SLOT_REGISTERS %}
    localparam [4:0] {{ "{:10}"|format(register.name) }} = 5'h{{ "{:02x}"|format(register.offset) }};
{%- endfor %}
{%- if has_monitor %}
    localparam [4:0] CHECKSUM   = 5'h{{ "{:02x}"|format(monitor::CHECKSUM.offset) }};
{%- endif %}
{%- for state in map::SlotState::ALL %}
    localparam [2:0] {{ "{:10}"|format(state.name()) }} = 3'd{{ state.number() }};
{%- endfor %}
    localparam [31:0] LOAD = 32'd{{ map::LOAD }}, STOP = 32'd{{ map::STOP }};  // the commands
    localparam LENGTH_AT = 16;  // in SIZES, above the message's size

    // Slot K has the {{ map::SLOT_STRIDE }} bytes from 'h{{ "{:x}"|format(map::FIRST_SLOT) }} + {{ map::SLOT_STRIDE }} K.
    wire writes_slot = s_axil_awaddr[11:10] == 2'd1 && {1'b0, s_axil_awaddr[9:5]} < SLOTS[5:0] && &s_axil_wstrb;
    wire reads_slot  = s_axil_araddr[11:10] == 2'd1 && {1'b0, s_axil_araddr[9:5]} < SLOTS[5:0];
    wire [11:0] read_address = {s_axil_araddr[11:2], 2'd0};
    wire unused_inputs = &{s_axil_awprot, s_axil_arprot, s_axil_araddr[1:0]};

    // The steps of a write. One with no strobes, as a downsizer adds, is no error.
    localparam [2:0] IDLE   = 3'd0;  // waits for an address, its data and the loader
    localparam [2:0] TAKE   = 3'd1;  // takes both
    localparam [2:0] JUDGE  = 3'd2;  // finds whether the slot's state allows the write
    localparam [2:0] ACT    = 3'd3;  // passes data to the loader, commits, or takes the slot out of service
    localparam [2:0] DRAIN  = 3'd4;  // a command waits for the slot's frames
    localparam [2:0] SWITCH = 3'd5;  // and then empties the slot or starts its load
    localparam [2:0] ANSWER = 3'd6;  // waits until the response is taken
    reg [2:0] step;
    reg refused;
    reg is_null, to_command, to_data, to_commit, is_command, is_data, is_commit;
    reg [SLOT_BITS-1:0]  slot;
    reg [TIMER_BITS-1:0] timer;
    wire [3*SLOTS-1:0]   states;
    wire is_open, fits, is_whole, loader_is_busy;
    wire is_loading  = {{ c.of_slot("states", "slot", 3) }} == LOADING;
    wire loads       = write_word[1:0] == LOAD[1:0];
    wire starts_load = step == SWITCH && loads;
    assign s_axil_awready = step == TAKE;
    assign s_axil_wready  = step == TAKE;
    assign s_axil_bvalid  = step == ANSWER;
    assign s_axil_bresp   = {s_axil_bvalid && refused, 1'b0};
{%- if let Some(patience) = c.request.patience() %}
{%- let bits = locogen_model::bits_for(patience + 1) %}

    // A command that has waited this long gets an error, and its slot goes on draining.
    reg  {{ self::range(bits) }} patience;
    wire gives_up = step == DRAIN && ~|patience;
    always @(posedge clk) patience <= step == DRAIN ? patience - 1'b1 : {{ self::decimal(bits, patience) }};

    reg to_monitor;
    always @(posedge clk) if (step == TAKE) to_monitor <= monitor_is_writable && &s_axil_wstrb;
    assign monitor_write = step == ACT && to_monitor;
    wire {{ self::range(c.mark_bits()) }} mark_columns;
    reg  [32*SLOTS-1:0] checksums;
{%- endif %}

    always @({{ reset.events() }})
        if ({{ reset.active() }}) step <= IDLE;
        else case (step)
            IDLE:    if (s_axil_awvalid && s_axil_wvalid && !loader_is_busy) step <= TAKE;
            TAKE:    step <= JUDGE;
            JUDGE:   step <= ACT;
            ACT:     step <= is_command ? DRAIN : ANSWER;
            DRAIN:   {% if has_monitor %}if (gives_up) step <= ANSWER; else {% endif %}if (~|timer) step <= SWITCH;
            SWITCH:  step <= ANSWER;
            ANSWER:  if (s_axil_bready) step <= IDLE;
            default: step <= IDLE;
        endcase

    always @(posedge clk) begin
        if (step == TAKE) begin
            write_word <= s_axil_wdata;
            slot       <= s_axil_awaddr[5 +: SLOT_BITS];
            is_null    <= ~|s_axil_wstrb;
            to_command <= writes_slot && s_axil_awaddr[4:0] == COMMAND;
            to_data    <= writes_slot && s_axil_awaddr[4:0] == DATA;
            to_commit  <= writes_slot && s_axil_awaddr[4:0] == COMMIT;
        end
        if (step == JUDGE) begin
            is_command <= to_command && (write_word == LOAD || write_word == STOP);
            is_data    <= to_data && is_loading && is_open;
            is_commit  <= to_commit && is_loading;
        end
        if (step == ACT) refused <= !(is_null || is_command || is_data && fits || is_commit && is_whole{% if has_monitor %} || to_monitor{% endif %});
{%- if has_monitor %}
        if (gives_up) refused <= 1'b1;
{%- endif %}
        if (step != DRAIN || held[slot]) timer <= DRAIN_CLOCKS[TIMER_BITS-1:0];
        else timer <= timer - 1'b1;
    end

    wire write_sizes;
{%- if extras > 0 %}
    wire {{ self::range(extras) }} write_extra;
{%- endif %}
    wire {{ self::range(c.turn_bits()) }} turn;
    wire unused_turn = &turn;
    assign write_place = {{ c.place("slot", "turn") }};
    {{ c.loader() }} loader (
        .clk(clk), .{{ reset }}({{ reset }}), .restart(starts_load), .word(write_word),{% if extras > 0 %} .write_extra(write_extra),{% endif %}{% if has_monitor %} .mark_columns(mark_columns),{% endif %}
        .is_open(is_open), .fits(fits), .is_whole(is_whole), .take(step == ACT && is_data && fits),
        .is_busy(loader_is_busy), .write_sizes(write_sizes), .write_position(write_position),
        .write_entry(write_entry), .stage(write_stage), .turn(turn), .state(write_state), .symbol(write_symbol)
    );

    genvar k;
    generate
        for (k = 0; k < SLOTS; k = k + 1) begin : each
            localparam [SLOT_BITS-1:0] OWN = k;
            wire is_meant = slot == OWN;

            // There is one loader, so a new load ends one that is unfinished.
            reg [2:0] state;
            always @({{ reset.events() }})
                if ({{ reset.active() }}) state <= EMPTY;
                else if (!is_meant) state <= starts_load && state == LOADING ? EMPTY : state;
                else if (step == SWITCH) state <= loads ? LOADING : EMPTY;
                else if (step == ACT && is_command) state <= DRAINING;
                else if (step == ACT && is_data && !fits) state <= WRONG_CORE;
                else if (step == ACT && is_commit) state <= is_whole ? IN_SERVICE : DAMAGED;
            assign states[3*k +: 3] = state;
            assign serving[k] = state == IN_SERVICE;

            reg [SIZE_BITS-1:0]   size;
            reg [LENGTH_BITS-1:0] length;
            always @(posedge clk)
                if (write_sizes && is_meant) {length, size} <= {write_word[LENGTH_AT +: LENGTH_BITS], write_word[0 +: SIZE_BITS]};
            assign message_bits[SIZE_BITS*k +: SIZE_BITS] = size;
            assign lengths[LENGTH_BITS*k +: LENGTH_BITS] = length;
{%- if extras > 0 %}

            integer e;
            always @(posedge clk)
                for (e = 0; e < {{ extras }}; e = e + 1)
                    if (write_extra[e] && is_meant) extras[32*({{ extras }}*k + e) +: 32] <= write_word;
{%- endif %}
{%- if has_monitor %}

            always @(posedge clk)
                if (step == ACT && is_commit && is_meant)
                    {checksums[32*k +: 32], marks[{{ c.mark_bits() }}*k +: {{ c.mark_bits() }}]} <= {write_word, mark_columns};
{%- endif %}
        end
    endgenerate
{%- if c.slot_numbers() > c.slots %}
    assign serving[{{ c.slot_numbers() - 1 }}:SLOTS] = {{ self::decimal(c.slot_numbers() - c.slots, 0) }};
{%- endif %}

    // A read is answered in the clock after it is taken.
    wire [SLOT_BITS-1:0] read_slot = s_axil_araddr[5 +: SLOT_BITS];
    reg        reading, replying, exists;
    reg [31:0] value;
    assign s_axil_arready = reading;
    assign s_axil_rvalid  = replying;
    assign s_axil_rdata   = value;
    assign s_axil_rresp   = {replying && !exists, 1'b0};

    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            {reading, replying, exists, value} <= 35'd0;
        end else begin
            reading  <= s_axil_arvalid && !reading && !replying;
            replying <= reading || replying && !s_axil_rready;
            if (reading) begin
                {exists, value} <= {1'b1, 32'd0};
{%- for (register, value) in c.core_registers() %}
                {% if !loop.first %}else {% endif %}if (read_address == 12'h{{ "{:03x}"|format(register.offset) }}) value <= 32'h{{ "{:08x}"|format(value) }};  // {{ register.name }}
{%- endfor %}
                else if (reads_slot && read_address[4:0] == STATE) value[2:0] <= {{ c.of_slot("states", "read_slot", 3) }};
{%- if has_monitor %}
                else if (monitor_is_readable) value <= monitor_word;
                else if (reads_slot && read_address[4:3] == CHECKSUM[4:3])
                    value <= serving[read_slot] && !read_address[2] ? {{ c.of_slot("checksums", "read_slot", 32) }} : 32'd0;
{%- endif %}
                else if (!reads_slot || read_address[4:0] != SIZES) exists <= 1'b0;
                else if (serving[read_slot]) begin
                    value[0 +: SIZE_BITS] <= {{ c.of_slot("message_bits", "read_slot", c.size_bits()) }};
                    value[LENGTH_AT +: LENGTH_BITS] <= {{ c.of_slot("lengths", "read_slot", c.length_bits()) }};
                end
            end
        end
