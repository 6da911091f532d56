// The constraint on a stream of columns, within frames and across them, from a reset on.
// It searches for the forbidden patterns themselves, and shares no table with the core.
module {{ name }}_frame_rules #(
    parameter int LANES     = 1,  // runs of columns in a transfer, the earliest lowest
    parameter int LANE_BITS = 8
) (
    input wire clk,
    input wire {{ reset }},
    input wire takes,
    input wire [LANES*LANE_BITS-1:0] data,
{%- if mode_bits > 0 %}
    input wire [LANES*{{ mode_bits }}-1:0] modes,
{%- endif %}
    input wire [31:0] beat_columns  // the columns in use, or 0 if each lane is a whole frame
);
    localparam int COLUMN_BITS = {{ column_bits }};
    localparam int KEPT        = {{ kept }};  // the columns that a pattern can span

    // A hex digit for each column, the latest last.
    typedef logic [4*KEPT-1:0] columns_t;
{%- for set in sets %}

    // Whether the last `known` columns end in a pattern {{ set.purpose }}.
{%- if set.uncoded_tracks > 0 %}
    // Its digits are symbols, which leave out the uncoded lower track.
{%- endif %}
    function automatic bit breaks_{{ set.name }}(columns_t recent, int known);
        for (int length = 1; length <= known; length++)
            case (length)
{%- for (length, lines) in set.lines_by_length(*kept) %}
                {{ length }}: case ({% if set.uncoded_tracks > 0 %}recent >> 1 & {{ self.digits(&"3".repeat(*length)) }}{% else %}recent & {{ self.digits(&"f".repeat(*length)) }}{% endif %})
{%- for line in lines %}
                    {{ line }}: return 1;
{%- endfor %}
                    default: ;
                endcase
{%- endfor %}
                default: ;
            endcase
        return 0;
    endfunction
{%- endfor %}
{%- if let Some(balance) = balance %}

    function automatic int level(logic [3:0] {% if balance.toggles %}side{% else %}symbol{% endif %});
        case ({% if balance.toggles %}side{% else %}symbol{% endif %})
{%- for level in balance.levels %}
            {{ loop.index0 }}: return {{ level }};
{%- endfor %}
            default: return 0;
        endcase
    endfunction
{%- endif %}

    typedef struct packed {
        columns_t recent;
        int known;     // how many of those came since the reset
{%- if mode_bits > 0 %}
        int own;       // how many came since the mode changed
        int mode;
{%- if !switches.is_empty() %}
        int earlier;   // the mode before that
{%- endif %}
{%- endif %}
{%- if let Some(balance) = balance %}
{%- if balance.ends_at_zero %}
        int position;  // of the next column in its frame
{%- endif %}
        int sum;{% if balance.start != 0 %}       // less the {{ balance.start }} that it starts at{% endif %}
{%- if balance.toggles %}
        bit side;      // of the waveform, which each 1 turns over
{%- endif %}
{%- endif %}
    } stream_t;

    stream_t past, next;
    bit has_been_reset;
    always_ff @({{ reset.events() }})
        if ({{ reset.active() }}) {has_been_reset, past} <= {1'b1, stream_t'(0)};
        else past <= next;

    struct packed {
        bit pattern;
{%- if !switches.is_empty() %}
        bit change;
{%- endif %}
{%- if alphabet.is_some() %}
        bit symbol;
{%- endif %}
{%- if let Some(balance) = balance %}
        bit bound{% if balance.ends_at_zero %}, ending{% endif %};
{%- endif %}
    } wrong;

    int frame_columns;
    logic [3:0] column;
    always_comb begin
        {next, wrong, frame_columns, column} = {past, $bits(wrong)'(0), 32'd{{ frame_columns[0] }}, 4'd0};
        for (int lane = 0; has_been_reset && takes && lane < LANES; lane++) begin
{%- if mode_bits > 0 %}
            if (next.mode != int'(modes[lane*{{ mode_bits }} +: {{ mode_bits }}])) begin
{%- if !switches.is_empty() %}
                next.earlier = next.mode;
{%- endif %}
                next.mode = int'(modes[lane*{{ mode_bits }} +: {{ mode_bits }}]);
                next.own = 0;
            end
            case (next.mode)
{%- for columns in frame_columns %}
                {{ loop.index0 }}: frame_columns = {{ columns }};
{%- endfor %}
                default: ;
            endcase
{%- endif %}
            for (int k = 0; k < (beat_columns == 0 ? frame_columns : beat_columns); k++) begin
                column = 4'(data[lane*LANE_BITS + k*COLUMN_BITS +: COLUMN_BITS]);
                next.recent = next.recent << 4 | columns_t'(column);
                if (next.known < KEPT) next.known++;
{%- if mode_bits > 0 %}
                if (next.own < KEPT) next.own++;
{%- for (mode, set) in by_mode %}
                if (next.mode == {{ mode }}) wrong.pattern |= breaks_{{ set }}(next.recent, next.own);
{%- endfor %}
{%- for switch in switches %}
                if ({{ switch.condition() }})
                    wrong.change |= next.own < next.known && breaks_{{ switch.set }}(next.recent, next.known);
{%- endfor %}
{%- else %}
{%- for (_, set) in by_mode %}
                wrong.pattern |= breaks_{{ set }}(next.recent, next.known);
{%- endfor %}
{%- endif %}
{%- if let Some(alphabet) = alphabet %}
                wrong.symbol |= column >= {{ alphabet }};
{%- endif %}
{%- if let Some(balance) = balance %}
{%- if balance.toggles %}
                next.side ^= column[0];
                next.sum += level(4'(next.side));
{%- else %}
                next.sum += level(column{% if balance.uncoded_tracks > 0 %} >> 1{% endif %});
{%- endif %}
                wrong.bound |= next.sum > {{ balance.bound - balance.start }} || next.sum < -{{ balance.bound + balance.start }};
{%- if balance.ends_at_zero %}
                next.position = (next.position + 1) % frame_columns;
                if (next.position == 0) begin
                    wrong.ending |= next.sum != 0;
                    next.sum = 0;
                end
{%- endif %}
{%- endif %}
            end
        end
    end

    no_forbidden_pattern: assert property (@(posedge clk) !wrong.pattern)
        else $error("a forbidden pattern ends in the transfer %h", $sampled(data));
{%- if !switches.is_empty() %}

    safe_change_of_mode: assert property (@(posedge clk) !wrong.change)
        else $error("a pattern that both modes forbid ends in the transfer %h", $sampled(data));
{%- endif %}
{%- if alphabet.is_some() %}

    within_alphabet: assert property (@(posedge clk) !wrong.symbol)
        else $error("a column of the transfer %h is no symbol", $sampled(data));
{%- endif %}
{%- if let Some(balance) = balance %}

    sum_within_bound: assert property (@(posedge clk) !wrong.bound)
        else $error("the running sum passes {{ balance.bound }} in the transfer %h", $sampled(data));
{%- if balance.ends_at_zero %}

    sum_ends_at_zero: assert property (@(posedge clk) !wrong.ending)
        else $error("a frame ends out of balance in the transfer %h", $sampled(data));
{%- endif %}
{%- endif %}
endmodule
