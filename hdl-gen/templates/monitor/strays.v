{%- let reset = c.rtl.reset %}
{%- let n = c.mark_bits() %}
    localparam BITS = {{ n }};
    localparam [BITS-1:0] LONGEST_MARK = {{ c.plan().longest_mark() }};

    // A name that ends in _t holds t clocks after passed.
    reg {{ self::range(c.beat_bits()) }} passed_1;
    reg [BITS-1:0] passed_2, own_2, waiting;
    reg [BITS:0]   rest_3;  // negative if the mark began within the sector before
    reg found_1, found_2;
    wire [BITS-1:0] gap = waiting + passed_2;
    wire is_long = waiting >= LONGEST_MARK;

    always @(posedge clk) own_2 <= mark + {{ self::widen("beyond", c.beat_bits(), n) }};
    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            {found_1, found_2, passed_1} <= {{ self::decimal(2 + c.beat_bits(), 0) }};
            {passed_2, waiting, rest_3, strays} <= {4*BITS+1{1'b0}};
        end else begin
            {found_1, passed_1} <= {found, passed};
            {found_2, passed_2} <= {found_1, {{ self::widen("passed_1", c.beat_bits(), n) }}};
            waiting <= found_2 ? {BITS{1'b0}} : is_long ? waiting : gap;
            rest_3  <= found_2 ? {1'b0, gap} - {1'b0, own_2} : is_long ? {1'b0, passed_2} : {BITS+1{1'b0}};
            strays  <= rest_3[BITS] ? {BITS{1'b0}} : rest_3[BITS-1:0];
        end
