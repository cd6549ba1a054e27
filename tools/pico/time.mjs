// The chip's own time, in CPU cycles and in USB's frames of 1 ms. Waiting skips it.
export const CYCLES_PER_US = 125;
const FRAME = 1000 * CYCLES_PER_US;

export class Time {
    constructor() {
        this.cycles = 0;
        this.frameEnd = 0;
    }

    beginFrame() {
        this.cycles = Math.max(this.cycles, this.frameEnd);
        this.frameEnd += FRAME;
    }

    microsecondsIntoFrame() {
        return (this.cycles - this.frameEnd + FRAME) / CYCLES_PER_US;
    }

    // The worst moment for a wait to end: see erratum E15 in usb_controller.mjs.
    lateInFrame(framesFromNow) {
        return this.frameEnd + framesFromNow * FRAME - 150 * CYCLES_PER_US;
    }

    skipTowards(cycles) {
        this.cycles = Math.max(this.cycles, Math.min(cycles, this.frameEnd));
    }
}
