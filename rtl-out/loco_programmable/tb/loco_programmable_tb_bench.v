`default_nettype none

// Each top-level module of the core with its own driver. Prints PASS or FAIL, and ends the run.
module loco_programmable_tb_bench (
    input wire clk
);
    wire [1:0] done, failed;

    wire encoder_in_reset, encoder_s_valid, encoder_m_valid, encoder_s_ready, encoder_m_ready;
    wire [97:0] encoder_s_word;
    wire [98:0] encoder_m_word;
    wire [70:0] encoder_requests;
    wire [40:0] encoder_answers;
    wire [31:0] encoder_segment;
    wire encoder_may_end, encoder_driver_failed, encoder_host_failed;
    assign failed[0] = encoder_driver_failed || encoder_host_failed;
    loco_programmable_tb_host #(.UNIT("encoder"), .LATENCY(171), .PATIENCE(21004)) encoder_host (
        .clk(clk), .in_reset(encoder_in_reset), .segment(encoder_segment), .is_done(encoder_may_end), .failed(encoder_host_failed),
        .takes(encoder_s_valid && encoder_s_ready), .delivers(encoder_m_valid && encoder_m_ready),
        .s_axil_awaddr(encoder_requests[11:0]),
        .s_axil_awprot(encoder_requests[14:12]),
        .s_axil_awvalid(encoder_requests[15]),
        .s_axil_awready(encoder_answers[0]),
        .s_axil_wdata(encoder_requests[47:16]),
        .s_axil_wstrb(encoder_requests[51:48]),
        .s_axil_wvalid(encoder_requests[52]),
        .s_axil_wready(encoder_answers[1]),
        .s_axil_bresp(encoder_answers[3:2]),
        .s_axil_bvalid(encoder_answers[4]),
        .s_axil_bready(encoder_requests[53]),
        .s_axil_araddr(encoder_requests[65:54]),
        .s_axil_arprot(encoder_requests[68:66]),
        .s_axil_arvalid(encoder_requests[69]),
        .s_axil_arready(encoder_answers[5]),
        .s_axil_rdata(encoder_answers[37:6]),
        .s_axil_rresp(encoder_answers[39:38]),
        .s_axil_rvalid(encoder_answers[40]),
        .s_axil_rready(encoder_requests[70])
    );
    loco_programmable_encoder encoder (
        .clk(clk),
        .rst(encoder_in_reset),
        .s_axis_tdata(encoder_s_word[95:0]),
        .s_axis_tlast(encoder_s_word[96]),
        .s_axis_tid(encoder_s_word[97]),
        .s_axis_tvalid(encoder_s_valid),
        .s_axis_tready(encoder_s_ready),
        .m_axis_tdata(encoder_m_word[95:0]),
        .m_axis_tlast(encoder_m_word[96]),
        .m_axis_tid(encoder_m_word[97]),
        .m_axis_tuser(encoder_m_word[98]),
        .m_axis_tvalid(encoder_m_valid),
        .m_axis_tready(encoder_m_ready),
        .s_axil_awaddr(encoder_requests[11:0]),
        .s_axil_awprot(encoder_requests[14:12]),
        .s_axil_awvalid(encoder_requests[15]),
        .s_axil_awready(encoder_answers[0]),
        .s_axil_wdata(encoder_requests[47:16]),
        .s_axil_wstrb(encoder_requests[51:48]),
        .s_axil_wvalid(encoder_requests[52]),
        .s_axil_wready(encoder_answers[1]),
        .s_axil_bresp(encoder_answers[3:2]),
        .s_axil_bvalid(encoder_answers[4]),
        .s_axil_bready(encoder_requests[53]),
        .s_axil_araddr(encoder_requests[65:54]),
        .s_axil_arprot(encoder_requests[68:66]),
        .s_axil_arvalid(encoder_requests[69]),
        .s_axil_arready(encoder_answers[5]),
        .s_axil_rdata(encoder_answers[37:6]),
        .s_axil_rresp(encoder_answers[39:38]),
        .s_axil_rvalid(encoder_answers[40]),
        .s_axil_rready(encoder_requests[70])
    );
    loco_programmable_tb_driver #(
        .UNIT("encoder"), .IN_BITS(98), .OUT_BITS(99), .FREE_BITS(96),
        .ASYNC(0), .PERIOD(32), .LATENCY(171), .PATIENCE(251)
    ) encoder_driver (
        .clk(clk), .in_reset(encoder_in_reset), .done(done[0]), .failed(encoder_driver_failed),
        .segment_number(encoder_segment), .may_end(encoder_may_end),
        .s_word(encoder_s_word), .s_valid(encoder_s_valid), .s_ready(encoder_s_ready),
        .m_word(encoder_m_word), .m_valid(encoder_m_valid), .m_ready(encoder_m_ready)
    );

    wire decoder_in_reset, decoder_s_valid, decoder_m_valid, decoder_s_ready, decoder_m_ready;
    wire [97:0] decoder_s_word;
    wire [100:0] decoder_m_word;
    wire [70:0] decoder_requests;
    wire [40:0] decoder_answers;
    wire [31:0] decoder_segment;
    wire decoder_may_end, decoder_driver_failed, decoder_host_failed;
    assign failed[1] = decoder_driver_failed || decoder_host_failed;
    loco_programmable_tb_host #(.UNIT("decoder"), .LATENCY(104), .PATIENCE(21004)) decoder_host (
        .clk(clk), .in_reset(decoder_in_reset), .segment(decoder_segment), .is_done(decoder_may_end), .failed(decoder_host_failed),
        .takes(decoder_s_valid && decoder_s_ready), .delivers(decoder_m_valid && decoder_m_ready),
        .s_axil_awaddr(decoder_requests[11:0]),
        .s_axil_awprot(decoder_requests[14:12]),
        .s_axil_awvalid(decoder_requests[15]),
        .s_axil_awready(decoder_answers[0]),
        .s_axil_wdata(decoder_requests[47:16]),
        .s_axil_wstrb(decoder_requests[51:48]),
        .s_axil_wvalid(decoder_requests[52]),
        .s_axil_wready(decoder_answers[1]),
        .s_axil_bresp(decoder_answers[3:2]),
        .s_axil_bvalid(decoder_answers[4]),
        .s_axil_bready(decoder_requests[53]),
        .s_axil_araddr(decoder_requests[65:54]),
        .s_axil_arprot(decoder_requests[68:66]),
        .s_axil_arvalid(decoder_requests[69]),
        .s_axil_arready(decoder_answers[5]),
        .s_axil_rdata(decoder_answers[37:6]),
        .s_axil_rresp(decoder_answers[39:38]),
        .s_axil_rvalid(decoder_answers[40]),
        .s_axil_rready(decoder_requests[70])
    );
    loco_programmable_decoder decoder (
        .clk(clk),
        .rst(decoder_in_reset),
        .s_axis_tdata(decoder_s_word[95:0]),
        .s_axis_tlast(decoder_s_word[96]),
        .s_axis_tid(decoder_s_word[97]),
        .s_axis_tvalid(decoder_s_valid),
        .s_axis_tready(decoder_s_ready),
        .m_axis_tdata(decoder_m_word[95:0]),
        .m_axis_tlast(decoder_m_word[96]),
        .m_axis_tid(decoder_m_word[97]),
        .m_axis_tuser(decoder_m_word[100:98]),
        .m_axis_tvalid(decoder_m_valid),
        .m_axis_tready(decoder_m_ready),
        .s_axil_awaddr(decoder_requests[11:0]),
        .s_axil_awprot(decoder_requests[14:12]),
        .s_axil_awvalid(decoder_requests[15]),
        .s_axil_awready(decoder_answers[0]),
        .s_axil_wdata(decoder_requests[47:16]),
        .s_axil_wstrb(decoder_requests[51:48]),
        .s_axil_wvalid(decoder_requests[52]),
        .s_axil_wready(decoder_answers[1]),
        .s_axil_bresp(decoder_answers[3:2]),
        .s_axil_bvalid(decoder_answers[4]),
        .s_axil_bready(decoder_requests[53]),
        .s_axil_araddr(decoder_requests[65:54]),
        .s_axil_arprot(decoder_requests[68:66]),
        .s_axil_arvalid(decoder_requests[69]),
        .s_axil_arready(decoder_answers[5]),
        .s_axil_rdata(decoder_answers[37:6]),
        .s_axil_rresp(decoder_answers[39:38]),
        .s_axil_rvalid(decoder_answers[40]),
        .s_axil_rready(decoder_requests[70])
    );
    loco_programmable_tb_driver #(
        .UNIT("decoder"), .IN_BITS(98), .OUT_BITS(101), .FREE_BITS(96),
        .ASYNC(0), .PERIOD(32), .LATENCY(104), .PATIENCE(251)
    ) decoder_driver (
        .clk(clk), .in_reset(decoder_in_reset), .done(done[1]), .failed(decoder_driver_failed),
        .segment_number(decoder_segment), .may_end(decoder_may_end),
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
