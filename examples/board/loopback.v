`default_nettype none

// A self-checking loopback for the iCEBreaker: pattern, encoder, decoder, comparison.
// The button flips one bit of each frame while it is held. Letting it go starts a new test.
module loopback (
    input  wire clk,
    input  wire button_n,
    output wire pass_n,    // green: 128 frames or more came back, and all were right
    output wire fail_n     // red: a frame was wrong or flagged, or the frames stopped
);
    // The widths of the core that the Makefile generates.
    localparam MESSAGE_BITS = 62;
    localparam FRAME_TDATA  = 80;
    localparam FLIPPED_BIT  = 40;  // in the codeword
    localparam [63:0] SEED  = 64'h0123_4567_89ab_cdef;

    // Marsaglia's xorshift, which passes through every value but zero.
    function [63:0] next_pattern(input [63:0] pattern);
        begin
            next_pattern = pattern ^ (pattern << 13);
            next_pattern = next_pattern ^ (next_pattern >> 7);
            next_pattern = next_pattern ^ (next_pattern << 17);
        end
    endfunction

    // Configuration clears an iCE40's registers, and that starts the first reset.
    reg [8:0] age = 9'd0;
    reg [2:0] pressed = 3'd0;
    reg       running = 1'b0;
    always @(posedge clk) begin
        if (!age[8]) age <= age + 9'd1;
        pressed <= {pressed[1:0], !button_n};
        running <= age[8] && pressed[2:1] != 2'b10;
    end

    reg  [63:0]            sent, expected;
    wire [FRAME_TDATA-1:0] frame;
    wire [63:0]            received;
    wire [2:0]             flags;
    wire                   sent_ready, frame_valid, frame_ready, frame_last;
    wire                   received_valid, received_last;

    // The pattern's top bit serves as tlast, so that tlast is checked too.
    demo_encoder encoder (
        .clk           (clk),
        .rst_n         (running),
        .s_axis_tdata  (sent),
        .s_axis_tvalid (running),
        .s_axis_tready (sent_ready),
        .s_axis_tlast  (sent[63]),
        .m_axis_tdata  (frame),
        .m_axis_tvalid (frame_valid),
        .m_axis_tready (frame_ready),
        .m_axis_tlast  (frame_last)
    );

    wire [FRAME_TDATA-1:0] damage = {{FRAME_TDATA-1{1'b0}}, pressed[2]} << FLIPPED_BIT;

    demo_decoder decoder (
        .clk           (clk),
        .rst_n         (running),
        .s_axis_tdata  (frame ^ damage),
        .s_axis_tvalid (frame_valid),
        .s_axis_tready (frame_ready),
        .s_axis_tlast  (frame_last),
        .m_axis_tdata  (received),
        .m_axis_tvalid (received_valid),
        .m_axis_tready (1'b1),
        .m_axis_tlast  (received_last),
        .m_axis_tuser  (flags)
    );

    wire is_right = received == {{64-MESSAGE_BITS{1'b0}}, expected[MESSAGE_BITS-1:0]}
        && received_last == expected[63] && flags == 3'd0;

    reg [7:0] frames;
    reg [9:0] silence;  // clocks since the last frame
    reg       failed;
    always @(posedge clk)
        if (!running) begin
            {sent, expected} <= {SEED, SEED};
            {frames, silence, failed} <= 19'd0;
        end else begin
            if (sent_ready) sent <= next_pattern(sent);
            silence <= received_valid ? 10'd0 : silence + 10'd1;
            if (&silence) failed <= 1'b1;
            if (received_valid) begin
                expected <= next_pattern(expected);
                if (!frames[7]) frames <= frames + 8'd1;
                if (!is_right) failed <= 1'b1;
            end
        end

    assign pass_n = !(frames[7] && !failed);
    assign fail_n = !failed;
endmodule

`default_nettype wire
