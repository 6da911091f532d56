{% if form == Form::Combinational %}    function {{ self::range(width) }} {{ name }}_of(input {{ self::range(self.selector().width) }} key{% if let Some((signal, alias)) = source %}, input {{ self::range(signal.width) }} {{ alias }}{% endif %});
{%- if let Some((_, alias)) = source %}
        reg unused_bits;
        begin
        unused_bits = &{{ alias }};
{%- else %}
        (* rom_style = "logic" *)
{%- endif %}
        case (key)
{%- for row in rows %}
            {{ row.key }}: {{ name }}_of = {{ row.value }};{% if !row.remark.is_empty() %}  // {{ row.remark }}{% endif %}
{%- endfor %}
            default: {{ name }}_of = {{ default }};
        endcase
{%- if source.is_some() %}
        end
{%- endif %}
    endfunction
    wire {{ self::range(width) }} {{ name }} = {{ name }}_of({{ self.selector() }}{% if let Some((signal, _)) = source %}, {{ signal }}{% endif %});
{%- else %}    reg  {{ self::range(width) }} {{ name }};
    always @(posedge clk) if ({{ enable }})
{%- if form == Form::Registered %}
        (* rom_style = "logic" *)
{%- endif %}
        case ({{ self.selector() }})
{%- for row in rows %}
            {{ row.key }}: {{ name }} <= {{ row.value }};{% if !row.remark.is_empty() %}  // {{ row.remark }}{% endif %}
{%- endfor %}
            default: {{ name }} <= {{ default }};
        endcase
{%- endif %}
