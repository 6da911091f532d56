// A stage for each symbol adds its threshold to the index. There is no handshake, bridge or flag.
module textbook_decoder (
    input  wire clk,
    input  wire [{{ t.codeword_bits - 1 }}:0] in,
    output wire [{{ t.index_bits - 1 }}:0] out
);
    wire [{{ t.index_bits - 1 }}:0] index_0 = 0;
    wire [{{ t.state_bits - 1 }}:0] state_0 = {{ t.start }};
    wire [{{ t.codeword_bits - 1 }}:0] word_0 = in;
{% for stage in t.stages %}
{%- let this = loop.index0 %}
{%- let next = loop.index %}
    reg [{{ t.index_bits - 1 }}:0] index_{{ next }};
    reg [{{ stage.bits - 1 }}:0] threshold_{{ this }};
    reg [{{ t.state_bits - 1 }}:0] state_{{ next }}, next_{{ this }};
    reg [{{ t.codeword_bits - 1 }}:0] word_{{ next }};
    always @* begin
        (* rom_style = "logic" *)
        case ({state_{{ this }}, word_{{ this }}[{{ this * t.symbol_bits }} +: {{ t.symbol_bits }}]})
{%- for edge in stage.edges %}
            { {{- edge.from }}, {{ edge.symbol }}}: {threshold_{{ this }}, next_{{ this }}} = { {{- edge.threshold }}, {{ edge.to }}};
{%- endfor %}
            default: {threshold_{{ this }}, next_{{ this }}} = 0;
        endcase
    end
    always @(posedge clk) begin
        index_{{ next }} <= index_{{ this }} + threshold_{{ this }};
        state_{{ next }} <= next_{{ this }};
        word_{{ next }} <= word_{{ this }};
    end
{% endfor %}
    assign out = index_{{ t.stages.len() }};
endmodule
