#include "{{ name }}.h"

#define HEADER_WORDS {{ Image::SIZES_AT }}u
#define MAGIC 0x{{ "{:04x}"|format(magic) }}u

/* The most reads of a slot's state in one wait. Define it to wait longer or less. */
#ifndef {{ upper }}_MAX_POLLS
#define {{ upper }}_MAX_POLLS {{ polls }}ul
#endif

{{ name }}_status {{ name }}_read_limits(const {{ name }}_bus *bus, {{ name }}_limits *limits)
{
    uint32_t format, symbols, weights, slots;
    if (bus->read(bus->context, {{ upper }}_FORMAT, &format) || format >> 16 != MAGIC
        || bus->read(bus->context, {{ upper }}_SYMBOLS, &symbols)
        || bus->read(bus->context, {{ upper }}_WEIGHTS, &weights)
        || bus->read(bus->context, {{ upper }}_SLOTS, &slots))
        return {{ upper }}_ERROR_BUS;
    limits->image_version = format & 0xffffu;
    limits->alphabet = symbols & 0xffffu;
    limits->length = symbols >> 16;
    limits->precision = weights & 0xffffu;
    limits->states = weights >> 16;
    limits->slots = slots & 0xffffu;
    limits->period = slots >> 16;
    return {{ upper }}_OK;
}

static {{ name }}_status check_slot(const {{ name }}_bus *bus, unsigned slot)
{
    {{ name }}_limits limits;
    {{ name }}_status status = {{ name }}_read_limits(bus, &limits);
    return status == {{ upper }}_OK && slot >= limits.slots ? {{ upper }}_ERROR_SLOT : status;
}

/* Reads a slot's state until it is one of `wanted`, which has a bit for each. A write that has
 * returned may still be on its way, so only the state tells that it has acted. */
static {{ name }}_status await_state(const {{ name }}_bus *bus, unsigned slot, unsigned wanted, uint32_t *state)
{
    unsigned long polls;
    for (polls = 0; polls < {{ upper }}_MAX_POLLS; polls++) {
        if (bus->read(bus->context, {{ upper }}_STATE(slot), state) || *state > {{ upper }}_DAMAGED)
            return {{ upper }}_ERROR_BUS;
        if (wanted >> *state & 1u) return {{ upper }}_OK;
    }
    return {{ upper }}_ERROR_TIMEOUT;
}

static {{ name }}_status command(const {{ name }}_bus *bus, unsigned slot, uint32_t word, {{ name }}_state result)
{
    uint32_t state;
{%- if request.monitor %}
    if (bus->write(bus->context, {{ upper }}_COMMAND(slot), word)) {
        int is_held = !bus->read(bus->context, {{ upper }}_STATE(slot), &state) && state == {{ upper }}_DRAINING;
        return is_held ? {{ upper }}_ERROR_TIMEOUT : {{ upper }}_ERROR_BUS;
    }
{%- else %}
    if (bus->write(bus->context, {{ upper }}_COMMAND(slot), word)) return {{ upper }}_ERROR_BUS;
{%- endif %}
    return await_state(bus, slot, 1u << result, &state);
}

{{ name }}_status {{ name }}_read_slot(const {{ name }}_bus *bus, unsigned slot, {{ name }}_slot *found)
{
    uint32_t state, sizes;
    {{ name }}_status status = check_slot(bus, slot);
    if (status != {{ upper }}_OK) return status;
    if (bus->read(bus->context, {{ upper }}_STATE(slot), &state)
        || bus->read(bus->context, {{ upper }}_SIZES(slot), &sizes))
        return {{ upper }}_ERROR_BUS;
    found->state = ({{ name }}_state)state;
    found->message_bits = sizes & 0xffffu;
    found->length = sizes >> 16;
    return {{ upper }}_OK;
}

{{ name }}_status {{ name }}_load(const {{ name }}_bus *bus, unsigned slot, const uint32_t (*writes)[2], size_t count)
{
    const unsigned under_way = 1u << {{ upper }}_DRAINING | 1u << {{ upper }}_LOADING;
    uint32_t state;
    size_t at;
    int refused;
    {{ name }}_status status = check_slot(bus, slot);
    if (status != {{ upper }}_OK) return status;

    /* The writes are a command, the image and its checksum. The image starts as the registers do. */
    if (count < HEADER_WORDS + 2) return {{ upper }}_ERROR_DAMAGED;
    for (at = 0; at < HEADER_WORDS; at++) {
        uint32_t own;
        if (bus->read(bus->context, 4 * (uint32_t)at, &own)) return {{ upper }}_ERROR_BUS;
        if (writes[1 + at][1] != own) return {{ upper }}_ERROR_FOREIGN;
    }

    /* Until the slot is seen loading, its state may be that of the code before. */
    status = command(bus, slot, {{ upper }}_LOAD, {{ upper }}_LOADING);
    if (status != {{ upper }}_OK) return status;
    for (at = 1, refused = 0; at + 1 < count && !refused; at++)
        refused = bus->write(bus->context, {{ upper }}_DATA(slot), writes[at][1]);

    /* The slot's state tells more than the responses, which some buses do not pass on. A write
     * that gave an error is over, so there is then nothing to wait for. */
    refused = bus->write(bus->context, {{ upper }}_COMMIT(slot), writes[count - 1][1]);
    status = await_state(bus, slot, refused ? ~0u : ~under_way, &state);
    if (status != {{ upper }}_OK) return status;
    switch (state) {
    case {{ upper }}_IN_SERVICE: return {{ upper }}_OK;
    case {{ upper }}_WRONG_CORE: return {{ upper }}_ERROR_FOREIGN;
    case {{ upper }}_DAMAGED: return {{ upper }}_ERROR_DAMAGED;
    default: return {{ upper }}_ERROR_BUS;
    }
}

{{ name }}_status {{ name }}_stop(const {{ name }}_bus *bus, unsigned slot)
{
    {{ name }}_status status = check_slot(bus, slot);
    return status != {{ upper }}_OK ? status : command(bus, slot, {{ upper }}_STOP, {{ upper }}_EMPTY);
}
{%- if request.monitor %}

{{ name }}_status {{ name }}_read_checksum(const {{ name }}_bus *bus, unsigned slot, uint32_t *checksum)
{
    {{ name }}_status status = check_slot(bus, slot);
    return status == {{ upper }}_OK && bus->read(bus->context, {{ upper }}_CHECKSUM(slot), checksum) ? {{ upper }}_ERROR_BUS : status;
}

/* Writes one of the monitor's registers, and waits until it reads back. */
static {{ name }}_status set(const {{ name }}_bus *bus, uint32_t address, uint32_t word)
{
    unsigned long polls;
    uint32_t found;
    if (bus->write(bus->context, address, word)) return {{ upper }}_ERROR_BUS;
    for (polls = 0; polls < {{ upper }}_MAX_POLLS; polls++) {
        if (bus->read(bus->context, address, &found)) return {{ upper }}_ERROR_BUS;
        if (found == word) return {{ upper }}_OK;
    }
    return {{ upper }}_ERROR_TIMEOUT;
}

{{ name }}_status {{ name }}_take_counts(const {{ name }}_bus *bus, {{ name }}_counts *counts)
{
    uint32_t tag;
    unsigned slot;
    {{ name }}_status status;
    if (bus->read(bus->context, {{ upper }}_LATCH, &tag)) return {{ upper }}_ERROR_BUS;
    status = set(bus, {{ upper }}_LATCH, (tag + 1) % {{ 1 << monitor::LATCH_BITS }}u);
    if (status != {{ upper }}_OK) return status;
    for (slot = 0; slot < {{ request.slots }}u; slot++) {
        {{ name }}_slot_counts *own = &counts->slots[slot];
        if (bus->read(bus->context, {{ upper }}_SECTORS(slot), &own->sectors)
            || bus->read(bus->context, {{ upper }}_FAILED(slot), &own->failed)
            || bus->read(bus->context, {{ upper }}_CORRECTED(slot), &own->corrected)
            || bus->read(bus->context, {{ upper }}_MOST(slot), &own->most))
            return {{ upper }}_ERROR_BUS;
    }
    return bus->read(bus->context, {{ upper }}_STRAY, &counts->stray) ? {{ upper }}_ERROR_BUS : {{ upper }}_OK;
}

{{ name }}_status {{ name }}_enable_irq(const {{ name }}_bus *bus, unsigned events, uint16_t threshold)
{
    {{ name }}_status status = set(bus, {{ upper }}_THRESHOLD, threshold);
    return status != {{ upper }}_OK ? status : set(bus, {{ upper }}_IRQ_ENABLE, events & ({{ upper }}_IRQ_FAILED | {{ upper }}_IRQ_WORN));
}

{{ name }}_status {{ name }}_take_events(const {{ name }}_bus *bus, unsigned *events)
{
    uint32_t status;
    if (bus->read(bus->context, {{ upper }}_IRQ_STATUS, &status) || bus->write(bus->context, {{ upper }}_IRQ_STATUS, status))
        return {{ upper }}_ERROR_BUS;
    *events = (unsigned)status;
    return {{ upper }}_OK;
}
{%- endif %}
