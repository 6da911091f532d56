// A self-checking testbench. Run it in the core's folder, for example:
//   iverilog -o tb.vvp -s {{ name }}_tb -c {{ name }}.f tb/*.v && vvp -N tb.vvp
module {{ name }}_tb;
    reg clk;
    initial begin
        clk = 1'b0;
        forever #5 clk = !clk;
    end

    {{ name }}_tb_bench bench (.clk(clk));
endmodule
