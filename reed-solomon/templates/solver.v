{%- let b = c.symbol_bits() -%}
{%- let k = c.code.parity_symbols() -%}
{%- let steps = self::bits_for(c.code.parity_symbols() + 2).max(c.count_bits() + 1) -%}
{%- let turns = self::bits_for(c.turns() + 1) -%}
// Finds the error locator and evaluator from the syndromes, in {{ k }} iterations of {{ c.turns() + 1 }} clocks.
//
// This is the RiBM of Sarwate and Shanbhag, "High-Speed Architectures for Reed-Solomon Decoders",
// folded: both polynomials turn once through a few cells in each iteration.
module {{ around.name }}_rs_solver (
    input  wire clk,
    input  wire {{ around.reset }},
    input  wire [{{ k * b - 1 }}:0] syndromes,
    input  wire s_valid,
    output reg  s_ready,
    output wire [{{ (c.degree() + 1) * b - 1 }}:0] locator,
    output wire [{{ c.degree() * b - 1 }}:0] evaluator,  // the terms of locator * syndromes from x^{{ k }} up
    output wire [{{ c.count_bits() - 1 }}:0] errors,  // the roots that the locator should have
    output wire too_many,
    output reg  m_valid,
    input  wire m_ready
);
{% include "field.v" %}

    localparam T     = {{ c.degree() }};  // the locator's highest power
    localparam CELLS = {{ c.cells }};
    localparam TURNS = {{ c.turns() }};
    localparam BITS  = CELLS * TURNS * B;

    reg [BITS-1:0] delta, theta;
    reg [B-1:0] gamma, discrepancy;
    reg [{{ steps - 1 }}:0] iteration, degree;
    reg [{{ turns - 1 }}:0] turn;
    reg deciding, turning, last_turn, grows, is_first;

    assign locator   = delta[T*B +: (T+1)*B];
    assign evaluator = delta[T*B-1:0];
    assign errors    = degree[{{ c.count_bits() - 1 }}:0];
    assign too_many  = degree > {{ steps }}'d{{ c.code.strength() }};

    // The syndromes, and a 1 at x^({{ k }}+T).
    wire [BITS-1:0] start = { {{- (c.cells * c.turns() - k - c.degree()) * b }}'d1, {{ c.degree() * b }}'d0, syndromes};

    // delta one place down. In the last turn, what lies above has come round already.
    wire [CELLS*B-1:0] above;
{%- if c.turns() > 1 %}
    assign above[(CELLS-1)*B +: B] = last_turn ? {{ b }}'d0 : delta[CELLS*B +: B];
{%- else %}
    assign above[(CELLS-1)*B +: B] = {{ b }}'d0;
{%- endif %}
{%- if c.cells > 1 %}
    assign above[(CELLS-1)*B-1:0] = delta[CELLS*B-1:B];
{%- endif %}

    // Both polynomials start alike, so theta needs no loading.
    wire [CELLS*B-1:0] earlier = is_first ? delta[CELLS*B-1:0] : theta[CELLS*B-1:0];

    integer place;
    always @(posedge clk) begin
        if (s_ready) begin
            delta     <= start;
            gamma     <= {{ b }}'d1;
            iteration <= {{ steps }}'d0;
            degree    <= {{ steps }}'d0;
        end else if (turning) begin
            delta <= delta >> CELLS * B;
            theta <= theta >> CELLS * B;
            for (place = 0; place < CELLS; place = place + 1)
                delta[BITS - (CELLS-place)*B +: B] <=
                    times(gamma, above[place*B +: B]) ^ times(discrepancy, earlier[place*B +: B]);
            theta[BITS-1 -: CELLS*B] <= grows ? above : earlier;
            if (last_turn && grows) begin
                gamma  <= discrepancy;
                degree <= iteration - degree;
            end
        end else if (deciding) begin
            discrepancy <= delta[B-1:0];
            grows       <= |delta[B-1:0] && degree <= iteration >> 1;
            is_first    <= ~|iteration;
            iteration   <= iteration + {{ steps }}'d1;
        end
        turn      <= turning ? turn + {{ turns }}'d1 : {{ turns }}'d1;
        last_turn <= {% if c.turns() > 1 %}turning && turn == {{ turns }}'d{{ c.turns() - 1 }}{% else %}turn[0]{% endif %};
    end

    wire ends_iteration = turning && last_turn;
    wire ends_all       = ends_iteration && iteration == {{ steps }}'d{{ k }};
    always @({{ around.events }})
        if ({{ around.in_reset }}) begin
            s_ready  <= 1'b1;
            deciding <= 1'b0;
            turning  <= 1'b0;
            m_valid  <= 1'b0;
        end else begin
            s_ready  <= s_ready ? !s_valid : m_valid && m_ready;
            deciding <= s_ready ? s_valid : ends_iteration && !ends_all;
            turning  <= deciding || turning && !last_turn;
            m_valid  <= m_valid ? !m_ready : ends_all;
        end
endmodule
