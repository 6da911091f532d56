// drive.v in Verilator: a register bus to each module, and a sector path through each.
#include <string>

#include "Vdrive.h"
#include "core/driver/disk.h"

class Drive {
public:
    const disk_bus writer = {read<false>, write<false>, this};
    const disk_bus reader = {read<true>, write<true>, this};

    Drive() {
        pins.rst = 1;
        tick();
        pins.rst = 0;
    }

    ~Drive() { pins.final(); }

    // The columns of some bytes, as digits.
    std::string encode(unsigned slot, const std::string& bytes) {
        std::string columns;
        pins.slot = slot;
        for (size_t sent = 0, quiet = 0; quiet < kQuietClocks; ++quiet, tick()) {
            pins.byte_in_valid = sent < bytes.size();
            pins.byte_in_last = sent + 1 == bytes.size();
            pins.byte_in = bytes[sent];
            sent += pins.byte_in_valid && pins.byte_in_ready;
            if (pins.column_out_valid) columns += '0' + pins.column_out, quiet = 0;
        }
        return columns;
    }

    // The bytes of every sector that is found.
    std::string decode(const std::string& columns) {
        std::string bytes;
        for (size_t sent = 0, quiet = 0; quiet < kQuietClocks; ++quiet, tick()) {
            pins.column_in_valid = sent < columns.size();
            pins.column_in = columns[sent] & 7;
            if (pins.column_in_valid && pins.column_in_ready) ++sent, quiet = 0;
            if (pins.byte_out_valid) bytes += pins.byte_out, quiet = 0;
        }
        return bytes;
    }

    bool irq() const { return pins.irq; }

private:
    // A stream that has been still for this many clocks has ended.
    static constexpr size_t kQuietClocks = DISK_ANSWER_CLOCKS / 2;
    Vdrive pins;

    void tick() {
        for (int level : {0, 1}) {
            pins.clk = level;
            pins.eval();
        }
    }

    // One access. Returns nonzero for an error response.
    int access(bool to_reader, uint32_t address, CData& offer, uint32_t* data) {
        pins.to_reader = to_reader;
        pins.address = address;
        offer = 1;
        while (!pins.taken) tick();
        tick();
        offer = 0;
        while (!pins.answered) tick();
        const int refused = pins.refused;
        *data = pins.read_word;
        tick();
        return refused;
    }

    template <bool to_reader>
    static int read(void* context, uint32_t address, uint32_t* data) {
        Drive& drive = *static_cast<Drive*>(context);
        return drive.access(to_reader, address, drive.pins.read, data);
    }

    template <bool to_reader>
    static int write(void* context, uint32_t address, uint32_t data) {
        Drive& drive = *static_cast<Drive*>(context);
        drive.pins.write_word = data;
        return drive.access(to_reader, address, drive.pins.write, &data);
    }
};
