# Timing constraints for one top-level module of this core, synthesized on its own.
# Set the period, in nanoseconds, to your design's.
set period 5.0

# Times count in the cell library's unit, which may be picoseconds.
if {[llength [info commands sta::time_sta_ui]]} {
    set period [format %g [sta::time_sta_ui [expr {$period * 1e-9}]]]
} elseif {[llength [info commands set_units]]} {
    set_units -time ns
}

create_clock -name clk -period $period [get_ports clk]

# Your logic gets 40% of a clock on each side. The reset is timed like any other input, since even
# an asynchronous one must be released in step with clk.
set budget [expr {0.4 * $period}]
set inputs [list rst s_axis_tdata* s_axis_tkeep* s_axis_tid* s_axis_tvalid s_axis_tlast m_axis_tready]
set_input_delay -clock clk $budget [get_ports -quiet $inputs]
set_output_delay -clock clk $budget [all_outputs]
