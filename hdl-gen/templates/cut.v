{%- for (name, width) in self.registers() %}
    reg {{ self::range(width) }} {{ name }};
{%- endfor %}
{%- if mode_bits == 0 %}
    always @(posedge clk) if (en) begin
{%- for (name, _, value) in self.cut(0) %}
        {{ name }} <= {{ value }};
{%- endfor %}
    end
{%- else %}
    always @(posedge clk) if (en)
        case (mode_in)
{%- for mode in (0..machine.modes()).rev() %}
            {% if mode == 0 %}default{% else %}{{ self::decimal(mode_bits, mode) }}{% endif %}: begin  // {{ machine.codec.modes()[mode].name() }}
{%- for (name, _, value) in self.cut(mode) %}
                {{ name }} <= {{ value }};
{%- endfor %}
            end
{%- endfor %}
        endcase
{%- endif %}
