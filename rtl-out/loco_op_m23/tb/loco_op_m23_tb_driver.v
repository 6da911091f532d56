`default_nettype none

// Drives one stream module from a stimulus file, and checks it against a file of expected words.
//
// The stimulus is a list of segments. Each has a header of hex numbers, then its input words:
//   inputs, outputs  how many words go in, and how many should come out
//   idle, stall      how often, in 256ths, the sender idles and the receiver stalls
//   burst            the most clocks for which one such choice holds
//   reset            clocks of reset before the segment
//   manner           0 plain; 1 check latency and rate; 2 ready waits for valid;
//                    3 end as soon as the inputs are in, with words still in flight;
//                    4 allow no gap in the output; 5 allow no gap in the input;
//                    6 stall until no input has been taken for long, so that all queues fill;
//                    7 the same, but only once
// A word is {tuser, tid, tlast, tkeep, tdata}, in pieces of 96 bits, highest first.
module loco_op_m23_tb_driver #(
    parameter UNIT      = "",
    parameter IN_BITS   = 1,
    parameter OUT_BITS  = 1,
    parameter FREE_BITS = 1,  // the output's bits above these must be low without a transfer
    parameter PERIOD    = 1,
    parameter LATENCY   = 1,
    parameter PATIENCE  = 1,  // clocks that any word may take
    parameter WAKING    = 0,  // clocks from the end of reset until it is ready, if that is promised
    parameter ASYNC     = 0   // the reset acts without a clock
) (
    input  wire                clk,
    output reg                 in_reset,
    output reg  [IN_BITS-1:0]  s_word,
    output reg                 s_valid,
    input  wire                s_ready,
    input  wire [OUT_BITS-1:0] m_word,
    input  wire                m_valid,
    output reg                 m_ready,
    output reg                 done,
    output reg                 failed
);
    localparam PIECE      = 96;
    localparam IN_PIECES  = IN_BITS / PIECE + 1;
    localparam OUT_PIECES = OUT_BITS / PIECE + 1;
    localparam STDOUT     = 32'h8000_0001;
    localparam TIMED = 1, LAZY = 2, CUT = 3, GAPLESS_OUTPUT = 4, GAPLESS_INPUT = 5, FILLING = 6, HELD_UP = 7;

    integer stimulus, answers, log;
    integer inputs, outputs, idle, stall, burst, reset_left, manner;
    integer segment, cycle, offered, accepted, received, first_accepted, waited, quiet, since_input;
    integer idle_left, stall_left, piece;
    integer found;  // set apart from its test, since a simulator may evaluate a condition twice
    reg idling, stalling, was_reset, was_blocked, stopped;
    reg [31:0] random;
    reg [PIECE-1:0] number;
    reg [IN_PIECES*PIECE-1:0] word_in;
    reg [OUT_PIECES*PIECE-1:0] word_out, expected, blocked_word;
    integer awake;  // clocks since the end of reset

    initial begin
        stimulus = $fopen({"tb/", UNIT, "_stimulus.hex"}, "r");
        answers = $fopen({"tb/", UNIT, "_expected.hex"}, "r");
        log = 0;
        if ($test$plusargs("log")) log = $fopen({UNIT, ".log"}, "w");
        if ($value$plusargs("noise=%d", random) == 0) random = 1;
        {segment, cycle, inputs, outputs, offered, accepted, received, reset_left} = 0;
        {waited, quiet, since_input, idle_left, stall_left, was_reset, was_blocked, stopped} = 0;
        {in_reset, s_valid, m_ready, done, failed} = 5'b10000;
    end

    task advance_random;
        begin
            random = random ^ (random << 13);
            random = random ^ (random >> 17);
            random = random ^ (random << 5);
        end
    endtask

    task write_word(input integer file, input [OUT_PIECES*PIECE-1:0] word);
        begin
            for (piece = OUT_PIECES - 1; piece >= 0; piece = piece - 1)
                $fwrite(file, "%h", word[piece*PIECE +: PIECE]);
            $fwrite(file, "\n");
        end
    endtask

    task fail(input [8*64-1:0] reason);
        if (!stopped) begin
            $display("FAIL %0s segment %0d word %0d clock %0d: %0s", UNIT, segment, received, cycle, reason);
            stopped = 1'b1;
            failed <= 1'b1;
        end
    endtask

    task read_expected;
        for (piece = OUT_PIECES - 1; piece >= 0; piece = piece - 1) begin
            found = $fscanf(answers, "%h", number);
            if (found != 1) fail("the file of expected words is too short");
            expected[piece*PIECE +: PIECE] = number;
        end
    endtask

    task next_segment;
        begin
            while (received < outputs) begin
                read_expected;
                received = received + 1;
            end
            found = $fscanf(stimulus, "%h %h %h %h %h %h %h", inputs, outputs, idle, stall, burst, reset_left, manner);
            if (found != 7) begin
                if (segment == 0) fail("the stimulus file is empty");
                stopped = 1'b1;
                done <= 1'b1;
            end
            segment = segment + 1;
            {offered, accepted, received, waited, quiet, since_input, idle_left, stall_left} = 0;
            if (log != 0) begin
                $fwrite(log, "segment\n");
                $fflush(log);
            end
        end
    endtask

    // Whatever the module showed at this clock edge.
    task check_outputs;
        begin
            word_out = 0;
            word_out[OUT_BITS-1:0] = m_word;
            if (was_reset || ASYNC != 0 && in_reset && cycle > 0) begin
                if (m_valid !== 1'b0) fail("m_axis_tvalid is not low in reset");
                if (s_ready !== 1'b0) fail("s_axis_tready is not low in reset");
            end else if (!in_reset) begin
                if (WAKING != 0 && awake <= WAKING && s_ready === (awake < WAKING)) fail("s_axis_tready rises in another clock after reset");
                if (^{m_valid, s_ready} !== 1'b0 && ^{m_valid, s_ready} !== 1'b1) fail("a handshake signal is unknown");
                if (!m_valid && word_out >> FREE_BITS !== 0) fail("tuser, tid, tlast or tkeep is not low without tvalid");
                if (was_blocked && (!m_valid || word_out !== blocked_word)) fail("the output changed during a stall");
                if (m_valid && received == outputs) fail("a word came out that was not sent");
                if (manner == GAPLESS_OUTPUT && !m_valid && received > 0 && received < outputs) fail("the output has a gap");
                if (manner == GAPLESS_INPUT && s_valid && !s_ready && accepted > 0) fail("the input had to wait");
                if (s_valid && s_ready) begin
                    if (accepted == 0) first_accepted = cycle;
                    if (manner == TIMED && cycle != first_accepted + accepted * PERIOD)
                        fail("the input rate is not the manifest's");
                    accepted = accepted + 1;
                    {waited, since_input} = 0;
                end else since_input = since_input + 1;
                if (m_valid && m_ready && !stopped) begin
                    read_expected;
                    if (log != 0) write_word(log, word_out);
                    if (word_out !== expected) begin
                        fail("wrong data");
                        $write("  expected ");
                        write_word(STDOUT, expected);
                        $write("  actual ");
                        write_word(STDOUT, word_out);
                    end
                    // A decoder that looks ahead gives nothing for its first inputs.
                    if (manner == TIMED && cycle != first_accepted + LATENCY + (received + inputs - outputs) * PERIOD)
                        fail("the latency or output rate is not the manifest's");
                    received = received + 1;
                    waited = 0;
                end
                if ((m_ready || !m_valid) && (s_valid || accepted == inputs)) waited = waited + 1;
                if (waited > 2 * PATIENCE) fail("the stream is stuck: a word is lost or never accepted");
            end
            awake = in_reset ? 0 : awake + 1;
            was_reset = in_reset;
            was_blocked = !in_reset && m_valid && !m_ready;
            blocked_word = word_out;
        end
    endtask

    // Data that must be ignored: noise, and in a four-state simulator sometimes X.
    task drive_garbage;
        begin
            for (piece = 0; piece < IN_PIECES * PIECE; piece = piece + 32) begin
                advance_random;
                word_in[piece +: 32] = random;
            end
            s_word <= random[0] ? {IN_BITS{1'bx}} : word_in[IN_BITS-1:0];
        end
    endtask

    task drive_inputs;
        begin
            advance_random;
            if (idle_left == 0) {idling, idle_left} = { {24'd0, random[7:0]} < idle, 32'd1 + {24'd0, random[15:8]} % burst};
            if (manner == HELD_UP && since_input > PATIENCE) manner = 0;
            if (stall_left == 0 && (manner == FILLING || manner == HELD_UP) && since_input <= PATIENCE) {stalling, stall_left} = {1'b1, 32'd1};
            if (stall_left == 0) {stalling, stall_left} = { {24'd0, random[23:16]} < stall, 32'd1 + {24'd0, random[31:24]} % burst};
            idle_left = idle_left - 1;
            stall_left = stall_left - 1;
            m_ready <= !stalling && (manner != LAZY || m_valid && !m_ready);

            in_reset <= reset_left > 0;
            if (reset_left > 0) begin
                reset_left = reset_left - 1;
                s_valid <= random[16];
                drive_garbage;
            end else if (offered == accepted) begin
                s_valid <= offered < inputs && !idling;
                if (offered < inputs && !idling) begin
                    for (piece = IN_PIECES - 1; piece >= 0; piece = piece - 1) begin
                        found = $fscanf(stimulus, "%h", number);
                        if (found != 1) fail("the stimulus file is too short");
                        word_in[piece*PIECE +: PIECE] = number;
                    end
                    s_word <= word_in[IN_BITS-1:0];
                    offered = offered + 1;
                end else drive_garbage;
            end
        end
    endtask

    always @(posedge clk) if (!stopped) begin
        if (stimulus == 0 || answers == 0) fail("no vectors: run in the folder that holds the manifest");
        check_outputs;
        // After the last word, watch a while for one too many.
        if (accepted == inputs && received == outputs) quiet = quiet + 1;
        if (!stopped && accepted == inputs && (segment == 0 || manner == CUT || quiet > PATIENCE)) next_segment;
        if (!stopped) drive_inputs;
        cycle = cycle + 1;
    end
endmodule

`default_nettype wire
