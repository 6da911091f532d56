{%- let reset = c.rtl.reset %}
{%- let counter = c.counter() %}
    localparam SLOTS     = {{ c.slots }};
    localparam SLOT_BITS = {{ c.slot_bits() }};
    localparam BITS      = {{ c.correction_bits() }};  // of a sector's corrections
    localparam [BITS-1:0] STRONGEST = {{ c.strength() }};
{%- for register in monitor::OWN_REGISTERS %}
    localparam [11:0] {{ "{:10}"|format(register.name) }} = 12'h{{ "{:03x}"|format(register.offset) }};
{%- endfor %}

    assign is_writable = write_at == LATCH || write_at == IRQ_STATUS || write_at == IRQ_ENABLE || write_at == THRESHOLD;
    reg [4:2] target;
    always @(posedge clk) if (takes_address) target <= write_at[4:2];
    wire unused_bits = &{read_at[1:0], write_word[31:{{ monitor::THRESHOLD_BITS }}]};

    // A name that ends in _t holds t clocks after a sector has left.
    reg ends_1, failed_1;
    reg [SLOT_BITS-1:0] slot_1;
    reg [BITS-1:0] corrected_1;
    always @(posedge clk) {slot_1, failed_1, corrected_1} <= {slot, failed, corrected};
    // A failed sector had more wrong symbols than can be corrected, whatever it reports.
    wire [BITS-1:0] wrong_1 = failed_1 ? STRONGEST + 1'b1 : corrected_1;

    reg latch;
    reg {{ self::range(monitor::LATCH_BITS) }} tag;
    reg {{ self::range(monitor::THRESHOLD_BITS) }} threshold;
    reg [1:0] events_2, status, enable;
    wire [1:0] cleared = write && target == IRQ_STATUS[4:2] ? write_word[1:0] : 2'd0;
    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            {ends_1, latch, events_2, status, enable, irq} <= 9'd0;
            tag       <= {{ self::decimal(monitor::LATCH_BITS, 0) }};
            threshold <= ~{{ self::decimal(monitor::THRESHOLD_BITS, 0) }};
        end else begin
            ends_1   <= ends;
            events_2 <= ends_1 ? { { { {{- monitor::THRESHOLD_BITS }}-BITS{1'b0}}, wrong_1} > threshold, failed_1} : 2'd0;
            status   <= status & ~cleared | events_2;
            irq      <= |(status & enable);
            latch    <= write && target == LATCH[4:2];
            if (latch) tag <= write_word[{{ monitor::LATCH_BITS - 1 }}:0];
            if (write && target == IRQ_ENABLE[4:2]) enable <= write_word[1:0];
            if (write && target == THRESHOLD[4:2]) threshold <= write_word[{{ monitor::THRESHOLD_BITS - 1 }}:0];
        end

    wire [32:0] stray;
    {{ counter }} #(.AMOUNT_BITS({{ c.mark_bits() }})) stray_counter (
        .clk(clk), .{{ reset }}({{ reset }}), .latch(latch), .amount(strays), .result(stray)
    );

    wire [4*33*SLOTS-1:0] counts;
    genvar k;
    generate
        for (k = 0; k < SLOTS; k = k + 1) begin : each
            localparam [SLOT_BITS-1:0] OWN = k;
            reg ends_2, failed_2;
            reg [BITS-1:0] wrong_2;
            always @({{ reset.events() }})
                if ({{ reset.active() }}) {ends_2, failed_2, wrong_2} <= {BITS+2{1'b0}};
                else {ends_2, failed_2, wrong_2} <= ends_1 && slot_1 == OWN ? {1'b1, failed_1, wrong_1} : {BITS+2{1'b0}};
{%- for (name, parameters, amount) in [("sectors", "", "ends_2"), ("failures", "", "failed_2"), ("corrections", " #(.AMOUNT_BITS(BITS))", "wrong_2"), ("most", " #(.AMOUNT_BITS(BITS), .KEEPS_MOST(1))", "wrong_2")] %}
            {{ counter }}{{ parameters }} {{ name }} (
                .clk(clk), .{{ reset }}({{ reset }}), .latch(latch), .amount({{ amount }}), .result(counts[33*(4*k + {{ loop.index0 }}) +: 33])
            );
{%- endfor %}
        end
    endgenerate

    // Slot K has its counts in the {{ monitor::COUNT_STRIDE }} bytes from 'h{{ "{:x}"|format(monitor::FIRST_COUNT) }} + {{ monitor::COUNT_STRIDE }} K.
    wire [SLOT_BITS-1:0] read_slot = read_at[4 +: SLOT_BITS];
    wire unused_slot = &read_slot;
    wire [4*33-1:0] own = {{ c.of_slot("counts", "read_slot", 132usize) }};
    reg  [32:0] chosen;
    always @* begin
        chosen = 33'd0;
        if (read_at[11]) begin
            is_readable = read_at[10:4] < SLOTS[6:0];
            chosen = read_at[3] ? (read_at[2] ? own[99 +: 33] : own[66 +: 33]) : read_at[2] ? own[33 +: 33] : own[0 +: 33];
        end else begin
            is_readable = read_at[10:5] == LATCH[10:5] && read_at[4:2] <= STRENGTH[4:2];
            case (read_at[4:2])
                LATCH[4:2]:      chosen[{{ monitor::LATCH_BITS - 1 }}:0] = tag;
                STRAY[4:2]:      chosen = stray;
                IRQ_STATUS[4:2]: chosen[1:0] = status;
                IRQ_ENABLE[4:2]: chosen[1:0] = enable;
                THRESHOLD[4:2]:  chosen[{{ monitor::THRESHOLD_BITS - 1 }}:0] = threshold;
                default:         chosen[BITS-1:0] = STRONGEST;
            endcase
        end
        read_word = chosen[31:0] | {32{chosen[32]}};
    end
