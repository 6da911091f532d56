`default_nettype none

// Every top-level module of the core behind four pins, for FuseSoC's lint and ice40 targets.
// Inputs come from a shift register and outputs are folded into another, so that synthesis
// can drop nothing and every port is timed. It is of no use in a design.
module {{ name }}_harness (
    input  wire clk,
    input  wire {{ reset }},
    input  wire serial_in,
    output wire serial_out
);
    wire [{{ units.len() }}:0] chain;
    assign chain[0] = serial_in;
    assign serial_out = chain[{{ units.len() }}];
{% for unit in units %}
{%- let role = unit.role %}
{%- let inputs = unit.input.bits() %}
{%- let outputs = unit.output.bits() %}
    reg  [{{ inputs - 1 }}:0] {{ role }}_s_word;
    reg  {{ role }}_s_valid, {{ role }}_m_ready;
    wire [{{ outputs - 1 }}:0] {{ role }}_m_word;
    wire {{ role }}_m_valid, {{ role }}_s_ready;
{%- if unit.input.never_stalls %}
    assign {{ role }}_s_ready = 1'b1;
{%- endif %}
    reg  [{{ outputs + 1 }}:0] {{ role }}_folded;
    always @(posedge clk) begin
        {{ "{" }}{{ role }}_s_word, {{ role }}_s_valid, {{ role }}_m_ready} <= {{ "{" }}{{ role }}_s_word[{{ inputs - 2 }}:0], {{ role }}_s_valid, {{ role }}_m_ready, chain[{{ loop.index0 }}]};
        {{ role }}_folded <= {{ "{" }}{{ role }}_folded[{{ outputs }}:0], {{ role }}_s_word[{{ inputs - 1 }}]} ^ {{ "{" }}{{ role }}_m_word, {{ role }}_m_valid, {{ role }}_s_ready};
    end
{%- if unit.has_registers %}
{%- let (requests, answers) = self::register_bits() %}
    reg  [{{ requests - 1 }}:0] {{ role }}_requests;
    wire [{{ answers - 1 }}:0] {{ role }}_answers;
    reg  [{{ answers - 1 }}:0] {{ role }}_answered;
    always @(posedge clk) begin
        {{ role }}_requests <= {{ "{" }}{{ role }}_requests[{{ requests - 2 }}:0], {{ role }}_folded[{{ outputs + 1 }}]};
        {{ role }}_answered <= {{ "{" }}{{ role }}_answered[{{ answers - 2 }}:0], {{ role }}_requests[{{ requests - 1 }}]} ^ {{ role }}_answers;
    end
{%- if unit.has_monitor %}
    wire {{ role }}_irq;
{%- endif %}
    assign chain[{{ loop.index }}] = {{ role }}_answered[{{ answers - 1 }}]{% if unit.has_monitor %} ^ {{ role }}_irq{% endif %};
{%- else %}
    assign chain[{{ loop.index }}] = {{ role }}_folded[{{ outputs + 1 }}];
{%- endif %}

    {{ unit.module }} {{ role }} (
        .clk(clk),
        .{{ reset }}({{ reset }}),
        {{ unit.connections(&format!("{}_", role)) }}
    );
{% endfor -%}
endmodule

`default_nettype wire
