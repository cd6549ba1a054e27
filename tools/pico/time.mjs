// The chip's own time, in CPU cycles and in USB's frames of 1 ms. Waiting skips it.
export const CYCLES_PER_US = 125;
const FRAME = 1000 * CYCLES_PER_US;
// A frame has room for about this many full packets on each endpoint.
const SLOTS = 16;

export class Time {
    constructor() {
        this.cycles = 0;
        this.frameEnd = 0;
    }

    get microseconds() {
        return Math.floor(this.cycles / CYCLES_PER_US);
    }

    beginFrame() {
        this.cycles = Math.max(this.cycles, this.frameEnd);
        this.frameEnd += FRAME;
    }

    slotEnd() {
        return Math.ceil((Math.floor(this.cycles * SLOTS / FRAME) + 1) * FRAME / SLOTS);
    }

    microsecondsIntoFrame() {
        return (this.cycles - this.frameEnd + FRAME) / CYCLES_PER_US;
    }

    // The worst moment for a wait of at least that long to end: see E15 in usb_controller.mjs.
    lateInFrameAfter(milliseconds) {
        const beforeEnd = 150 * CYCLES_PER_US;
        return Math.ceil((this.cycles + beforeEnd) / FRAME + milliseconds) * FRAME - beforeEnd;
    }

    skipTowards(cycles) {
        this.cycles = Math.max(this.cycles, Math.min(cycles, this.frameEnd));
    }
}
