// The user's pins: their functions, their pads, and the outputs that the CPU drives.
import { field } from './registers.mjs';

const PINS = [...Array(30).keys()], KEPT_CHANGES = 64;
const SIO = 5, LED = 25, ANALOGUE = [26, 27, 28, 29];

export class Pins {
    constructor(registers, chip) {
        const { resets } = chip.clocks;
        const changes = (at, change) => ({ at, write: (bits) => {
            change(bits);
            this.noteChanges();
        } });
        const each = (first, step, value) =>
            PINS.map((pin) => ({ at: first + step * pin, value }));
        this.chip = chip;
        this.controls = registers.define(0x40014000, each(4, 8, 31), resets.guard('IO_BANK0'));
        this.pads = registers.define(0x4001C000, each(4, 4, 0x56), resets.guard('PADS_BANK0'));
        this.high = this.driven = this.grounded = this.lastDrivenHigh = 0;
        this.changes = [];
        registers.define(0xD0000000, {
            levels: { at: 0x04, read: () => this.levels() },
            set: changes(0x14, (pins) => { this.high |= pins; }),
            clear: changes(0x18, (pins) => { this.high &= ~pins; }),
            drive: changes(0x24, (pins) => { this.driven |= pins; }),
            release: changes(0x28, (pins) => { this.driven &= ~pins; }),
        });
    }

    // Keeps the latest times at which the CPU's high outputs changed.
    noteChanges() {
        const drivenHigh = this.high & this.driven;
        if (drivenHigh !== this.lastDrivenHigh) {
            const change = { ticks: this.chip.cpu.ticks, drivenHigh };
            this.changes = [...this.changes.slice(1 - KEPT_CHANGES), change];
        }
        this.lastDrivenHigh = drivenHigh;
    }

    // 0 or 1 for an output, and for an input ^ or v for its pull, or - for none.
    state(pin) {
        const pad = this.pads[pin].value;
        if (this.controls[pin].value === SIO && field(this.driven, pin, 1) && !field(pad, 7, 1))
            return String(field(this.high, pin, 1));
        return '-v^-'[field(pad, 2, 2)];
    }

    states() {
        return PINS.map((pin) => this.state(pin)).join('');
    }

    levels() {
        return PINS.reduce((levels, pin) => {
            const isHigh = '1^'.includes(this.state(pin)) && !field(this.grounded, pin, 1);
            return levels | (isHigh && field(this.pads[pin].value, 6, 1)) << pin;
        }, 0);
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
