// Keeps a word until the folded core is ready for it, so that the next can be gathered meanwhile.
module {{ w.name }}_holder #(
    parameter WIDTH = 1  // bits in a word
) (
    input  wire             clk,
    input  wire             {{ w.reset }},
    input  wire [WIDTH-1:0] s_word,
    input  wire             s_valid,
    output wire             s_ready,
    output reg  [WIDTH-1:0] m_word,
    output reg              m_valid,
    input  wire             m_ready
);
    assign s_ready = !m_valid || m_ready;

    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) m_valid <= 1'b0;
        else if (s_ready) m_valid <= s_valid;

    always @(posedge clk) if (s_ready && s_valid) m_word <= s_word;
endmodule
