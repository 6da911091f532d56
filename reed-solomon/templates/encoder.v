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
{% include "field.v" %}

    localparam K     = {{ c.code.parity_symbols() }};  // parity symbols
    localparam LANES = {{ c.lanes }};  // symbols in a word
    localparam BITS  = {{ words }} * LANES * B;

    // For each lane, the parity of a word with a 1 in that lane.
    localparam [LANES*K*B-1:0] PARITIES = {{ c.lane_parities() }};

    // One step of the long division by the generator. A symbol is taken four bits at a time, since
    // those have few sums, which all terms then share.
    function [BITS-1:0] divided(input [BITS-1:0] rest, input [LANES*B-1:0] leading);
        integer lane, term, low;
        begin
            divided = rest >> LANES * B;
            for (lane = 0; lane < LANES; lane = lane + 1)
                for (term = 0; term < K; term = term + 1)
                    for (low = 0; low < B; low = low + 4)
                        divided[term*B +: B] = divided[term*B +: B]
                            ^ times(PARITIES[(lane*K + term)*B +: B], leading[lane*B +: B] & ~({B{1'b1}} << 4) << low);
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
