    // Written as gates, each comparison folds with its constant.
    function reaches(input {{ self::range(bits) }} value, input {{ self::range(bits) }} threshold);
        integer place;
        begin
            reaches = 1'b1;
            for (place = 0; place < {{ bits }}; place = place + 1)
                reaches = threshold[place] ? value[place] & reaches : value[place] | reaches;
        end
    endfunction
    assign reaching[0] = 1'b1;
{%- for formula in formulas.iter().skip(1) %}
    assign reaching[{{ loop.index }}] = reaches(window, {{ formula }});
{%- endfor %}
