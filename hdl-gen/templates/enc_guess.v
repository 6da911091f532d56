    // The guess is a rank among the state's choices: the last whose limit the top bits exceed.
{{ self.estimate() }}
{{ self.limits() }}
{%- if self.compares_in_gates() %}
    function exceeds(input {{ self::range(estimate_bits) }} value, input {{ self::range(estimate_bits) }} limit);
        integer place;
        begin
            exceeds = 1'b0;
            for (place = 0; place < {{ estimate_bits }}; place = place + 1)
                exceeds = value[place] & ~limit[place] | (value[place] | ~limit[place]) & exceeds;
        end
    endfunction
{%- endif %}
    reg [{{ plan.ranks - 1 }}:1] reached;
    always @(posedge clk) if (en) begin
{%- for rank in 1..plan.ranks %}
        reached[{{ rank }}] <= {{ self.reaches(rank) }};
{%- endfor %}
    end
{%- if plan.registered_guess %}
    reg {{ self::range(rank_bits) }} guess;
    always @(posedge clk) if (en) begin
{%- for bit in self.guess_bits() %}
        guess[{{ loop.index0 }}] <= {{ bit }};
{%- endfor %}
    end
{%- else %}
    wire {{ self::range(rank_bits) }} guess;
{%- for bit in self.guess_bits() %}
    assign guess[{{ loop.index0 }}] = {{ bit }};
{%- endfor %}
{%- endif %}
{{ w.delay("correcting", self::slice("residual", plan.input_bits - 1, 1), 1, plan.guess_time()) }}
    wire {{ self::range(rank_bits) }} rank = correcting ? {{ self::decimal(rank_bits, plan.ranks - 1) }} : guess;
