// A stage for each symbol compares the residual with every threshold, and subtracts the last
// that it reaches. There is no handshake and no bridge.
module textbook_encoder (
    input  wire clk,
    input  wire [{{ t.index_bits - 1 }}:0] in,
    output wire [{{ t.codeword_bits - 1 }}:0] out
);
    wire [{{ t.stages[0].bits - 1 }}:0] residual_0 = in;
    wire [{{ t.state_bits - 1 }}:0] state_0 = {{ t.start }};
    wire [{{ t.codeword_bits - 1 }}:0] word_0 = 0;
{% for stage in t.stages %}
{%- let this = loop.index0 %}
{%- let next = loop.index %}
    reg [{{ stage.bits - 1 }}:0] residual_{{ next }}, threshold_{{ this }};
    reg [{{ t.state_bits - 1 }}:0] state_{{ next }}, next_{{ this }};
    reg [{{ t.symbol_bits - 1 }}:0] symbol_{{ this }};
    reg [{{ t.codeword_bits - 1 }}:0] word_{{ next }};
{%- for rank in stage.by_rank() %}
    wire [{{ stage.bits - 1 }}:0] limit_{{ this }}_{{ loop.index0 }} =
{%- for edge in rank %} state_{{ this }} == {{ edge.from }} ? {{ edge.threshold }} :{% endfor %} {{ stage.never }};
{%- endfor %}
    always @* begin
        {threshold_{{ this }}, symbol_{{ this }}, next_{{ this }}} = 0;
{%- for rank in stage.by_rank() %}
        if (residual_{{ this }}[{{ stage.bits - 1 }}:0] >= limit_{{ this }}_{{ loop.index0 }}) begin
            threshold_{{ this }} = limit_{{ this }}_{{ loop.index0 }};
{%- for edge in rank %}
            if (state_{{ this }} == {{ edge.from }}) begin symbol_{{ this }} = {{ edge.symbol }}; next_{{ this }} = {{ edge.to }}; end
{%- endfor %}
        end
{%- endfor %}
    end
    always @(posedge clk) begin
        residual_{{ next }} <= residual_{{ this }}[{{ stage.bits - 1 }}:0] - threshold_{{ this }};
        state_{{ next }} <= next_{{ this }};
        word_{{ next }} <= word_{{ this }};
        word_{{ next }}[{{ this * t.symbol_bits }} +: {{ t.symbol_bits }}] <= symbol_{{ this }};
    end
{% endfor %}
    assign out = word_{{ t.stages.len() }};
endmodule
