#include "loco_programmable.h"

#define HEADER_WORDS 4u
#define MAGIC 0x4c43u

/* The most reads of a slot's state in one wait. Define it to wait longer or less. */
#ifndef LOCO_PROGRAMMABLE_MAX_POLLS
#define LOCO_PROGRAMMABLE_MAX_POLLS 1000000ul
#endif

loco_programmable_status loco_programmable_read_limits(const loco_programmable_bus *bus, loco_programmable_limits *limits)
{
    uint32_t format, symbols, weights, slots;
    if (bus->read(bus->context, LOCO_PROGRAMMABLE_FORMAT, &format) || format >> 16 != MAGIC
        || bus->read(bus->context, LOCO_PROGRAMMABLE_SYMBOLS, &symbols)
        || bus->read(bus->context, LOCO_PROGRAMMABLE_WEIGHTS, &weights)
        || bus->read(bus->context, LOCO_PROGRAMMABLE_SLOTS, &slots))
        return LOCO_PROGRAMMABLE_ERROR_BUS;
    limits->image_version = format & 0xffffu;
    limits->alphabet = symbols & 0xffffu;
    limits->length = symbols >> 16;
    limits->precision = weights & 0xffffu;
    limits->states = weights >> 16;
    limits->slots = slots & 0xffffu;
    limits->period = slots >> 16;
    return LOCO_PROGRAMMABLE_OK;
}

static loco_programmable_status check_slot(const loco_programmable_bus *bus, unsigned slot)
{
    loco_programmable_limits limits;
    loco_programmable_status status = loco_programmable_read_limits(bus, &limits);
    return status == LOCO_PROGRAMMABLE_OK && slot >= limits.slots ? LOCO_PROGRAMMABLE_ERROR_SLOT : status;
}

/* Reads a slot's state until it is one of `wanted`, which has a bit for each. A write that has
 * returned may still be on its way, so only the state tells that it has acted. */
static loco_programmable_status await_state(const loco_programmable_bus *bus, unsigned slot, unsigned wanted, uint32_t *state)
{
    unsigned long polls;
    for (polls = 0; polls < LOCO_PROGRAMMABLE_MAX_POLLS; polls++) {
        if (bus->read(bus->context, LOCO_PROGRAMMABLE_STATE(slot), state) || *state > LOCO_PROGRAMMABLE_DAMAGED)
            return LOCO_PROGRAMMABLE_ERROR_BUS;
        if (wanted >> *state & 1u) return LOCO_PROGRAMMABLE_OK;
    }
    return LOCO_PROGRAMMABLE_ERROR_TIMEOUT;
}

static loco_programmable_status command(const loco_programmable_bus *bus, unsigned slot, uint32_t word, loco_programmable_state result)
{
    uint32_t state;
    if (bus->write(bus->context, LOCO_PROGRAMMABLE_COMMAND(slot), word)) return LOCO_PROGRAMMABLE_ERROR_BUS;
    return await_state(bus, slot, 1u << result, &state);
}

loco_programmable_status loco_programmable_read_slot(const loco_programmable_bus *bus, unsigned slot, loco_programmable_slot *found)
{
    uint32_t state, sizes;
    loco_programmable_status status = check_slot(bus, slot);
    if (status != LOCO_PROGRAMMABLE_OK) return status;
    if (bus->read(bus->context, LOCO_PROGRAMMABLE_STATE(slot), &state)
        || bus->read(bus->context, LOCO_PROGRAMMABLE_SIZES(slot), &sizes))
        return LOCO_PROGRAMMABLE_ERROR_BUS;
    found->state = (loco_programmable_state)state;
    found->message_bits = sizes & 0xffffu;
    found->length = sizes >> 16;
    return LOCO_PROGRAMMABLE_OK;
}

loco_programmable_status loco_programmable_load(const loco_programmable_bus *bus, unsigned slot, const uint32_t (*writes)[2], size_t count)
{
    const unsigned under_way = 1u << LOCO_PROGRAMMABLE_DRAINING | 1u << LOCO_PROGRAMMABLE_LOADING;
    uint32_t state;
    size_t at;
    int refused;
    loco_programmable_status status = check_slot(bus, slot);
    if (status != LOCO_PROGRAMMABLE_OK) return status;

    /* The writes are a command, the image and its checksum. The image starts as the registers do. */
    if (count < HEADER_WORDS + 2) return LOCO_PROGRAMMABLE_ERROR_DAMAGED;
    for (at = 0; at < HEADER_WORDS; at++) {
        uint32_t own;
        if (bus->read(bus->context, 4 * (uint32_t)at, &own)) return LOCO_PROGRAMMABLE_ERROR_BUS;
        if (writes[1 + at][1] != own) return LOCO_PROGRAMMABLE_ERROR_FOREIGN;
    }

    /* Until the slot is seen loading, its state may be that of the code before. */
    status = command(bus, slot, LOCO_PROGRAMMABLE_LOAD, LOCO_PROGRAMMABLE_LOADING);
    if (status != LOCO_PROGRAMMABLE_OK) return status;
    for (at = 1, refused = 0; at + 1 < count && !refused; at++)
        refused = bus->write(bus->context, LOCO_PROGRAMMABLE_DATA(slot), writes[at][1]);

    /* The slot's state tells more than the responses, which some buses do not pass on. A write
     * that gave an error is over, so there is then nothing to wait for. */
    refused = bus->write(bus->context, LOCO_PROGRAMMABLE_COMMIT(slot), writes[count - 1][1]);
    status = await_state(bus, slot, refused ? ~0u : ~under_way, &state);
    if (status != LOCO_PROGRAMMABLE_OK) return status;
    switch (state) {
    case LOCO_PROGRAMMABLE_IN_SERVICE: return LOCO_PROGRAMMABLE_OK;
    case LOCO_PROGRAMMABLE_WRONG_CORE: return LOCO_PROGRAMMABLE_ERROR_FOREIGN;
    case LOCO_PROGRAMMABLE_DAMAGED: return LOCO_PROGRAMMABLE_ERROR_DAMAGED;
    default: return LOCO_PROGRAMMABLE_ERROR_BUS;
    }
}

loco_programmable_status loco_programmable_stop(const loco_programmable_bus *bus, unsigned slot)
{
    loco_programmable_status status = check_slot(bus, slot);
    return status != LOCO_PROGRAMMABLE_OK ? status : command(bus, slot, LOCO_PROGRAMMABLE_STOP, LOCO_PROGRAMMABLE_EMPTY);
}
