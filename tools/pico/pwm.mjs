// The package's PWM, on a clock that follows the chip's, and a trace of what it does to the pins.
import { SimulationClock } from './node_modules/rp2350js/dist/esm/clock/simulation-clock.js';
import { RPPWM } from './node_modules/rp2350js/dist/esm/peripherals/pwm.js';
import { HOST } from './rom_devices.mjs';
import { field } from './registers.mjs';

const SLICES = 8, REGISTERS_A_SLICE = 5, PINS = 32, KEPT_EDGES = 20000;

export class Pwm {
    constructor(registers, chip) {
        Object.assign(this, { chip, clock: new SimulationClock(), cycles: chip.time.cycles });
        this.edges = []; // each is a pin, a time in microseconds, and a new level
        this.pwm = new RPPWM({
            ...HOST,
            clock: this.clock,
            clkSys: chip.model.megahertz * 1e6,
            dma_setDREQ: () => {},
            gpio: Array.from({ length: PINS }, (_, pin) =>
                ({ checkForUpdates: () => this.noteEdge(pin) })),
        }, 'PWM');
        this.pwm.reset();
        const register = (at) => ({
            at,
            read: () => this.pwm.readUint32(at),
            write: (value) => {
                this.follow();
                this.pwm.writeUint32(at, value);
            },
        });
        registers.define(chip.model.bases.pwm,
            Array.from({ length: SLICES * REGISTERS_A_SLICE }, (_, index) => register(4 * index)),
            chip.resets.guard('PWM'));
    }

    follow() {
        const { cycles, cyclesPerUs } = this.chip.time;
        this.clock.tick((cycles - this.cycles) * 1000 / cyclesPerUs);
        this.cycles = cycles;
    }

    isHigh(pin) {
        return field(this.pwm.gpioValue, pin, 1) === 1;
    }

    noteEdge(pin) {
        if (this.edges.length < KEPT_EDGES && this.chip.pins.controls[pin] &&
            this.chip.pins.state(pin) === '~')
            this.edges.push([pin, this.clock.micros, Number(this.isHigh(pin))]);
    }

    // The chip's time barely moves while it sleeps, so the tests move the waves' own.
    runAhead(milliseconds) {
        this.clock.tick(milliseconds * 1e6);
    }

    runningSlices() {
        return this.pwm.channels.filter(({ csr }) => csr & 1).map(({ index }) => index);
    }
}
