// Clocks the testbench under Verilator, which is faster this way than with Verilog delays.
#include <verilated.h>

#include <fstream>

#include "Vbench.h"

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.fatalOnError(false);
    context.traceEverOn(true);
    Vbench bench{&context};
    // This file shows locogen that time moves on.
    std::ofstream pulse{"pulse"};
    for (bench.clk = 0; !context.gotFinish(); bench.clk = !bench.clk) {
        bench.eval();
        if (context.time() % 2560 == 0) pulse.put('.').flush();
        context.timeInc(5);
    }
    bench.final();
    return 0;
}
