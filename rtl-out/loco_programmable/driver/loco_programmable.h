/* The driver of loco_programmable: C99, with no allocation and no state of its own.
 * Each top-level module has its own registers, so give each its own bus. */
#ifndef LOCO_PROGRAMMABLE_H
#define LOCO_PROGRAMMABLE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Byte addresses, from the module's base. */
#define LOCO_PROGRAMMABLE_FORMAT 0x000u /* 0x4c43 in bits 31:16, the image format's version in 15:0 */
#define LOCO_PROGRAMMABLE_SYMBOLS 0x004u /* the longest frame in bits 31:16, the largest alphabet in 15:0 */
#define LOCO_PROGRAMMABLE_WEIGHTS 0x008u /* the most states in bits 31:16, the most precision in 15:0 */
#define LOCO_PROGRAMMABLE_EXTRAS 0x00cu /* what else an image must carry for this core; 0 for nothing */
#define LOCO_PROGRAMMABLE_SLOTS 0x010u /* the clocks for a frame in bits 31:16, the number of slots in 15:0 */
#define LOCO_PROGRAMMABLE_STATE(slot) (0x400u + 0x20u * (slot)) /* the slot's state */
#define LOCO_PROGRAMMABLE_SIZES(slot) (0x404u + 0x20u * (slot)) /* its code's m in bits 31:16 and message bits in 15:0; 0 out of service */
#define LOCO_PROGRAMMABLE_COMMAND(slot) (0x408u + 0x20u * (slot)) /* 1 takes the slot out of service and starts a load; 2 only takes it out */
#define LOCO_PROGRAMMABLE_DATA(slot) (0x40cu + 0x20u * (slot)) /* the image's next word */
#define LOCO_PROGRAMMABLE_COMMIT(slot) (0x410u + 0x20u * (slot)) /* the image's checksum, which ends the load and starts the service */
#define LOCO_PROGRAMMABLE_LOAD 1u
#define LOCO_PROGRAMMABLE_STOP 2u

/* Both return 0, or anything else for an error response. A bus that cannot tell returns 0.
 * Writes may be posted, and reads may pass them, as long as the writes keep their order. */
typedef struct {
    int (*read)(void *context, uint32_t address, uint32_t *data);
    int (*write)(void *context, uint32_t address, uint32_t data);
    void *context;
} loco_programmable_bus;

typedef enum {
    LOCO_PROGRAMMABLE_OK = 0,
    LOCO_PROGRAMMABLE_ERROR_BUS,     /* an access failed, or no such core answers there */
    LOCO_PROGRAMMABLE_ERROR_SLOT,    /* the core has no such slot */
    LOCO_PROGRAMMABLE_ERROR_FOREIGN, /* the image was made for another core */
    LOCO_PROGRAMMABLE_ERROR_DAMAGED, /* the image is not whole */
    LOCO_PROGRAMMABLE_ERROR_TIMEOUT  /* the slot's state did not follow in time; a packet may hold it */
} loco_programmable_status;

typedef enum {
    LOCO_PROGRAMMABLE_EMPTY = 0, /* after reset or a stop, or another slot's load cut in */
    LOCO_PROGRAMMABLE_IN_SERVICE = 1, /* it codes frames */
    LOCO_PROGRAMMABLE_DRAINING = 2, /* it takes no new frames, and finishes those that it has */
    LOCO_PROGRAMMABLE_LOADING = 3, /* it takes an image */
    LOCO_PROGRAMMABLE_WRONG_CORE = 4, /* the image's header or sizes are not for this core */
    LOCO_PROGRAMMABLE_DAMAGED = 5 /* the image was short, or its checksum was wrong */
} loco_programmable_state;

typedef struct {
    unsigned image_version, alphabet, length, precision, states, slots;
    unsigned period; /* clocks from one frame to the next */
} loco_programmable_limits;

typedef struct {
    loco_programmable_state state;
    unsigned message_bits, length; /* 0 unless it is in service */
} loco_programmable_slot;

loco_programmable_status loco_programmable_read_limits(const loco_programmable_bus *bus, loco_programmable_limits *limits);

loco_programmable_status loco_programmable_read_slot(const loco_programmable_bus *bus, unsigned slot, loco_programmable_slot *found);

/* Loads the writes of `locogen program ... -o FILE.h` into any slot, and puts it in service.
 * An image for other limits is refused first, and the slot then keeps its code. */
loco_programmable_status loco_programmable_load(const loco_programmable_bus *bus, unsigned slot, const uint32_t (*writes)[2], size_t count);

/* Takes a slot out of service. It returns once the slot's frames are done. */
loco_programmable_status loco_programmable_stop(const loco_programmable_bus *bus, unsigned slot);

#ifdef __cplusplus
}
#endif

#endif
