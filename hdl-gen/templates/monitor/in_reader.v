{%- let reset = c.rtl.reset %}
{%- let [failed, corrected] = c.verdict() %}

    wire leaves = m_axis_tlast && m_axis_tready;
    {{ c.abort() }} ender (
        .clk(clk), .{{ reset }}({{ reset }}), .enters(enters), .leaves(leaves), .is_offering(m_axis_tvalid),
        .is_stuck(starves && !serving[columns_mode]), .abort(abort), .is_cut(is_cut)
    );

    wire {{ self::range(c.mark_bits()) }} strays;
    {{ c.strays() }} stray_finder (
        .clk(clk), .{{ reset }}({{ reset }}), .passed(passed), .found(enters), .beyond(columns_count),
        .mark({{ c.of_slot("marks", "columns_mode", c.mark_bits()) }}), .strays(strays)
    );

    {{ c.monitor() }} monitor (
        .clk(clk), .{{ reset }}({{ reset }}), .ends(leaves), .slot(m_axis_tid), .failed({{ failed }}),
        .corrected({{ corrected }}), .strays(strays),
        .read_at(s_axil_araddr), .is_readable(monitor_is_readable), .read_word(monitor_word),
        .write_at(s_axil_awaddr), .is_writable(monitor_is_writable), .takes_address(s_axil_awready),
        .write(monitor_write), .write_word(write_word), .irq(irq)
    );
