// Runs the generated policy. The file `counts` has a row for each reading of a disk and each step's
// code, and this prints the step that the data has at each reading.
#include <fstream>
#include <iostream>

#include "driver/loco_programmable_policy.c"
#include "schedule.h"

int main() {
    const uint32_t thresholds[] = LOCO_SCHEDULE_THRESHOLDS;
    loco_programmable_policy policy;
    loco_programmable_policy_start(&policy, thresholds, LOCO_SCHEDULE_STEPS, 0);
    std::ifstream rows("counts");
    loco_programmable_slot_counts counts[LOCO_SCHEDULE_STEPS];
    uint32_t missed[LOCO_SCHEDULE_STEPS];
    for (unsigned step = 0; rows >> counts[step].sectors >> counts[step].failed >> counts[step].corrected >> counts[step].most >> missed[step];) {
        step = (step + 1) % LOCO_SCHEDULE_STEPS;
        if (step > 0) continue;
        std::cout << policy.step << '\n';
        loco_programmable_policy_update(&policy, &counts[policy.step], missed[policy.step]);
    }
}
