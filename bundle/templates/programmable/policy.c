#include "{{ name }}_policy.h"

/* What the reader counts for a sector that fails. */
#define LOST ({{ upper }}_POLICY_PARITY / 2 + 1)

void {{ name }}_policy_start({{ name }}_policy *policy, const uint32_t *thresholds, unsigned steps, unsigned step)
{
    policy->step = step < steps ? step : steps - 1;
    policy->steps = steps;
    policy->thresholds = thresholds;
    policy->sectors = policy->corrected = policy->most = 0;
}

{{ name }}_decision {{ name }}_policy_update({{ name }}_policy *policy, const {{ name }}_slot_counts *counts, uint32_t missed)
{
    int is_past;
    policy->sectors += (uint64_t)counts->sectors + missed;
    policy->corrected += counts->corrected + (uint64_t)missed * LOST;
    if (counts->most > policy->most) policy->most = counts->most;
    if (missed > 0) policy->most = LOST;
    if (policy->sectors < {{ upper }}_POLICY_SECTORS) return {{ upper }}_POLICY_STAY;

    is_past = 256 * (policy->corrected - policy->most) > policy->thresholds[policy->step] * (policy->sectors - 1);
    policy->sectors = policy->corrected = policy->most = 0;
    if (!is_past) return {{ upper }}_POLICY_STAY;
    if (policy->step + 1 == policy->steps) return {{ upper }}_POLICY_WORN_OUT;
    policy->step++;
    return {{ upper }}_POLICY_MOVE;
}
