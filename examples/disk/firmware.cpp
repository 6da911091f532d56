// A drive's firmware. It writes a file once, reads it as the disk wears, and lets the policy say when
// to move it to the next code. The only copy of the data is on the tracks.
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "core/driver/disk_policy.h"
#include "drive.h"
#include "images.h"
#include "schedule.h"

static_assert(LOCO_SCHEDULE_PARITY == DISK_POLICY_PARITY && LOCO_SCHEDULE_SECTOR_BYTES == DISK_POLICY_SECTOR_BYTES,
              "the schedule is for another core");

namespace {

constexpr size_t kSectorsInTrack = DISK_POLICY_SECTORS, kTrackBytes = kSectorsInTrack * LOCO_SCHEDULE_SECTOR_BYTES;
constexpr double kWearBetweenReadings = 0.05;
const uint32_t kThresholds[] = LOCO_SCHEDULE_THRESHOLDS;
const char* const kCodes[] = LOCO_SCHEDULE_CODES;
const struct {
    const uint32_t (*writes)[2];
    size_t count;
} kImages[] = IMAGES;

Drive drive;
double wear = 1;
// The step whose code each track has. The detector needs it before it can read a mark.
std::vector<unsigned> step_of_track;

void require(bool holds, const char* otherwise) {
    if (holds) return;
    std::fprintf(stderr, "at wear %.2f: %s\n", wear, otherwise);
    std::exit(1);
}

std::string contents(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

// Two slots are enough: one for the data's code, and a free one for the next.
unsigned slot_of(unsigned step) { return step % 2; }

void load(unsigned step) {
    for (const disk_bus* bus : {&drive.writer, &drive.reader})
        require(disk_load(bus, slot_of(step), kImages[step].writes, kImages[step].count) == DISK_OK, "a load failed");
}

// Returns the track's length in columns.
size_t write_track(size_t track, unsigned step, const std::string& bytes) {
    const std::string columns = drive.encode(slot_of(step), bytes);
    std::ofstream("track-" + std::to_string(track) + ".txt") << columns;
    step_of_track[track] = step;
    return columns.size();
}

std::string read_track(size_t track) {
    std::cout << "head " << track << ' ' << wear << ' ' << step_of_track[track] << std::endl;
    std::string answer;
    require(bool(std::cin >> answer), "the head gave no answer");
    const std::string bytes = drive.decode(contents("read.txt"));
    require(!drive.irq() && bytes.size() == kTrackBytes, "a sector was lost");
    return bytes;
}

disk_slot_counts take_counts(unsigned step) {
    disk_counts counts;
    require(disk_take_counts(&drive.reader, &counts) == DISK_OK, "the counts cannot be read");
    return counts.slots[slot_of(step)];
}

void announce(const char* action, unsigned step, size_t columns) {
    std::printf("\n%s the code %s: 1,000 columns hold %.0f bytes.\n", action, kCodes[step], 1000.0 * kTrackBytes / columns);
}

void move_to(unsigned step) {
    load(step);
    size_t columns = 0;
    for (size_t track = 0; track < step_of_track.size(); ++track) columns = write_track(track, step, read_track(track));
    for (const disk_bus* bus : {&drive.writer, &drive.reader})
        require(disk_stop(bus, slot_of(step - 1)) == DISK_OK, "a slot did not stop");
    // Those readings were of the old code.
    take_counts(step);
    announce("Read from the disk, and written again in", step, columns);
}

}  // namespace

int main(int count, char** paths) {
    require(count == 3, "give the file to store, and one for what is read in the end");
    std::string file = contents(paths[1]);
    const size_t length = file.size();
    step_of_track.resize(length / kTrackBytes + 1);
    file.resize(step_of_track.size() * kTrackBytes);

    load(0);
    require(disk_enable_irq(&drive.reader, DISK_IRQ_FAILED, 0) == DISK_OK, "irq cannot be enabled");
    size_t columns = 0;
    for (size_t track = 0; track < step_of_track.size(); ++track)
        columns = write_track(track, 0, file.substr(track * kTrackBytes, kTrackBytes));
    announce("Written in", 0, columns);

    disk_policy policy;
    disk_policy_start(&policy, kThresholds, LOCO_SCHEDULE_STEPS, 0);
    for (;; wear += kWearBetweenReadings) {
        file.clear();
        for (size_t track = 0; track < step_of_track.size(); ++track) file += read_track(track);
        const disk_slot_counts counts = take_counts(policy.step);
        std::printf("  wear %.2f: %u sectors, %u failed, %5.1f corrections in each and at most %3u; the step ends at %.1f\n", wear,
                    counts.sectors, counts.failed, 1.0 * counts.corrected / counts.sectors, counts.most, kThresholds[policy.step] / 256.0);
        const disk_decision decision = disk_policy_update(&policy, &counts, 0);
        if (decision == DISK_POLICY_WORN_OUT) break;
        if (decision == DISK_POLICY_MOVE) move_to(policy.step);
    }
    std::printf("\nThe last code is past its threshold, so the disk retires, with no sector lost.\n");
    std::ofstream(paths[2], std::ios::binary) << file.substr(0, length);
}
