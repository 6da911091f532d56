// The output side of a lane. When the receiver stalls, room falls, and the pipeline stops two
// clocks after that. No path leads from m_ready to an output without passing a register.
module {{ w.name }}_queue #(
    parameter WIDTH = 1  // bits in a word
) (
    input  wire             clk,
    input  wire             {{ w.reset }},
    input  wire             push,
    input  wire [WIDTH-1:0] word,
    output reg              room,
    output {% if words == 0 %}reg {% else %}wire{% endif %} [WIDTH-1:0] m_word,
    output reg              m_valid,
    input  wire             m_ready
);
    wire blocked = m_valid && !m_ready;
{% if words == 0 %}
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
{%- let bits = self.address_bits() %}
    // Bit k is set while more than k words are stored. Once room falls, {{ WORDS_ON_THEIR_WAY }} more can come.
    reg  [{{ words - 1 }}:0] filled;
    reg  [{{ bits - 1 }}:0] write_at;
    reg  [{{ bits - 1 }}:0] read_at;
    wire       pop = filled[0] && !blocked;

    always @({{ w.reset.events() }})
        if ({{ w.reset.active() }}) begin
            filled   <= {{ words }}'d0;
            write_at <= {{ bits }}'d0;
            read_at  <= {{ bits }}'d0;
            room     <= 1'b0;
            m_valid  <= 1'b0;
        end else begin
            if (push != pop) filled <= push ? {filled[{{ words - 2 }}:0], 1'b1} : {1'b0, filled[{{ words - 1 }}:1]};
            if (push) write_at <= write_at + {{ bits }}'d1;
            if (pop) read_at <= read_at + {{ bits }}'d1;
            room    <= !filled[{{ self.comfortable() }}];
            m_valid <= filled[0] || blocked;
        end

    // The addresses clash only while nothing is stored, and what is read then is not valid.
    {{ self.ram() }} #(.WIDTH(WIDTH), .ADDRESS_BITS({{ bits }})) ram (
        .clk(clk),
        .write(push), .write_at(write_at), .d(word),
        .read(!blocked), .read_at(read_at), .q(m_word)
    );
{%- endif %}
endmodule
