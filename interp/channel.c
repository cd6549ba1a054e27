#include "interp/channel.h"

static void leave_stream(struct channel *channel)
{
#if __STDC_HOSTED__
    if (channel->swap_streams) {
        channel->swap_streams(channel);
        return;
    }
#endif
    channel->flush(channel);
}

struct sink *channel_choose(struct channel *channel, bool to_stderr)
{
    if (channel->to_stderr != to_stderr) {
        leave_stream(channel);
        channel->to_stderr = to_stderr;
    }
    return &channel->out;
}
