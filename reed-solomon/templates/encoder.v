{%- let words = c.parity_words() -%}
{%- let bits = self::bits_for(c.parity_words()) -%}
// Reed-Solomon encoder: takes the words of some data, and then gives those of its parity.
// The earliest symbol of a word is lowest. Zeros go before the data and after the parity.
module {{ around.name }}_rs_encoder (
    input  wire clk,
    input  wire {{ around.reset }},
    input  wire [{{ c.word_bits() - 1 }}:0] s_data,
    input  wire s_last,
    input  wire s_valid,
    output wire s_ready,
    output wire [{{ c.word_bits() - 1 }}:0] m_data,
    output wire m_last,
    output reg  m_valid,
    input  wire m_ready
);
    localparam B     = {{ c.symbol_bits() }};  // bits in a symbol
    localparam K     = {{ c.code.parity_symbols() }};  // parity symbols
    localparam LANES = {{ c.lanes }};  // symbols in a word
    localparam BITS  = {{ words }} * LANES * B;

    // For each lane, the parity of a word with a 1 in that lane.
    localparam [LANES*K*B-1:0] PARITIES = {{ c.lane_parities() }};

    // Each symbol times alpha, in the field with the polynomial {{ "{:#x}"|format(c.code.field().polynomial()) }}.
    localparam [B-1:0]    OVERFLOW = {{ c.symbol_bits() }}'h{{ "{:x}"|format(c.overflow()) }};
    localparam [BITS-1:0] TOPS     = { {{- words * c.lanes }}{1'b1, {B-1{1'b0}}}};
    function [BITS-1:0] doubled(input [BITS-1:0] symbols);
        integer power;
        begin
            doubled = (symbols & ~TOPS) << 1;
            for (power = 0; power < B; power = power + 1)
                if (OVERFLOW[power]) doubled = doubled ^ (symbols & TOPS) >> B - 1 - power;
        end
    endfunction

    // One step of the long division by the generator. A symbol is taken four bits at a time, since
    // those have few sums, which all terms then share.
    function [BITS-1:0] divided(input [BITS-1:0] rest, input [LANES*B-1:0] leading);
        integer lane, power;
        reg [BITS-1:0] parity, sum;
        begin
            divided = rest >> LANES * B;
            sum     = 0;
            for (lane = 0; lane < LANES; lane = lane + 1) begin
                parity = 0;
                parity[K*B-1:0] = PARITIES[lane*K*B +: K*B];
                for (power = 0; power < B; power = power + 1) begin
                    sum    = sum ^ (leading[lane*B + power] ? parity : 0);
                    parity = doubled(parity);
                    if (power % 4 == 3 || power == B - 1) begin
                        divided = divided ^ sum;
                        sum     = 0;
                    end
                end
            end
        end
    endfunction

    // The highest power is lowest. Sending it leaves zeros for the next codeword.
    reg [BITS-1:0] remainder;
    reg [{{ bits - 1 }}:0] sent;
    assign s_ready = !m_valid;
    assign m_data  = remainder[LANES*B-1:0];
    assign m_last  = sent == {{ bits }}'d{{ words - 1 }};

    always @({{ around.events }})
        if ({{ around.in_reset }}) begin
            remainder <= {{ words * c.word_bits() }}'d0;
            sent      <= {{ bits }}'d0;
            m_valid   <= 1'b0;
        end else if (m_valid ? m_ready : s_valid) begin
            remainder <= divided(remainder, m_valid ? {{ c.word_bits() }}'d0 : s_data ^ m_data);
            sent      <= m_valid && !m_last ? sent + {{ bits }}'d1 : {{ bits }}'d0;
            m_valid   <= m_valid ? !m_last : s_last;
        end
endmodule
