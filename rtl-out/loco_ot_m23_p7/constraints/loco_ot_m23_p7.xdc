# Vivado constraints for one top-level module of this core, synthesized out of context.
# Inside your own design the core needs none: it has one clock and no timing exceptions.
create_clock -name clk -period 5.000 [get_ports clk]

# Your logic gets 40% of a clock on each side.
set_input_delay -clock clk 2.000 [get_ports {rst s_axis_t* m_axis_tready} -filter {DIRECTION == IN}]
set_output_delay -clock clk 2.000 [all_outputs]
