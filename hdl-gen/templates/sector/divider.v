    localparam TIMER_BITS = $clog2(BITS + 2);
    localparam STEPS      = BITS + 1;

    // A step for each bit of total - 1, which leaves pieces as the quotient enters, and one to round up.
    reg  [TIMER_BITS-1:0] left;
    wire rounds = left == {{ "{{" }}TIMER_BITS-1{1'b0}}, 1'b1};
    assign is_busy = |left || is_done;
    always @({{ rtl.reset.events() }})
        if ({{ rtl.reset.active() }}) begin
            left    <= {TIMER_BITS{1'b0}};
            is_done <= 1'b0;
        end else begin
            if (start) left <= STEPS[TIMER_BITS-1:0];
            else if (|left) left <= left - 1'b1;
            is_done <= rounds;
        end

    wire [SIZE_BITS:0] brought = {last, pieces[BITS-1]};
    wire [SIZE_BITS:0] less    = brought - {1'b0, size};
    wire is_short = less[SIZE_BITS];
    wire [BITS+WEIGHT_BITS-1:0] one_piece = { {BITS{1'b0}}, weight};
    always @(posedge clk)
        if (start) begin
            pieces  <= total - 1'b1;
            last    <= {SIZE_BITS{1'b0}};
            weighed <= {BITS+WEIGHT_BITS{1'b0}};
        end else if (rounds) begin
            pieces  <= pieces + 1'b1;
            last    <= last + 1'b1;
            weighed <= weighed + one_piece;
        end else if (|left) begin
            pieces  <= {pieces[BITS-2:0], !is_short};
            last    <= is_short ? brought[SIZE_BITS-1:0] : less[SIZE_BITS-1:0];
            weighed <= is_short ? weighed << 1 : (weighed << 1) + one_piece;
        end
