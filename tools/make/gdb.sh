#!/bin/sh
# Usage: gdb.sh IMAGE QEMU_COMMAND...
# Starts the image in QEMU, halted, with GDB attached. QEMU ends when GDB does.
set -eu
image=$1
shift
folder=$(mktemp -d)
emulator=
trap '[ -z "$emulator" ] || kill "$emulator" 2>/dev/null; rm -rf "$folder"' EXIT
trap : INT
trap 'exit 1' HUP TERM

# With -daemonize, QEMU returns once it is listening, and is out of the way of GDB's Ctrl-C.
"$@" -nodefaults -display none -kernel "$image" -S -daemonize -pidfile "$folder/pid" \
    -chardev pty,id=console -gdb "unix:$folder/gdb,server=on,wait=off"
emulator=$(cat "$folder/pid")
echo "For the console, run in another terminal: tapedeck console --port THAT_DEVICE"
gdb-multiarch -q "$image" -ex "target remote $folder/gdb"
