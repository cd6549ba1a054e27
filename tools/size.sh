#!/bin/sh
# Usage: size.sh BOARD IMAGE CROSS FLASH_BUDGET POOL_BUDGET
# Prints what an image takes, and fails if it is over a budget. An empty budget is not checked.
set -eu
board=$1 image=$2 cross=$3 flash_budget=$4 pool_budget=$5

symbol() {
    "${cross}nm" -t d "$image" | awk -v name="$1" '$3 == name { value = $1 } END { print value + 0 }'
}

flash=$("${cross}size" "$image" | awk 'NR == 2 { print $1 + $2 }')
stack=$(($(symbol STACK_SIZE) + $(symbol HANDLER_STACK_SIZE)))
static=$(($("${cross}size" "$image" | awk 'NR == 2 { print $2 + $3 }') - stack))
pool=$(($(symbol pool_end) - $(symbol pool_start)))
[ "$(symbol image_end)" = 0 ] || pool="as the loader reports"

# Each symbol counts towards the file that defines it, with whatever was inlined into it.
parts=$("${cross}nm" -S -l -t d "$image" | awk -v total="$flash" '
    $3 ~ /^[tTrRdD]$/ {
        part = $4 ~ /^(packed|phrases)\./ ? "messages and help" \
            : match($5, /interp\/[^\/]+\//) ? substr($5, RSTART + 7, RLENGTH - 8) \
            : $5 ~ /kernel\/(debugger|replay)|interp\/view/ ? "debugger" \
            : $5 ~ /interp\/integer/ ? "big integers" \
            : $5 ~ /interp\// ? "machine, pool, text" \
            : $5 ~ /kernel\/(store|programs|name)/ ? "store" \
            : $5 ~ /kernel\/(link|frame|ymodem|crc)/ ? "link, YMODEM" \
            : $5 ~ /kernel\// ? "shell, editor" \
            : $5 ~ /boards\// ? "board" : ""
        if (part != "") { bytes[part] += $2; total -= $2 }
    }
    END {
        bytes["other"] = total
        for (part in bytes) printf "  %-22s%6d\n", part, bytes[part]
    }' | sort)
printf '%s: flash %s%s, static RAM %s, stack %s, pool %s\n%s\n' "$board" "$flash" \
    "${flash_budget:+ of $flash_budget}" "$static" "$stack" "$pool" "$parts"

if [ -n "$flash_budget" ] && [ "$flash" -gt "$flash_budget" ]; then
    echo "$board: error: the image is $((flash - flash_budget)) bytes over its flash budget" >&2
    exit 1
fi
if [ -n "$pool_budget" ] && [ "$pool" -lt "$pool_budget" ]; then
    echo "$board: error: the pool is $((pool_budget - pool)) bytes short of its budget" >&2
    exit 1
fi
