    // States that occur only near the start have the highest numbers, so later stages drop bits.
    localparam {{ states }} STATE_MASK = {{ machine.state_bits() }}'d{{ (1usize << machine.state_bits()) - 1 }} >> ({{ machine.state_bits() }} - STATE_BITS);
