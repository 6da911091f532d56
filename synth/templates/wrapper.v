// A register on every port of {{ top }}, so that paths at its ports are timed and it needs no pins.
module locogen_wrapper (
    input wire clk,
    input wire feed
);
    reg [{{ input_bits }}:0] inputs;
    always @(posedge clk) inputs <= {inputs[{{ input_bits - 1 }}:0], feed};

    wire [{{ output_bits - 1 }}:0] results;
    (* keep *) reg [{{ output_bits - 1 }}:0] outputs;
    always @(posedge clk) outputs <= results;

    (* keep *) {{ top }} subject (
{%- for connection in connections %}
        {{ connection }},
{%- endfor %}
        .clk(clk)
    );
endmodule
