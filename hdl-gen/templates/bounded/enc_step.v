{%- import "each.v" as loops %}
    localparam BITS = {{ bits }};  // in a window or a threshold
    localparam REST = {{ rest_bits }};  // bits that can be left of a window
    localparam KEYS = {{ keys }};  // different thresholds, over all states

    wire [KEYS-1:0] reached, taken;
    wire unused_reached = &reached;
    wire [KEYS*REST-1:0] differences;
    genvar k;
    {% call loops::each("subtract", 0, "KEYS", keys) %}
            wire [BITS:0] difference = {1'b0, window} + negated[k*(BITS+1) +: BITS+1];
            wire unused_bits = &difference;
            assign reached[k] = !difference[BITS];
            assign differences[k*REST +: REST] = taken[k] ? difference[REST-1:0] : {REST{1'b0}};
    {%- endcall %}
    function [REST-1:0] any_of(input [KEYS*REST-1:0] words);
        integer word;
        begin
            any_of = {REST{1'b0}};
            for (word = 0; word < KEYS; word = word + 1) any_of = any_of | words[word*REST +: REST];
        end
    endfunction
    assign rest = any_of(differences);
