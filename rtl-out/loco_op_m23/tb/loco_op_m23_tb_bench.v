`default_nettype none

// Each top-level module of the core with its own driver. Prints PASS or FAIL, and ends the run.
module loco_op_m23_tb_bench (
    input wire clk
);
    wire [1:0] done, failed;

    wire encoder_in_reset, encoder_s_valid, encoder_m_valid, encoder_s_ready, encoder_m_ready;
    wire [72:0] encoder_s_word;
    wire [80:0] encoder_m_word;
    loco_op_m23_encoder encoder (
        .clk(clk),
        .rst(encoder_in_reset),
        .s_axis_tdata(encoder_s_word[71:0]),
        .s_axis_tlast(encoder_s_word[72]),
        .s_axis_tvalid(encoder_s_valid),
        .s_axis_tready(encoder_s_ready),
        .m_axis_tdata(encoder_m_word[79:0]),
        .m_axis_tlast(encoder_m_word[80]),
        .m_axis_tvalid(encoder_m_valid),
        .m_axis_tready(encoder_m_ready)
    );
    loco_op_m23_tb_driver #(
        .UNIT("encoder"), .IN_BITS(73), .OUT_BITS(81), .FREE_BITS(80),
        .ASYNC(0), .WAKING(3), .PERIOD(1), .LATENCY(107), .PATIENCE(125)
    ) encoder_driver (
        .clk(clk), .in_reset(encoder_in_reset), .done(done[0]), .failed(failed[0]),
        .s_word(encoder_s_word), .s_valid(encoder_s_valid), .s_ready(encoder_s_ready),
        .m_word(encoder_m_word), .m_valid(encoder_m_valid), .m_ready(encoder_m_ready)
    );

    wire decoder_in_reset, decoder_s_valid, decoder_m_valid, decoder_s_ready, decoder_m_ready;
    wire [80:0] decoder_s_word;
    wire [75:0] decoder_m_word;
    loco_op_m23_decoder decoder (
        .clk(clk),
        .rst(decoder_in_reset),
        .s_axis_tdata(decoder_s_word[79:0]),
        .s_axis_tlast(decoder_s_word[80]),
        .s_axis_tvalid(decoder_s_valid),
        .s_axis_tready(decoder_s_ready),
        .m_axis_tdata(decoder_m_word[71:0]),
        .m_axis_tlast(decoder_m_word[72]),
        .m_axis_tuser(decoder_m_word[75:73]),
        .m_axis_tvalid(decoder_m_valid),
        .m_axis_tready(decoder_m_ready)
    );
    loco_op_m23_tb_driver #(
        .UNIT("decoder"), .IN_BITS(81), .OUT_BITS(76), .FREE_BITS(72),
        .ASYNC(0), .WAKING(3), .PERIOD(1), .LATENCY(14), .PATIENCE(125)
    ) decoder_driver (
        .clk(clk), .in_reset(decoder_in_reset), .done(done[1]), .failed(failed[1]),
        .s_word(decoder_s_word), .s_valid(decoder_s_valid), .s_ready(decoder_s_ready),
        .m_word(decoder_m_word), .m_valid(decoder_m_valid), .m_ready(decoder_m_ready)
    );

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

`default_nettype wire
