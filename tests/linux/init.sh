#!/bin/busybox sh
# shellcheck shell=sh
# The guest's first process. It runs each script that comes on its second serial port, all in one
# shell, and answers with the status and the output. Both travel as a line of base64.
/bin/busybox --install -s /bin
export PATH=/usr/bin:/bin TERM=vt100 HOME=/tmp P=/dev/ttyACM0 USB=/sys/bus/usb/devices/1-1
mount -t proc - /proc
mount -t sysfs - /sys
mount -t devtmpfs - /dev
mkdir /dev/pts
mount -t devpts - /dev/pts
for module in usb-common usbcore xhci-hcd xhci-pci cdc-acm; do
    insmod /modules/$module.ko
done
cd /tmp || exit

# BusyBox's own would be found first, and lacks some settings.
stty() {
    /usr/bin/stty "$@"
}

# Takes a condition, and tries it for half a minute.
await() {
    for _ in $(seq 300); do
        eval "$1" && return
        sleep 0.1
    done
    echo "it never happened: $1"
    return 1
}

# Starts a command on a terminal of its own, for `press` and `shows`.
window() {
    rm -f keys screen
    mkfifo keys
    : >screen
    script -qefc "$1" /dev/null <keys >>screen &
    exec 8>keys
}

press() {
    printf '%b' "$1" >&8
}

shows() {
    await "grep -q '$1' screen" || { tail -n 20 screen && false; }
}

exec 9<>/dev/ttyS1
stty -F /dev/ttyS1 raw -echo
echo ready >&9
# Subshells use the port, since BusyBox drops what it has read of a line when a child of its own ends.
while script=$(read -r line <&9 && echo "$line"); do
    eval "$(echo "$script" | base64 -d)" >/said 2>&1 </dev/null 9>&-
    (echo "$? $(base64 -w 0 /said)" >&9)
done
