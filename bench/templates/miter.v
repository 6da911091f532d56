// Its output is high when a user could tell the two designs apart.
module miter (
    input  wire clk,
    input  wire reset_again,
    input  wire [{{ unit.input.bits() - 1 }}:0] word,
    input  wire valid,
    input  wire ready,
    output wire differs
);
    reg started = 1'b0;
    always @(posedge clk) started <= 1'b1;
    wire in_reset = reset_again || !started;
{% for side in ["original", "mutant"] %}
    wire [{{ unit.input.bits() - 1 }}:0] {{ side }}_s_word = word;
    wire [{{ unit.output.bits() - 1 }}:0] {{ side }}_m_word;
    wire {{ side }}_s_valid = valid, {{ side }}_m_ready = ready;
    wire {{ side }}_s_ready, {{ side }}_m_valid;
    {{ side }} {{ side }} (
        .clk(clk), .{{ core.options.reset }}({{ core.options.reset.level("in_reset") }}),
        {{ unit.connections(&format!("{}_", side)) }}
    );
{% endfor %}
    assign differs = started && (original_s_ready != mutant_s_ready || original_m_valid != mutant_m_valid
        || original_m_valid && original_m_word != mutant_m_word);
endmodule
