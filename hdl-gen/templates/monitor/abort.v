{%- let reset = c.rtl.reset %}
{%- let n = c.under_way_bits() %}
{%- let top = monitor::QUIET_CLOCKS.ilog2() as usize %}
    reg {{ self::range(n) }} under_way;
    reg {{ self::range(top + 1) }} quiet;  // clocks, up to {{ monitor::QUIET_CLOCKS }}
    reg gains, loses, was_stuck, is_due;
    assign abort = is_due && is_stuck && !is_offering;

    always @({{ reset.events() }})
        if ({{ reset.active() }}) begin
            {gains, loses, was_stuck, is_due, is_cut} <= 5'd0;
            under_way <= {{ self::decimal(n, 0) }};
        end else begin
            {gains, loses, was_stuck} <= {enters, leaves, is_stuck};
            if (gains != loses) under_way <= under_way + { { {{- n - 1 }}{loses}}, 1'b1};
            is_due <= was_stuck && is_stuck && quiet[{{ top }}] && under_way == {{ self::decimal(n, 1) }};
            is_cut <= abort || is_cut && !leaves;
        end
    always @(posedge clk)
        if (!was_stuck) quiet <= {{ self::decimal(top + 1, 0) }};
        else if (!quiet[{{ top }}]) quiet <= quiet + 1'b1;
