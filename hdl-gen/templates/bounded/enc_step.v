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
    // A tree of ORs, whose root is the lowest word.
    function [REST-1:0] any_of(input [KEYS*REST-1:0] words);
        reg [KEYS*REST-1:0] merged;
        integer span;
        begin
            merged = words;
            for (span = REST; span < KEYS*REST; span = 2*span) merged = merged | (merged >> span);
            any_of = merged[REST-1:0];
        end
    endfunction
    assign rest = any_of(differences);
