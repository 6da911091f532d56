    localparam SLOT   = {{ slot_bits }};  // the most bits that join at once
    localparam COLUMN = {{ column_bits }};  // bits in a symbol

    reg [STEPS*SLOT-1:0] slots;
    // The rest comes last, so all else is decided before it.
    wire [BITS+SLOT-1:0] fresh = load ? { {SLOT{1'b0}}, window_in} : { {BITS{1'b0}}, slots[SLOT-1:0]};
    wire [SLOT:0] shifts_by = load ? {SLOT+1{1'b0}} : {1'b1, {SLOT{1'b0}}} >> shift;
    wire [BITS+REST+SLOT-1:0] padded = { {BITS{1'b0}}, rest, {SLOT{1'b0}}};
    reg  [BITS-1:0] joined;
    integer k;
    always @* for (k = 0; k < BITS; k = k + 1) joined[k] = |{fresh[k], padded[k +: SLOT+1] & shifts_by};
    wire [(STEPS+1)*COLUMN-1:0] all_symbols = {symbol, symbols};
    wire unused_overflow = &{fresh, padded, all_symbols};

    always @(posedge clk) if (load || en) begin
        window <= joined;
        state  <= load ? state_in : next;
        slots  <= load ? slots_in : slots >> SLOT;
    end
    always @(posedge clk) if (en && stepping) symbols <= all_symbols[COLUMN +: STEPS*COLUMN];
