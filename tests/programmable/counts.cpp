// Gives a sector reader forged images with right checksums. Each must be refused, or leave it
// reading, and able to read a true sector afterwards. Prints how many entered service.
#include <fstream>
#include <string>
#include <vector>

#include "board.h"
#include "code.h"

// The core has frames of up to 6 symbols of 2 bits, 2 columns in a beat, and these sectors.
constexpr uint32_t kDataBits = 8 * (16 + 4), kSymbolBits = 7, kParityBits = 4 * kSymbolBits;
// Where these words lie among the writes.
constexpr size_t kSizes = 5, kCounts = 7, kCountWords = 7, kMask = 19, kMaskWords = 4;

using Words = std::vector<uint32_t>;

static uint32_t pieces(uint32_t total, uint32_t size) { return (total + size - 1) / size; }

static Words counts(uint32_t bits, uint32_t length) {
    const uint32_t data = pieces(kDataBits, bits), parity = pieces(kParityBits, bits);
    const uint32_t symbols = pieces(2 * data * length, kSymbolBits);
    return {pieces(56, bits), data, (data + parity) * length, -symbols & 0xffff,
            symbols * kSymbolBits - 2 * data * length, kDataBits - (data - 1) * bits, kParityBits - (parity - 1) * bits};
}

// With a mask of zeros, every column outside a sector ends a mark.
static c_status load_forged(Board& board, uint32_t sizes, const Words& words) {
    uint32_t writes[C_IMAGE_CODE_COUNT][2] = {}, crc = ~0u;
    for (size_t at = 1; at + 1 < C_IMAGE_CODE_COUNT; ++at) {
        writes[at][1] = at == kSizes                 ? sizes
                        : at - kCounts < kCountWords ? words[at - kCounts]
                        : at - kMask < kMaskWords    ? 0
                                                     : c_image_code[at][1];
        crc ^= writes[at][1];
        for (int bit = 0; bit < 32; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    writes[C_IMAGE_CODE_COUNT - 1][1] = ~crc;
    return c_load(&board.bus, 0, writes, C_IMAGE_CODE_COUNT);
}

int main() {
    Board board;
    Vunit& core = board.core;
    std::string track, columns, bytes;
    std::ifstream("track.txt") >> track;
    size_t sent = 0;
    unsigned sectors = 0, verdict = 0, served = 0;
    board.posted_places = 1;
    board.traffic = [&] {
        const auto column = [&](size_t at) { return at < columns.size() ? columns[at] & 3 : 0; };
        core.s_axis_tvalid = 1;
        core.s_axis_tdata = column(sent) | column(sent + 1) << 2;
        sent += 2 * core.s_axis_tready;
        if (core.m_axis_tvalid) bytes += char(core.m_axis_tdata);
        if (core.m_axis_tlast) ++sectors, verdict = core.m_axis_tuser;
    };
    const auto read_sectors = [&](unsigned count) {
        sectors = 0;
        for (unsigned waited = 0; sectors < count; board.tick()) CHECK(++waited < 5000);
    };
    const auto survive = [&](uint32_t sizes, const Words& words) {
        const c_status status = load_forged(board, sizes, words);
        if (status == C_ERROR_FOREIGN) return;
        CHECK(status == C_OK);
        ++served;
        read_sectors(4);
        CHECK(c_load(&board.bus, 0, c_image_code, C_IMAGE_CODE_COUNT) == C_OK);
        columns = track, sent = 0, bytes = "";
        read_sectors(1);
        CHECK(bytes == "sixteen bytes in" && verdict == 0);
    };

    const uint32_t sizes = c_image_code[kSizes][1];
    for (size_t word = 0; word < kCountWords; ++word) {
        for (int change : {-100, -6, -1, 1, 6, 100}) {
            Words words = counts(sizes & 0xffff, sizes >> 16);
            words[word] += change;
            survive(sizes, words);
        }
    }
    std::printf("wrong counts %u\n", served);
    for (uint32_t bits = 1; bits <= 12; ++bits)
        for (uint32_t length = 2; length <= 6; ++length) survive(length << 16 | bits, counts(bits, length));
    std::printf("other sizes %u\n", served);
}
