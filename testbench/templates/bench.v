// Each top-level module of the core with its own driver. Prints PASS or FAIL, and ends the run.
module {{ name }}_tb_bench (
    input wire clk
);
    wire [{{ units.len() - 1 }}:0] done, failed;
{% for driven in units %}
{%- let unit = driven.unit %}
{%- let role = unit.role %}
    wire {{ role }}_in_reset, {{ role }}_s_valid, {{ role }}_m_valid{% if !unit.input.never_stalls %}, {{ role }}_s_ready, {{ role }}_m_ready{% endif %};
    wire [{{ unit.input.bits() - 1 }}:0] {{ role }}_s_word;
    wire [{{ unit.output.bits() - 1 }}:0] {{ role }}_m_word;
{%- if unit.has_registers %}
{%- let (requests, answers) = self::register_bits() %}
    wire [{{ requests - 1 }}:0] {{ role }}_requests;
    wire [{{ answers - 1 }}:0] {{ role }}_answers;
    wire [31:0] {{ role }}_segment;
    wire {{ role }}_may_end, {{ role }}_driver_failed, {{ role }}_host_failed;
{%- if self.has_monitor() %}
    wire {{ role }}_irq{% if !unit.has_monitor %} = 1'b0{% endif %};
{%- endif %}
    assign failed[{{ loop.index0 }}] = {{ role }}_driver_failed || {{ role }}_host_failed;
    {{ name }}_tb_host #(.UNIT("{{ role }}"), .LATENCY({{ driven.latency.unwrap_or(0) }}), .PATIENCE({{ 4 * driven.patience + 20000 }})) {{ role }}_host (
        .clk(clk), .in_reset({{ role }}_in_reset), .segment({{ role }}_segment), .is_done({{ role }}_may_end), .failed({{ role }}_host_failed),
        .takes({{ role }}_s_valid && {{ role }}_s_ready), .delivers({{ role }}_m_valid && {{ role }}_m_ready),{% if self.has_monitor() %} .irq({{ role }}_irq),{% endif %}
        {{ self::register_connections(&format!("{role}_")) }}
    );
{%- endif %}
    {{ unit.module }} {{ role }} (
        .clk(clk),
        .{{ reset }}({{ self.reset_level(unit) }}),
        {{ self.connections(unit) }}
    );
    {{ name }}_tb_driver #(
        .UNIT("{{ role }}"), .IN_BITS({{ unit.input.bits() }}), .OUT_BITS({{ unit.output.bits() }}), .FREE_BITS({{ unit.output.data }}),
        .ASYNC({{ self.is_asynchronous() }}), {% if self.wakes_on_time(driven) %}.WAKING(3), {% endif %}.PERIOD({{ period }}), .LATENCY({{ driven.latency.unwrap_or(0) }}), .PATIENCE({{ driven.patience }})
    ) {{ role }}_driver (
        .clk(clk), .in_reset({{ role }}_in_reset), .done(done[{{ loop.index0 }}]),
{%- if unit.has_registers %} .failed({{ role }}_driver_failed),
        .segment_number({{ role }}_segment), .may_end({{ role }}_may_end),
{%- else %} .failed(failed[{{ loop.index0 }}]),
{%- endif %}
        .s_word({{ role }}_s_word), .s_valid({{ role }}_s_valid),{% if !unit.input.never_stalls %} .s_ready({{ role }}_s_ready),{% endif %}
        .m_word({{ role }}_m_word), .m_valid({{ role }}_m_valid){% if !unit.input.never_stalls %}, .m_ready({{ role }}_m_ready){% endif %}
    );
{% endfor %}
    // +waves=N records waves.vcd from clock N on.
    integer cycle, waves_from;
    initial begin
        cycle = 0;
        if ($value$plusargs("waves=%d", waves_from) == 0) waves_from = -1;
    end

    always @(posedge clk) begin
        if (cycle == waves_from) begin
            $dumpfile("waves.vcd");
            $dumpvars;
        end
        cycle <= cycle + 1;
        if (|failed) begin
            $display("FAIL");
            // Unlike $finish, this gives a failing exit status in Verilator and in vvp -N.
            $stop;
            $finish;
        end else if (&done) begin
            $display("PASS");
            $finish;
        end
    end
endmodule
