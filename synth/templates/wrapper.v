// A register on every port of {{ subject.top }}, so that paths at its ports are timed and it needs no pins.
module locogen_wrapper (
{%- let input_bits = self.bits(Direction::Input) %}
{%- let output_bits = self.bits(Direction::Output) %}
    input wire clk,
    input wire feed
);
    reg [{{ input_bits }}:0] inputs;
    always @(posedge clk) inputs <= {inputs[{{ input_bits - 1 }}:0], feed};

    wire [{{ output_bits - 1 }}:0] results;
    (* keep *) reg [{{ output_bits - 1 }}:0] outputs;
    always @(posedge clk) outputs <= results;

    (* keep *) {{ subject.top }} subject (
{%- for connection in self.connections() %}
        {{ connection }},
{%- endfor %}
        .clk(clk)
    );
endmodule
