/* Says from the reader's counts when to take the next code: C99, with no allocation.
 * The thresholds are LOCO_SCHEDULE_THRESHOLDS of `locogen channel --header`. */
#ifndef {{ upper }}_POLICY_H
#define {{ upper }}_POLICY_H

#include "{{ name }}.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What the thresholds must have been made for. */
#define {{ upper }}_POLICY_SECTOR_BYTES {{ sizes.bytes }}u
#define {{ upper }}_POLICY_PARITY {{ sizes.parity }}u

/* It decides only from this many sectors or more. */
#define {{ upper }}_POLICY_SECTORS 16u

typedef struct {
    unsigned step; /* whose code new data is to have; keep it across a restart */
    unsigned steps;
    const uint32_t *thresholds;
    uint64_t sectors, corrected; /* since the last decision */
    uint32_t most;
} {{ name }}_policy;

typedef enum {
    {{ upper }}_POLICY_STAY,
    {{ upper }}_POLICY_MOVE,    /* step has gone up by one: load its code, and rewrite the data */
    {{ upper }}_POLICY_WORN_OUT /* the last step is past its threshold */
} {{ name }}_decision;

/* Each step has a threshold: the mean corrections in a sector that end it, in 256ths. The policy
 * keeps the pointer. A new disk starts at step 0. */
void {{ name }}_policy_start({{ name }}_policy *policy, const uint32_t *thresholds, unsigned steps, unsigned step);

/* Takes the counts of the slot that has the present step's code. `missed` are the sectors that were
 * asked for and never came, which count as failed. The worst sector is left out of the mean, so one
 * alone moves nothing; leave retries of it out of the counts. Take counts before they saturate. */
{{ name }}_decision {{ name }}_policy_update({{ name }}_policy *policy, const {{ name }}_slot_counts *counts, uint32_t missed);

#ifdef __cplusplus
}
#endif

#endif
