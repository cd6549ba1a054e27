#!/bin/sh
# Usage: pool_size.sh NM IMAGE
# Prints the size of the image's pool. A PC finds its own at boot, so it gets the most there can be.
set -eu

address_of() {
    "$1" "$2" | sed -n "s/ . $3\$//p"
}

start=$(address_of "$1" "$2" pool_start)
end=$(address_of "$1" "$2" pool_end)
if [ -n "$start" ] && [ -n "$end" ]; then
    echo $((0x$end - 0x$start))
else
    echo $((1 << 30))
fi
