// The user's pins: their functions, their pads, and the outputs that the CPU drives.
import { field } from './registers.mjs';

const COUNT = 30, SIO = 5, LED = 25, ANALOGUE = [26, 27, 28, 29];

export class Pins {
    constructor(registers, resets) {
        const each = (first, step, value) =>
            Array.from({ length: COUNT }, (_, pin) => ({ at: first + step * pin, value }));
        this.controls = registers.define(0x40014000, each(4, 8, 31), resets.guard('IO_BANK0'));
        this.pads = registers.define(0x4001C000, each(4, 4, 0x56), resets.guard('PADS_BANK0'));
        this.high = this.driven = 0;
        registers.define(0xD0000000, {
            set: { at: 0x14, write: (pins) => { this.high |= pins; } },
            clear: { at: 0x18, write: (pins) => { this.high &= ~pins; } },
            drive: { at: 0x24, write: (pins) => { this.driven |= pins; } },
        });
    }

    // With no override, and a pad that works both ways.
    serves(pin, purpose) {
        return this.controls[pin].value === purpose && field(this.pads[pin].value, 6, 2) === 1;
    }

    isPulledUp(pin) {
        return field(this.pads[pin].value, 2, 2) === 2;
    }

    feedsHighTo(pin, purpose) {
        const { value } = this.controls[pin];
        return field(value, 0, 5) === purpose && field(value, 16, 2) === 3;
    }

    get analoguePinsLeak() {
        return ANALOGUE.some((pin) => field(this.pads[pin].value, 6, 1) === 1);
    }

    get ledIsLit() {
        return this.serves(LED, SIO) && field(this.high & this.driven, LED, 1) === 1;
    }
}
