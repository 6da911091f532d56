// The output side of a core. When the receiver stalls, room falls, and the pipeline stops two
// clocks after that. No path leads from m_ready to an output without passing a register.
module {{ w.name }}_queue #(
    parameter WIDTH = 1  // bits in a word
) (
    input  wire             clk,
    input  wire             {{ w.reset }},
    input  wire             push,
    input  wire [WIDTH-1:0] word,
    output reg              room,
    output reg  [WIDTH-1:0] m_word,
    output reg              m_valid,
    input  wire             m_ready
);
    wire blocked = m_valid && !m_ready;
{% if one_register %}
    // Words come {{ w.period }} enabled clocks apart, and each blocked clock takes one enabled clock
    // away. So the register is free again before the next word comes.
    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) begin
            room    <= 1'b0;
            m_valid <= 1'b0;
        end else begin
            room    <= !blocked;
            m_valid <= push || blocked;
        end

    always @(posedge clk) if (push) m_word <= word;
{%- else %}
    // Bit k is set while more than k words are stored. Three more can come after the fifth.
    reg  [7:0] filled;
    reg  [2:0] write_at;
    reg  [2:0] read_at;
    wire       pop = filled[0] && !blocked;

    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) begin
            filled   <= 8'd0;
            write_at <= 3'd0;
            read_at  <= 3'd0;
            room     <= 1'b0;
            m_valid  <= 1'b0;
        end else begin
            if (push != pop) filled <= push ? {filled[6:0], 1'b1} : {1'b0, filled[7:1]};
            if (push) write_at <= write_at + 3'd1;
            if (pop) read_at <= read_at + 3'd1;
            room    <= !filled[4];
            m_valid <= filled[0] || blocked;
        end

    // The addresses clash only while nothing is stored, and what is read then is not valid.
    (* no_rw_check *) reg [WIDTH-1:0] words [0:7];
    always @(posedge clk) begin
        if (push) words[write_at] <= word;
        if (!blocked) m_word <= words[read_at];
    end
{%- endif %}
endmodule
