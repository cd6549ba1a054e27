// The user's pins: their functions, their pads, and the outputs that the CPU drives.
import { insist } from './events.mjs';
import { field } from './registers.mjs';

const PINS = [...Array(30).keys()], KEPT_CHANGES = 64;
const PWM = 4, SIO = 5, NO_FUNCTION = 31;
const LED = 25, ANALOGUE = [26, 27, 28, 29], RADIO = [23, 24, 25, 29];
const INPUT_ON = 1 << 6, OUTPUT_OFF = 1 << 7, ISOLATED = 1 << 8;

export class Pins {
    constructor(registers, chip) {
        const { resets, afterReset, model: { bases, sio } } = chip;
        const changes = (at, change) => ({ at, write: (bits) => {
            change(bits);
            this.noteChanges();
        } });
        this.chip = chip;
        this.controls = registers.define(bases.io, PINS.map((pin) =>
            ({ at: 4 + 8 * pin, value: NO_FUNCTION, write: (to) => this.checkUse(pin, to) })),
        resets.guard('IO_BANK0'));
        this.pads = registers.define(bases.pads, PINS.map((pin) =>
            ({ at: 4 + 4 * pin, value: afterReset.pad })), resets.guard('PADS_BANK0'));
        this.high = this.driven = this.grounded = this.lastDrivenHigh = 0;
        this.changes = [];
        registers.define(0xD0000000, {
            levels: { at: 0x04, read: () => this.levels() },
            flashLevels: { at: 0x08, value: sio.selectIsHigh }, // so BOOTSEL is not held
            set: changes(sio.set, (pins) => { this.high |= pins; }),
            clear: changes(sio.clear, (pins) => { this.high &= ~pins; }),
            drive: changes(sio.drive, (pins) => { this.driven |= pins; }),
            release: changes(sio.release, (pins) => { this.driven &= ~pins; }),
        });
    }

    checkUse(pin, purpose) {
        insist(!this.chip.wiring.hasRadio || !RADIO.includes(pin) || purpose === NO_FUNCTION,
            `GP${pin} was taken from the radio`);
    }

    // An isolated pad stays as it was after the reset.
    pad(pin) {
        const { value } = this.pads[pin];
        return value & ISOLATED ? this.chip.afterReset.pad : value;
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

    // 0 or 1 for an output, ~ for a wave, and for an input ^ or v for its pull, or - for none.
    state(pin) {
        if (this.serves(pin, PWM))
            return '~';
        if (this.serves(pin, SIO) && field(this.driven, pin, 1))
            return String(field(this.high, pin, 1));
        return '-v^-'[field(this.pad(pin), 2, 2)];
    }

    states() {
        return PINS.map((pin) => this.state(pin)).join('');
    }

    readsHigh(pin) {
        return Boolean(this.pad(pin) & INPUT_ON) && '1^'.includes(this.state(pin)) &&
            !field(this.grounded, pin, 1);
    }

    levels() {
        return PINS.reduce((levels, pin) => levels | this.readsHigh(pin) << pin, 0);
    }

    // With no override, and a pad that lets an output through.
    serves(pin, purpose) {
        return this.controls[pin].value === purpose && !(this.pad(pin) & (OUTPUT_OFF | ISOLATED));
    }

    feedsHighTo(pin, purpose) {
        const { value } = this.controls[pin];
        return field(value, 0, 5) === purpose && field(value, 16, 2) === 3;
    }

    // The inputs that could rest between the rails. With RP2350-E9 a pull-down does not stop that.
    leaking() {
        return (this.chip.errata.inputsLeak ? PINS : ANALOGUE).filter(
            (pin) => this.pad(pin) & INPUT_ON && 'v-'.includes(this.state(pin)));
    }

    get ledIsLit() {
        return this.state(LED) === '~' ? this.chip.pwm.isHigh(LED) : this.state(LED) === '1';
    }
}
