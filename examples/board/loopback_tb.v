`default_nettype none

// Watches the LEDs through a clean run, and through each kind of fault that should light the red one.
module loopback_tb;
    localparam [1:0] DARK = 2'b11, GREEN = 2'b01, RED = 2'b10;

    reg  clk = 1'b0, button_n = 1'b1;
    wire pass_n, fail_n;
    always #5 clk = !clk;

    loopback board (.clk(clk), .button_n(button_n), .pass_n(pass_n), .fail_n(fail_n));

    task expect_after(input integer clocks, input [1:0] leds, input [8*40-1:0] when);
        begin
            repeat (clocks) @(negedge clk);
            if ({pass_n, fail_n} !== leds) begin
                $display("FAIL %0s: pass_n is %b and fail_n is %b", when, pass_n, fail_n);
                $stop;
            end
            $display("%0s %0s", leds == GREEN ? "green" : leds == RED ? "red" : "dark", when);
        end
    endtask

    task restart;
        begin
            button_n = 1'b0;
            repeat (4) @(negedge clk);
            button_n = 1'b1;
            expect_after(400, DARK, "early in a new test");
        end
    endtask

    initial begin
        expect_after(1000, DARK, "before enough frames");
        expect_after(3000, GREEN, "after a clean run");
        button_n = 1'b0;
        expect_after(200, RED, "while the button is held");

        restart;
        force board.received = 64'd0;
        expect_after(50, RED, "on a wrong message with no flag");
        release board.received;
        expect_after(100, RED, "after the fault has gone");

        restart;
        force board.flags = 3'b100;
        expect_after(50, RED, "on a flag with the right message");
        release board.flags;

        restart;
        force board.received_valid = 1'b0;
        expect_after(1100, RED, "when the frames stop");
        release board.received_valid;

        restart;
        expect_after(3200, GREEN, "after another clean run");
        $display("PASS");
        $finish;
    end
endmodule

`default_nettype wire
