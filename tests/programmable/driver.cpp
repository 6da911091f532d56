// Runs the generated driver against the encoder. Prints the frame for 0x5a, and the clocks of a load.
#include <cstring>

#include "board.h"
#include "foreign.h"
#include "pam-4.h"

static void send(Board& board, unsigned slot) {
    board.core.s_axis_tdata = 0x5a;
    board.core.s_axis_tid = slot;
    board.core.s_axis_tvalid = 1;
    board.core.s_axis_tvalid = board.await(board.core.s_axis_tready, [] { return 0; });
}

// The frame, or -1 if it is flagged and zero.
static int encode(Board& board, unsigned slot) {
    Vunit& core = board.core;
    send(board, slot);
    return board.await(core.m_axis_tvalid, [&] { return core.m_axis_tdata - core.m_axis_tuser; });
}

// As a downsizer reads: both halves of 64 bits, with an error if either has one.
static int wide_read(void* context, uint32_t address, uint32_t* data) {
    uint32_t other;
    return Board::read(context, address ^ 4, &other) | Board::read(context, address, data);
}

int main() {
    Board board;
    Vunit& core = board.core;
    const c_bus& bus = board.bus;
    const size_t count = C_IMAGE_PAM_4_COUNT;

    c_limits limits;
    c_slot slot;
    CHECK(c_read_limits(&bus, &limits) == C_OK && limits.image_version == 1 && limits.slots == 2);
    CHECK(limits.alphabet == 4 && limits.length == 5 && limits.precision == 4 && limits.states == 4);
    CHECK(c_read_slot(&bus, 1, &slot) == C_OK && slot.state == C_EMPTY && encode(board, 1) == -1);

    // The image was made for slot 0.
    const c_bus wide = {wide_read, Board::write, &board};
    CHECK(c_load(&wide, 1, c_image_pam_4, count) == C_OK && encode(board, 0) == -1);
    CHECK(c_read_slot(&bus, 1, &slot) == C_OK && slot.state == C_IN_SERVICE && slot.length == 5);
    const int frame = encode(board, 1);
    std::printf("frame %x\n", frame);

    CHECK(c_load(&bus, 2, c_image_pam_4, count) == C_ERROR_SLOT);
    CHECK(c_load(&bus, 1, c_image_foreign, C_IMAGE_FOREIGN_COUNT) == C_ERROR_FOREIGN);
    CHECK(c_load(&bus, 1, c_image_pam_4, 3) == C_ERROR_DAMAGED && encode(board, 1) == frame);
    uint32_t damaged[count][2];
    std::memcpy(damaged, c_image_pam_4, sizeof damaged);
    damaged[count - 2][1] ^= 1;
    for (int places : {-1, 0, 1, 8, 1000}) {
        board.hides_errors = places < 0;
        board.posted_places = places < 0 ? 0 : places;
        // Held back, the writes leave the state of the call before to be read.
        const auto load = [&](const uint32_t(*writes)[2], size_t length) {
            board.delay = 100;
            return c_load(&bus, 1, writes, length);
        };
        CHECK(load(damaged, count) == C_ERROR_DAMAGED && encode(board, 1) == -1);
        CHECK(load(c_image_pam_4, count - 1) == C_ERROR_DAMAGED);
        CHECK(load(c_image_pam_4, count) == C_OK && encode(board, 1) == frame);

        core.m_axis_tready = 0;
        send(board, 1);
        CHECK(c_stop(&bus, 1) == C_OK && core.m_axis_tvalid && core.m_axis_tdata == frame);
        core.m_axis_tready = 1;
        board.tick();
        CHECK(encode(board, 1) == -1 && load(c_image_pam_4, count) == C_OK);
    }

    // The driver was built to give up after 1000 reads, which take three clocks each.
    board.delay = 7000;
    CHECK(c_stop(&bus, 1) == C_ERROR_TIMEOUT && c_load(&bus, 1, c_image_pam_4, count) == C_ERROR_TIMEOUT);
    CHECK(c_load(&bus, 1, c_image_pam_4, count) == C_OK && encode(board, 1) == frame);

    // The array's writes need no driver.
    board.posted_places = 0;
    const unsigned start = board.clocks;
    for (const auto& write : c_image_pam_4) Board::write(&board, write[0], write[1]);
    std::printf("clocks %u\n", board.clocks - start);
    CHECK(encode(board, 0) == frame);
}
