// One copy of the pipeline's enable. Each copy drives only the registers near it, so synthesis
// is told not to merge the copies.
module {{ w.name }}_enable (
    input  wire clk,
    input  wire {{ w.reset }},
    input  wire d,
    output wire q
);
    (* keep *) reg copy;
    (* keep *) always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) copy <= 1'b0;
        else copy <= d;
    assign q = copy;
endmodule
