/* Starts firmware that has no main function of its own. */
#include "machine.h"
#include "settings.h"

#include <stddef.h>

int main(void) {
    static const uint8_t complaint[] = "Error: there is not enough memory to start\n";
    uintptr_t size = machine_state_bytes();
    void *state = wam_allocate(size);
    if (!state) {
        wam_write(NULL, 2, complaint, sizeof complaint - 1);
        return 2;
    }
    wam_clear(state, size);
    struct wam_launch launch = {wam_program, WAM_MEMORY - size, 0, NULL, NULL};
    int32_t status = 2;
    machine_main(state, &launch, &status);
    return status;
}
