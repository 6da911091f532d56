{% if form == Form::Gates %}    wire {{ self::range(width) }} {{ name }}_of [0:{{ (1usize << self.key_bits()) - 1 }}];
{%- for row in rows %}
{{ self.statement(row) }}
{%- endfor %}
{%- if !spare_rows.is_empty() %}
{{ crate::verilog::layout::listed("assign", spare_rows) }}  // these never occur
{%- endif %}
    wire {{ self::range(width) }} {{ name }} = {{ name }}_of[{{ self.selector() }}];
{%- else if form == Form::Select %}    reg  {{ self::range(width) }} {{ name }};
    always @* case ({{ self.selector() }})
{%- for row in rows %}
{{ self.statement(row) }}
{%- endfor %}
{{ self.last_statement() }}
    endcase
{%- else if form == Form::Combinational %}    function {{ self::range(width) }} {{ name }}_of(input {{ self::range(self.selector().width) }} row);
        {{ crate::verilog::attribute::IN_LOGIC }}
        case ({{ self.choosers()[0] }})
{%- for page in pages %}
{{ self.page_statement(page) }}
{%- endfor %}
{%- for row in rows %}
{{ self.statement(row) }}
{%- endfor %}
{{ self.last_statement() }}
        endcase
    endfunction
    wire {{ self::range(width) }} {{ name }} = {{ name }}_of({{ self.selector() }});
{%- else %}    reg  {{ self::range(width) }} {{ name }};
    always @(posedge clk) if ({{ enable }})
{%- if form == Form::Registered %}
        {{ crate::verilog::attribute::IN_LOGIC }}
{%- endif %}
        case ({{ self.choosers()[0] }})
{%- for page in pages %}
{{ self.page_statement(page) }}
{%- endfor %}
{%- for row in rows %}
{{ self.statement(row) }}
{%- endfor %}
{{ self.last_statement() }}
        endcase
{%- endif %}
