/* The driver of {{ name }}: C99, with no allocation and no state of its own.
 * Each top-level module has its own registers, so give each its own bus. */
#ifndef {{ upper }}_H
#define {{ upper }}_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Byte addresses, from the module's base. */
{%- for register in map::CORE_REGISTERS %}
#define {{ upper }}_{{ register.name }} 0x{{ "{:03x}"|format(register.offset) }}u /* {{ register.meaning }} */
{%- endfor %}
{%- for register in request.slot_registers() %}
#define {{ upper }}_{{ register.name }}(slot) (0x{{ "{:03x}"|format(register.of_slot(0)) }}u + 0x{{ "{:x}"|format(map::SLOT_STRIDE) }}u * (slot)) /* {{ register.meaning }} */
{%- endfor %}
#define {{ upper }}_LOAD {{ map::LOAD }}u
#define {{ upper }}_STOP {{ map::STOP }}u
{%- if let Some(clocks) = request.answer_clocks() %}

/* The monitor's, which only the reader has. */
{%- for register in monitor::OWN_REGISTERS %}
#define {{ upper }}_{{ register.name }} 0x{{ "{:03x}"|format(register.offset) }}u /* {{ register.meaning }} */
{%- endfor %}
{%- for register in monitor::SLOT_COUNTS %}
#define {{ upper }}_{{ register.name }}(slot) (0x{{ "{:03x}"|format(register.offset + monitor::FIRST_COUNT) }}u + 0x{{ "{:x}"|format(monitor::COUNT_STRIDE) }}u * (slot)) /* {{ register.meaning }} */
{%- endfor %}
#define {{ upper }}_IRQ_FAILED {{ monitor::IRQ_FAILED }}u
#define {{ upper }}_IRQ_WORN {{ monitor::IRQ_WORN }}u

#define {{ upper }}_ANSWER_CLOCKS {{ clocks }}ul /* no access takes longer */
{%- endif %}

/* Both return 0, or anything else for an error response. A bus that cannot tell returns 0.
 * Writes may be posted, and reads may pass them, as long as the writes keep their order. */
typedef struct {
    int (*read)(void *context, uint32_t address, uint32_t *data);
    int (*write)(void *context, uint32_t address, uint32_t data);
    void *context;
} {{ name }}_bus;

typedef enum {
    {{ upper }}_OK = 0,
    {{ upper }}_ERROR_BUS,     /* an access failed, or no such core answers there */
    {{ upper }}_ERROR_SLOT,    /* the core has no such slot */
    {{ upper }}_ERROR_FOREIGN, /* the image was made for another core */
    {{ upper }}_ERROR_DAMAGED, /* the image is not whole */
    {{ upper }}_ERROR_TIMEOUT  /* the slot's state did not follow in time; a packet may hold it{% if request.monitor %}, so call again{% endif %} */
} {{ name }}_status;

typedef enum {
{%- for state in map::SlotState::ALL %}
    {{ upper }}_{{ state.name() }} = {{ state.number() }}{% if !loop.last %},{% endif %} /* {{ state.meaning() }} */
{%- endfor %}
} {{ name }}_state;

typedef struct {
    unsigned image_version, alphabet, length, precision, states, slots;
    unsigned period; /* clocks from one frame to the next */
} {{ name }}_limits;

typedef struct {
    {{ name }}_state state;
    unsigned message_bits, length; /* 0 unless it is in service */
} {{ name }}_slot;

{{ name }}_status {{ name }}_read_limits(const {{ name }}_bus *bus, {{ name }}_limits *limits);

{{ name }}_status {{ name }}_read_slot(const {{ name }}_bus *bus, unsigned slot, {{ name }}_slot *found);

/* Loads the writes of `locogen program ... -o FILE.h` into any slot, and puts it in service.
 * An image for other limits is refused first, and the slot then keeps its code. */
{{ name }}_status {{ name }}_load(const {{ name }}_bus *bus, unsigned slot, const uint32_t (*writes)[2], size_t count);

/* Takes a slot out of service. It returns once the slot's frames are done. */
{{ name }}_status {{ name }}_stop(const {{ name }}_bus *bus, unsigned slot);
{%- if request.monitor %}

/* Tells which code a slot serves: an image's header has the same as ..._CHECKSUM. */
{{ name }}_status {{ name }}_read_checksum(const {{ name }}_bus *bus, unsigned slot, uint32_t *checksum);

/* The rest needs the reader's bus. Each count stops at its largest value. */
typedef struct {
    uint32_t sectors, failed;
    uint32_t corrected, most; /* symbols; a failed sector has one more than can be corrected */
} {{ name }}_slot_counts;

typedef struct {
    {{ name }}_slot_counts slots[{{ request.slots }}];
    uint32_t stray; /* columns that lay in no sector */
} {{ name }}_counts;

/* Gives what has happened since the last call, all up to one instant. After an error, the counts
 * that were taken can still be read from the registers. */
{{ name }}_status {{ name }}_take_counts(const {{ name }}_bus *bus, {{ name }}_counts *counts);

/* Lets these events raise irq, and no others. IRQ_WORN is a sector with more corrections than
 * the threshold. An event from before that has not been taken raises it too. */
{{ name }}_status {{ name }}_enable_irq(const {{ name }}_bus *bus, unsigned events, uint16_t threshold);

/* Gives the events that have occurred, and clears them. Counts taken afterwards hold their sectors. */
{{ name }}_status {{ name }}_take_events(const {{ name }}_bus *bus, unsigned *events);
{%- endif %}

#ifdef __cplusplus
}
#endif

#endif
