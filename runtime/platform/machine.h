/* What a generated machine exports. */
#ifndef WAM_MACHINE_H
#define WAM_MACHINE_H

#include "platform.h"

/* The program that was linked in. */
extern const uint8_t wam_program[];

uintptr_t machine_state_bytes(void);

/* Runs an engine to its end. The state is zeroed memory of the size above, aligned for any type. */
void machine_main(void *state, struct wam_launch *launch, int32_t *status);

/* Aborts the goal that the Prolog machine is running. Safe in a signal handler or another thread. */
void wam_interrupt(void *state);

#endif
