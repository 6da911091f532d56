    localparam FULL = {{ bits }};
    localparam N    = {{ machine.length() - 1 }} - POSITION;
{% for table in tables %}
{%- let function = table.name.to_lowercase() %}
{{ crate::verilog::comment(format!("{}(n) = {}", table.name, table.recurrence), "    ") }}
    function [FULL-1:0] {{ function }}(input integer n);
        case (n)
{%- for value in table.rows %}
            {{ loop.index0 }}: {{ function }} = {{ value }};
{%- endfor %}
            default: {{ function }} = {{ bits }}'d0;
        endcase
    endfunction
    localparam [FULL-1:0] {{ table.name }} = NEGATED != 0 ? -{{ function }}(N) : {{ function }}(N);
{%- if !table.is_used %}
    wire unused_{{ function }} = &{{ table.name }};
{%- endif %}
{% endfor %}
    // Near the start, a key may stand for a threshold that no later position needs.
{%- for key in 0..meanings.len() %}
{{ self.threshold(key) }}
{%- endfor %}

{{ self.side_by_side() }}
