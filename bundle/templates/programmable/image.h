{%- let upper = array.to_uppercase() -%}
/* Loads slot {{ slot }} of {{ name }} with {{ code }}.
 * Make these writes in order, or give them to {{ name }}_load. */

/* The guard has the slot and the checksum, which tell this image from another of the same name. */
#ifndef {{ upper }}_H
#define {{ upper }}_H {{ fingerprint }}

#include <stdint.h>

#define {{ upper }}_COUNT {{ writes.len() }}u
#define {{ upper }}_CHECKSUM 0x{{ "{:08x}"|format(checksum) }}u

/* {address, data} */
static const uint32_t {{ array }}[{{ upper }}_COUNT][2] = {
{%- for write in writes %}
    {0x{{ "{:03x}"|format(write.address) }}, 0x{{ "{:08x}"|format(write.data) }}},
{%- endfor %}
};

#elif {{ upper }}_H + 0 != {{ fingerprint }}
#error "another image is also named {{ array }}; give locogen program -o a different file name for each"
#endif
