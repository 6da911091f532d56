// Clocks the testbench under Verilator, which is faster this way than with Verilog delays.
#include <verilated.h>

#include "Vbench.h"

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.fatalOnError(false);
    context.traceEverOn(true);
    Vbench bench{&context};
    for (bench.clk = 0; !context.gotFinish(); bench.clk = !bench.clk) {
        bench.eval();
        context.timeInc(5);
    }
    bench.final();
    return 0;
}
