{%- let ring = plan.is_ring() %}
{%- let column_bits = machine.column_bits() %}
{%- let state_out_bits = machine.state_bits(plan.positions.end) %}
{%- if ring %}
// Encoder stage for codeword positions {{ plan.positions.start }} to {{ plan.positions.end - 1 }}. It is a ring of {{ plan.cycles }} clocks that a frame goes
// round once for each position; the frames in flight take turns.
{%- else %}
// Encoder stage for codeword position {{ plan.positions.start }}.
{%- endif %}
//
// The residual is what is left of the index. Its top bits give a guess at the symbol that is right
// or one too high, and the guess's threshold is subtracted. If the result is negative, the symbol
// is the one below, and the next symbol must be the last that its state allows. So the next step
// does not guess; its one addition also undoes the excess.
module {{ w.name }}_enc_stage_{{ number }} (
    input  wire clk,
    input  wire en,
{%- if ring %}
    input  wire starting,  // high a clock before a frame comes in
{%- endif %}
    input  wire {{ self::range(plan.input_bits) }} residual_in,  // at clock 0, in two's complement
    input  wire {{ self::range(state_bits) }} guessed_state_in,  // at clock 0: the state if the residual is not negative
    input  wire {{ self::range(state_bits) }} state_in,  // at clock 1: the true state
    output wire {{ self::range(plan.output_bits) }} residual_out,  // at clock {{ plan.latency() }}
    output wire {{ self::range(state_out_bits) }} guessed_state_out,  // at clock {{ plan.latency() }}
    output wire {{ self::range(state_out_bits) }} state_out,  // at clock {{ plan.latency() + 1 }}
    output wire {{ self::range(plan.positions.len() * column_bits) }} symbols  // at clock {{ plan.latency() + 1 }}
);
{%- if ring %}
{{ w.delay("loading", "starting", 1, 1) }}
{{ w.delay("loaded", "loading", 1, 1) }}
    wire {{ self::range(plan.input_bits) }} residual_again;
    wire {{ self::range(step_bits) }} step_again;
    wire {{ self::range(plan.input_bits) }} residual = loading ? residual_in : residual_again;
    wire {{ self::range(step_bits) }} step = loading ? {{ self::decimal(step_bits, 0) }} : step_again;
    wire {{ self::range(state_bits) }} guessed_state_again, state_again;
    wire {{ self::range(state_bits) }} guessed_state = loading ? guessed_state_in : guessed_state_again;
{{ w.delay("state", "loaded ? state_in : state_again", state_bits, plan.guess_time() - 1) }}
{%- else %}
    wire {{ self::range(plan.input_bits) }} residual = residual_in;
    wire {{ self::range(state_bits) }} guessed_state = guessed_state_in;
{{ w.delay("state", "state_in", state_bits, plan.guess_time() - 1) }}
{%- endif %}

{{ guess }}

    // The code selects the constant to add.
{{ self.code_table() }}
{%- if ring %}
{{ w.delay("step_coded", "step", step_bits, plan.guess_time() + 1) }}
{%- endif %}

    // Tk(n) is count table k for n symbols to come.
{{ self.addition() }}
    wire too_high = sum[{{ plan.sum_bits - 1 }}];

    // The next state follows the guess at first, so that the next comparison need not wait.
{{ w.delay("rank_adding", "rank", rank_bits, plan.cycles - 1 - plan.guess_time()) }}
{{ w.delay("state_adding", "state", state_bits, plan.cycles - 1 - plan.guess_time()) }}
{{ self.guessed_next_table() }}

    // The sum's sign settles the state and the symbol.
{{ w.delay("rank_added", "rank_adding", rank_bits, 1) }}
{{ w.delay("state_added", "state_adding", state_bits, 1) }}
    wire {{ self::range(rank_bits) }} true_rank;  // one less if too high; in gates, to spare a carry chain
    assign true_rank[0] = rank_added[0] ^ too_high;
{%- for bit in 1..rank_bits %}
    assign true_rank[{{ bit }}] = rank_added[{{ bit }}] ^ (too_high && {{ self::slice("rank_added", 0, bit) }} == {{ self::decimal(bit, 0) }});
{%- endfor %}
{{ self.next_table() }}
{{ self.symbol_table() }}

    assign residual_out = {{ self::slice("sum", 0, plan.output_bits) }};
    assign guessed_state_out = {{ self::slice("guessed_next", 0, state_out_bits) }};
    assign state_out = {{ self::slice("next", 0, state_out_bits) }};
{%- if ring %}
    assign guessed_state_again = guessed_next;
    assign state_again = next;
    assign residual_again = {{ self.sum_as_residual() }};
{{ w.delay("step_done", format!("step_coded + {}", self::decimal(self.step_bits, 1)), step_bits, plan.cycles - 1 - plan.guess_time()) }}
    assign step_again = step_done;

    // A frame's symbols come {{ plan.cycles }} clocks apart, so taps at that distance hold them all at once.
{%- let last = plan.positions.len() - 1 %}
    wire {{ self::range(column_bits) }} tap_{{ last }} = symbol;
{%- for tap in (0..last).rev() %}
{{ w.delay(format!("tap_{}", tap), format!("tap_{}", tap + 1), column_bits, plan.cycles) }}
{%- endfor %}
{%- for tap in 0..=last %}
    assign {{ self::slice("symbols", tap * column_bits, column_bits) }} = tap_{{ tap }};
{%- endfor %}
{%- else %}
    assign symbols = symbol;
{%- endif %}
endmodule
