`default_nettype none

// A self-checking testbench. Run it in the core's folder, for example:
//   iverilog -o tb.vvp -s loco_ot_m23_p7_tb -c loco_ot_m23_p7.f tb/*.v && vvp -N tb.vvp
module loco_ot_m23_p7_tb;
    reg clk;
    initial begin
        clk = 1'b0;
        forever #5 clk = !clk;
    end

    loco_ot_m23_p7_tb_bench bench (.clk(clk));
endmodule

`default_nettype wire
