// What can cut an instruction short.

// The CPU takes a hard fault.
export class Fault {}
// The chip starts again: by its watchdog, or after a power cut.
export class Restart {}
// The firmware has called the boot ROM's USB loader.
export class Bootsel {}
// The firmware has done what a real chip or host would not stand for, or what is not modelled.
export class Violation extends Error {}

export function insist(condition, message) {
    if (!condition)
        throw new Violation(message);
}

export function hex(number) {
    return `0x${(number >>> 0).toString(16).toUpperCase()}`;
}
