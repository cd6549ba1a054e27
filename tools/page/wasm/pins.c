#include "tools/page/wasm/pins.h"

#include "tools/page/wasm/host.h"

unsigned page_requests;

static double spell_for_host(const struct pin_request *request)
{
    const struct request_kind *kind = &request_kinds[request->action];
    double fraction = request_is(request, PINS_WAIT) ? request->microseconds / 1000.0 : 0;
    bool draws = request_draws(request);
    bool shows_text = draws && (request->is_implied || request_is(request, PINS_SHOW));
    return host_request(kind->name, kind->operands[0] == OPERAND_PIN ? request->pin : "",
                        request->value + fraction, draws ? request->pixels : NULL, request->text,
                        shows_text ? request->text_length : 0, kind->answer_bits > 0);
}

static int32_t pass_to_host(struct channel *channel, struct machine *m,
                            const struct pin_request *request)
{
    (void)m;
    if (request->is_implied && request_is(request, PINS_TIME))
        return 0;
    if (request_is(request, PINS_RANDOM))
        return host_noise();
    /* What was said before a request must come before it. */
    channel->flush(channel);
    page_requests++;
    double given = spell_for_host(request);
    return __builtin_isnan(given) ? ANSWER_LATER : (int32_t)given;
}

const struct pin_device page_pins = {.lacks = pins_lack_nothing, .perform = pass_to_host};
const struct pin_device page_debugged_pins = {
    .lacks = pins_lack_nothing, .perform = pass_to_host, .lists_requests = true};
