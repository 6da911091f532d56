{%- let states = self::range(machine.state_bits()) %}
{%- let symbols = self::range(machine.column_bits()) %}
// The code's automaton: what a symbol means in each state. A state is named after the shortest word
// that leads to it. Each remark is the symbol's threshold, which is what it adds to the index.
module {{ w.name }}_automaton (
    input  wire {{ states }} state,
    input  wire {{ symbols }} symbol,
    output wire forbidden,  // the state does not allow the symbol
    output wire {{ states }} next,
    output wire {{ self::range(code_bits) }} code  // selects the threshold
);
{{ machine.declarations() }}
{% if !machine.has_many_states() %}
    // One case within another keeps synthesis from making a ROM, which would move registers.
{%- endif %}
    function [{{ machine.state_bits() + code_bits }}:0] row(input {{ states }} of_state, input {{ symbols }} of_symbol);
{%- if machine.has_many_states() %}
        (* rom_style = "logic" *)
        case ({of_state, of_symbol})
{%- for (state, rows) in rows %}
{%- for (symbol, value, remark) in rows %}
            { {{- state }}, {{ symbol -}} }: row = {{ value }};  // {{ remark }}
{%- endfor %}
{%- endfor %}
{%- else %}
        case (of_state)
{%- for (state, rows) in rows %}
            {{ state }}: case (of_symbol)
{%- for (symbol, value, remark) in rows %}
                {% if loop.last %}default{% else %}{{ symbol }}{% endif %}: row = {{ value }};  // {{ remark }}
{%- endfor %}
            endcase
{%- endfor %}
{%- endif %}
            default: row = {{ machine.state_bits() + code_bits + 1 }}'d0;
        endcase
    endfunction
    assign {forbidden, next, code} = row(state, symbol);
endmodule
