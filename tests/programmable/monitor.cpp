// Runs the driver's calls for the monitor against a reader, and the policy on counts of its own.
#include <fstream>
#include <string>

#include "board.h"
#include "code.h"
#include "core/driver/c_policy.h"

// The parity corrects 2 symbols, so a failed sector counts as 3.
static void drives_the_monitor(size_t posted_places) {
    Board board;
    Vunit& core = board.core;
    const c_bus* bus = &board.bus;
    std::string sector, columns;
    std::ifstream("track.txt") >> sector;
    size_t sent = 0;
    unsigned flagged = 0;
    board.posted_places = posted_places;
    board.traffic = [&] {
        core.s_axis_tvalid = sent < columns.size();
        core.s_axis_tdata = columns[sent] & 3;
        sent += core.s_axis_tvalid && core.s_axis_tready;
        flagged += core.m_axis_tready && core.m_axis_tuser & 1;
    };
    const auto feed = [&](const std::string& more) {
        columns += more;
        for (int clock = 0; clock < 4000; ++clock) board.tick();
    };
    const auto spoilt = [&](std::initializer_list<size_t> places) {
        std::string copy = sector;
        for (size_t place : places) copy[place] ^= 1;
        return copy;
    };
    c_counts counts;
    const auto counted = [&](uint32_t sectors, uint32_t failed, uint32_t corrected, uint32_t most, uint32_t stray) {
        board.delay = 100;
        CHECK(c_take_counts(bus, &counts) == C_OK && counts.slots[0].sectors == 0);
        const c_slot_counts own = counts.slots[1];
        return own.sectors == sectors && own.failed == failed && own.corrected == corrected && own.most == most && counts.stray == stray;
    };

    uint32_t checksum;
    unsigned events;
    CHECK(c_load(bus, 1, c_image_code, C_IMAGE_CODE_COUNT) == C_OK);
    CHECK(c_read_checksum(bus, 1, &checksum) == C_OK && checksum == C_IMAGE_CODE_CHECKSUM);
    CHECK(c_read_checksum(bus, 0, &checksum) == C_OK && checksum == 0);
    CHECK(c_read_checksum(bus, 2, &checksum) == C_ERROR_SLOT);
    CHECK(c_enable_irq(bus, C_IRQ_FAILED | C_IRQ_WORN, 1) == C_OK);

    feed(sector + std::string(17, '0') + spoilt({60}));
    CHECK(!core.irq && counted(2, 0, 1, 1, 17) && counted(0, 0, 0, 0, 0));
    feed(spoilt({60, 80}));
    CHECK(core.irq && c_take_events(bus, &events) == C_OK && events == C_IRQ_WORN);
    CHECK(counted(1, 0, 2, 2, 0) && !core.irq);
    feed(spoilt({50, 60, 70, 80, 90}) + sector);
    CHECK(c_take_events(bus, &events) == C_OK && events == (C_IRQ_FAILED | C_IRQ_WORN) && counted(2, 1, 3, 3, 0));

    // The parity could mend this sector, but it is cut off. A receiver that stalls keeps it in.
    feed(sector.substr(0, sector.size() - 1));
    core.m_axis_tready = flagged = 0;
    CHECK(c_stop(bus, 1) == C_ERROR_TIMEOUT);
    core.m_axis_tready = 1;
    CHECK(c_stop(bus, 1) == C_OK && flagged == 1 && counted(1, 1, 3, 3, 0));

    board.delay = 100000;
    CHECK(posted_places == 0 || c_take_counts(bus, &counts) == C_ERROR_TIMEOUT);
}

static void decides() {
    const uint32_t thresholds[] = {128, 256};
    c_policy policy;
    const auto after = [&](uint32_t sectors, uint32_t corrected, uint32_t most, uint32_t missed) {
        const c_slot_counts counts = {sectors, 0, corrected, most};
        return c_policy_update(&policy, &counts, missed);
    };
    c_policy_start(&policy, thresholds, 2, 0);
    // The 16 others are just at the threshold, beside one that failed or was missed.
    CHECK(after(17, 8 + 3, 3, 0) == C_POLICY_STAY && after(16, 8, 1, 1) == C_POLICY_STAY);
    // Few sectors decide nothing, but they add up.
    CHECK(after(15, 15, 1, 0) == C_POLICY_STAY && after(1, 0, 0, 0) == C_POLICY_MOVE && policy.step == 1);
    CHECK(after(1000, 1000, 1, 0) == C_POLICY_STAY);
    CHECK(after(0, 0, 0, 16) == C_POLICY_WORN_OUT && policy.step == 1);
    CHECK(after(UINT32_MAX / 2, UINT32_MAX - 1, 2, 0) == C_POLICY_WORN_OUT);
}

int main() {
    for (size_t places : {0, 8}) drives_the_monitor(places);
    decides();
    std::printf("done\n");
}
