`default_nettype none

// Every top-level module of the core behind four pins, for FuseSoC's lint and ice40 targets.
// Inputs come from a shift register and outputs are folded into another, so that synthesis
// can drop nothing and every port is timed. It is of no use in a design.
module loco_ot_m23_p7_harness (
    input  wire clk,
    input  wire rst,
    input  wire serial_in,
    output wire serial_out
);
    wire [2:0] chain;
    assign chain[0] = serial_in;
    assign serial_out = chain[2];

    reg  [64:0] encoder_s_word;
    reg  encoder_s_valid, encoder_m_ready;
    wire [80:0] encoder_m_word;
    wire encoder_m_valid, encoder_s_ready;
    reg  [82:0] encoder_folded;
    always @(posedge clk) begin
        {encoder_s_word, encoder_s_valid, encoder_m_ready} <= {encoder_s_word[63:0], encoder_s_valid, encoder_m_ready, chain[0]};
        encoder_folded <= {encoder_folded[81:0], encoder_s_word[64]} ^ {encoder_m_word, encoder_m_valid, encoder_s_ready};
    end
    assign chain[1] = encoder_folded[82];

    loco_ot_m23_p7_encoder encoder (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(encoder_s_word[63:0]),
        .s_axis_tlast(encoder_s_word[64]),
        .s_axis_tvalid(encoder_s_valid),
        .s_axis_tready(encoder_s_ready),
        .m_axis_tdata(encoder_m_word[79:0]),
        .m_axis_tlast(encoder_m_word[80]),
        .m_axis_tvalid(encoder_m_valid),
        .m_axis_tready(encoder_m_ready)
    );

    reg  [80:0] decoder_s_word;
    reg  decoder_s_valid, decoder_m_ready;
    wire [67:0] decoder_m_word;
    wire decoder_m_valid, decoder_s_ready;
    reg  [69:0] decoder_folded;
    always @(posedge clk) begin
        {decoder_s_word, decoder_s_valid, decoder_m_ready} <= {decoder_s_word[79:0], decoder_s_valid, decoder_m_ready, chain[1]};
        decoder_folded <= {decoder_folded[68:0], decoder_s_word[80]} ^ {decoder_m_word, decoder_m_valid, decoder_s_ready};
    end
    assign chain[2] = decoder_folded[69];

    loco_ot_m23_p7_decoder decoder (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(decoder_s_word[79:0]),
        .s_axis_tlast(decoder_s_word[80]),
        .s_axis_tvalid(decoder_s_valid),
        .s_axis_tready(decoder_s_ready),
        .m_axis_tdata(decoder_m_word[63:0]),
        .m_axis_tlast(decoder_m_word[64]),
        .m_axis_tuser(decoder_m_word[67:65]),
        .m_axis_tvalid(decoder_m_valid),
        .m_axis_tready(decoder_m_ready)
    );
endmodule

`default_nettype wire
