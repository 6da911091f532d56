    reg  {{ crate::verilog::range(transfers) }} primed;
    wire is_primed = primed[{{ *transfers - 1 }}];
    always @({{ rtl.reset.events() }})
        if ({{ rtl.reset.active() }}) primed <= {{ crate::verilog::decimal(transfers, 0) }};
        else if ({{ moves }}) primed <= {% if let Some(last) = last %}{{ last }} ? {{ crate::verilog::decimal(transfers, 0) }} : {% endif %}{% if *transfers > 1 %}{primed[{{ *transfers - 2 }}:0], 1'b1}{% else %}1'b1{% endif %};
