#include "tools/command/native_pins.h"

#include "tools/command/process.h"

#include <sys/random.h>
#include <time.h>

/* In short naps, between which a panel is drawn and Ctrl-C is seen. */
static void sleep_for(struct machine *m, const struct pin_request *request)
{
    enum { NAP_US = 10000 };
    uint64_t deadline_us =
        process_microseconds() + UINT64_C(1000) * request->value + request->microseconds;
    for (;;) {
        machine_wait(m, 0);
        uint64_t now_us = process_microseconds();
        if (now_us >= deadline_us)
            return;
        long nap_us = deadline_us - now_us < NAP_US ? (long)(deadline_us - now_us) : NAP_US;
        nanosleep(&(struct timespec){.tv_nsec = 1000 * nap_us}, NULL);
    }
}

static int32_t make_noise(void)
{
    int32_t noise = 0;
    bool has_come = getrandom(&noise, sizeof noise, GRND_NONBLOCK) == sizeof noise;
    return has_come ? noise : (int32_t)process_microseconds();
}

static int32_t perform_natively(struct channel *channel, struct machine *m,
                                const struct pin_request *request)
{
    (void)channel;
    if (request->action == PINS_TIME)
        return (int32_t)process_milliseconds();
    if (request->action == PINS_RANDOM)
        return make_noise();
    sleep_for(m, request);
    return 0;
}

const struct pin_device native_pins = {.lacks = pins_lack_everything, .perform = perform_natively};
