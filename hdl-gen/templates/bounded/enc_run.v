    localparam SLOT   = {{ slot_bits }};  // the most bits that join at once
    localparam COLUMN = {{ column_bits }};  // bits in a symbol

    reg [STEPS*SLOT-1:0] slots;
    wire [BITS+SLOT+REST-1:0] joined =
        ({{ "{{" }}BITS+SLOT{1'b0}}, rest} << shift) | {{ "{{" }}BITS+REST{1'b0}}, slots[SLOT-1:0]};
    wire [(STEPS+1)*COLUMN-1:0] all_symbols = {symbol, symbols};
    wire unused_overflow = &{joined, all_symbols};

    always @(posedge clk) if (load || en) begin
        window <= load ? window_in : joined[BITS-1:0];
        state  <= load ? state_in : next;
        slots  <= load ? slots_in : slots >> SLOT;
    end
    always @(posedge clk) if (en && stepping) symbols <= all_symbols[COLUMN +: STEPS*COLUMN];
