{%- let window = machine.window() %}
{%- let state_bits = self.state_bits() %}
{%- if positions.len() > 1 %}
// What the symbols at codeword positions {{ positions.start }} to {{ positions.end - 1 }} add to the index, one in each clock.
{%- else %}
// What the symbol at codeword position {{ positions.start }} adds to the index.
{%- endif %}
// The state comes from the columns just before, so no term waits for another.
module {{ w.name }}_dec_term_{{ number }} (
    input  wire clk,
    input  wire en,
{%- if self.is_folded() %}
    input  wire loading,  // high at clock 0
    input  wire {{ self::range(step_bits) }} step,  // counts up from 0 at clock {{ window + 1 }}
{%- endif %}
{%- if machine.modes() > 1 %}
    input  wire {{ self::range(machine.mode_bits()) }} mode,  // at clock 0
{%- endif %}
    input  wire {{ self::range(window * column_bits) }} window,  // at clock 0: the columns before
    input  wire {{ self::range(self.symbol_bits()) }} symbols,  // at clock 0
    output wire {{ self::range(self.bits()) }} term,  // from clock {{ window + 2 }}; each further chunk of {{ chunk_bits }} bits a clock later
    output wire broken  // from clock {{ window + 2 }}: the state forbids the symbol
);
    wire {{ self::range(state_bits) }} first_state;
    {{ state_finder }} state_finder
        (.clk(clk), .en(en), {% if machine.modes() > 1 %}.mode(mode), {% endif %}.window(window), .result(first_state));
{%- if self.is_folded() %}

    reg {{ self::range(self.symbol_bits()) }} queue;
    always @(posedge clk) if (en) queue <= loading ? symbols : {{ self.shifted_queue() }};
{{ w.delay("symbol", self::slice("queue", 0, column_bits), column_bits, window - 1) }}
{{ w.delay("first", "loading", 1, window) }}
    wire {{ self::range(state_bits) }} state;
{{ self.next_table() }}
    assign state = first ? first_state : next;
{%- else %}
    wire {{ self::range(state_bits) }} state = first_state;
{{ w.delay("symbol", "symbols", column_bits, window) }}
{%- endif %}

{{ self.forbidden_table() }}
{%- if positions.len() < w.period %}
{{ w.delay("flag", format!("forbidden && step < {}", self::decimal(self.step_bits, self.positions.len())), 1, 1) }}
{%- else %}
{{ w.delay("flag", "forbidden", 1, 1) }}
{%- endif %}
    assign broken = flag;

    // The code selects the threshold. Tk(n) is count table k for n symbols to come.
{{ self.code_table() }}
{{ self.constant_tables() }}
    assign term = threshold;
endmodule
