/* Firmware that leaves its decisions to thermostat.pl. It runs on a host too. */
#include "wamgen.h"

#include <stdio.h>

static const struct {
    const char *room;
    double celsius;
} sensors[] = {{"kitchen", 15.8}, {"bedroom", 17.4}, {"cellar", 12.1}};

/* sensor(+Room, -Celsius) */
static bool sensor(wamgen_engine *engine, const wamgen_term *arguments, void *data) {
    (void)data;
    for (size_t i = 0; i < sizeof sensors / sizeof sensors[0]; i++) {
        if (wamgen_is(engine, arguments[0], sensors[i].room, 0)) {
            return wamgen_unify(engine, arguments[1], wamgen_float(engine, sensors[i].celsius));
        }
    }
    return wamgen_throw(engine, wamgen_compound(engine, "no_sensor", 1, arguments));
}

static void act(wamgen_engine *engine, wamgen_term room, wamgen_term action) {
    char room_name[16], action_name[16];
    int64_t degrees = 0;
    wamgen_get_name(engine, room, room_name, sizeof room_name);
    wamgen_get_name(engine, action, action_name, sizeof action_name);
    wamgen_get_integer(engine, wamgen_argument(engine, action, 0), &degrees);
    printf("%s the %s by %d\n", action_name, room_name, (int)degrees);
    fflush(stdout);
}

int main(void) {
    const wamgen_predicate predicate = {"sensor", 2, sensor, NULL};
    wamgen_engine *engine = wamgen_create(NULL);
    if (!engine || wamgen_define(engine, &predicate) != WAMGEN_TRUE) return 2;

    const wamgen_term arguments[] = {wamgen_variable(engine), wamgen_variable(engine)};
    wamgen_result result = wamgen_query(engine, wamgen_compound(engine, "action", 2, arguments));
    for (; result == WAMGEN_TRUE; result = wamgen_next(engine)) act(engine, arguments[0], arguments[1]);
    if (result != WAMGEN_FALSE) {
        char message[200];
        wamgen_message(engine, message, sizeof message);
        fprintf(stderr, "%s\n", message);
    }
    wamgen_close(engine);

    wamgen_destroy(engine);
    return result == WAMGEN_FALSE ? 0 : 2;
}
