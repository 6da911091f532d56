// A top-level module in Verilator, behind a bus for the generated driver.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <functional>

#include "Vunit.h"
#include "core/driver/c.h"

#define CHECK(condition) ((condition) ? (void)0 : (std::printf("%s:%d\n", __FILE__, __LINE__), std::exit(1)))

struct Board {
    Vunit core;
    const c_bus bus = {read, write, this};
    bool hides_errors = false;
    // With this many places, writes return at once and reads pass them.
    size_t posted_places = 0;
    // The clocks for which the bus holds back its writes.
    unsigned delay = 0;
    unsigned clocks = 0;
    // Works the streams before each clock.
    std::function<void()> traffic = [] {};

    Board() {
        core.s_axil_wstrb = 0xf;
        core.s_axil_bready = core.s_axil_rready = core.m_axis_tready = core.rst = 1;
        tick();
        core.rst = 0;
    }

    void tick() {
        traffic();
        if (delay > 0) --delay;
        const bool offers = !writes.empty() && !is_taken && delay == 0;
        core.s_axil_awvalid = core.s_axil_wvalid = offers;
        if (offers) core.s_axil_awaddr = writes[0][0], core.s_axil_wdata = writes[0][1];
        is_taken |= offers && core.s_axil_awready;
        if (is_taken && core.s_axil_bvalid) {
            response = core.s_axil_bresp;
            is_taken = false;
            writes.pop_front();
        }
        for (int level : {0, 1}) {
            core.clk = level;
            core.eval();
        }
        CHECK(++clocks < 10000000);
    }

    // Returns after the clock in which the signal is high, with what `look` saw in it.
    template <typename Look>
    auto await(const CData& signal, Look look) {
        while (!signal) tick();
        auto seen = look();
        tick();
        return seen;
    }

    static int write(void* context, uint32_t address, uint32_t data) {
        Board& board = *static_cast<Board*>(context);
        board.writes.push_back({address, data});
        while (board.writes.size() > board.posted_places) board.tick();
        return board.response && !board.hides_errors && board.posted_places == 0;
    }

    static int read(void* context, uint32_t address, uint32_t* data) {
        Board& board = *static_cast<Board*>(context);
        Vunit& core = board.core;
        core.s_axil_araddr = address;
        core.s_axil_arvalid = 1;
        core.s_axil_arvalid = board.await(core.s_axil_arready, [] { return 0; });
        return board.await(core.s_axil_rvalid, [&] { return *data = core.s_axil_rdata, core.s_axil_rresp; });
    }

private:
    std::deque<std::array<uint32_t, 2>> writes;
    bool is_taken = false;
    int response = 0;
};
