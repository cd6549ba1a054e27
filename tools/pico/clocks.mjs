// The crystal, the PLLs, the clock generators, the resets, the timer and the watchdog.
import { insist, Restart } from './events.mjs';
import { Delay, field } from './registers.mjs';

export const BLOCKS = { IO_BANK0: 5, PADS_BANK0: 8, PLL_SYS: 12, PLL_USB: 13, SYSINFO: 19,
    TIMER: 21, UART0: 22, USB: 24 };

const CRYSTAL_HZ = 12e6, RING_HZ = 6.5e6;
const FLASH_PINS = 1 << 6 | 1 << 9; // the only blocks that the ROM has let out of reset

export class Resets {
    constructor(registers, hasClock) {
        this.waits = new Map();
        registers.define(0x4000C000, {
            reset: { at: 0, value: 0x1FFFFFF & ~FLASH_PINS, write: (held) => this.hold(held) },
            done: {
                at: 8,
                read: () => [...this.waits].reduce((done, [name, wait]) =>
                    hasClock(name) && wait.poll() ? done | 1 << BLOCKS[name] : done, FLASH_PINS),
            },
        });
    }

    hold(held) {
        insist(!(held & FLASH_PINS), 'the flash\'s pins were reset');
        for (const [name, bit] of Object.entries(BLOCKS)) {
            if (held >> bit & 1)
                this.waits.delete(name);
            else if (!this.waits.has(name))
                this.waits.set(name, new Delay());
        }
    }

    // Returns the check to make before each access to that block.
    guard(name) {
        return () => insist(this.waits.has(name) && this.waits.get(name).over,
            `${name} was used while in reset`);
    }
}

class Pll {
    constructor(registers, base, guard, clocks) {
        this.clocks = clocks;
        const relock = { write: () => { this.lock = new Delay(); } };
        this.lock = new Delay();
        this.is = registers.define(base, {
            status: { at: 0, read: () => this.vcoHz() > 0 && this.lock.poll() ? 0x80000001 : 1 },
            power: { at: 4, value: 0x2D, write: () => clocks.check() },
            feedback: { at: 8, ...relock },
            dividers: { at: 12, value: 0x77000, write: () => clocks.check() },
        }, guard);
    }

    vcoHz() {
        const { power, feedback } = this.is;
        const hz = power.value & 0x21 ? 0 : this.clocks.crystalHz() * feedback.value;
        insist(hz === 0 || hz >= 750e6 && hz <= 1600e6, `a PLL's VCO is set to ${hz} Hz`);
        return hz;
    }

    hz() {
        const { power, dividers } = this.is;
        return this.lock.over && !(power.value & 8)
            ? this.vcoHz() / field(dividers.value, 16, 3) / field(dividers.value, 12, 3) : 0;
    }
}

export class Clocks {
    constructor(registers, { time, crystalMs }) {
        this.crystalMs = crystalMs;
        const checked = { write: () => this.check() };
        this.resets = new Resets(registers, (name) =>
            name === 'UART0' ? this.periHz() > 0 : name !== 'USB' || this.usbHz() > 0);
        this.stable = new Delay();
        this.crystal = registers.define(0x40024000, {
            control: { at: 0, ...checked },
            status: { at: 4, read: () => this.crystalIsOn() && this.stable.poll() ? 1 << 31 : 0 },
            startup: { at: 12 },
        });
        this.sysPll = new Pll(registers, 0x40028000, this.resets.guard('PLL_SYS'), this);
        this.usbPll = new Pll(registers, 0x4002C000, this.resets.guard('PLL_USB'), this);
        this.is = registers.define(0x40008000, {
            ref: { at: 0x30, ...checked },
            refSelected: { at: 0x38, read: () => 1 << field(this.is.ref.value, 0, 2) },
            sys: { at: 0x3C, ...checked },
            sysSelected: { at: 0x44, read: () => 1 << field(this.is.sys.value, 0, 1) },
            peri: { at: 0x48 },
            usb: { at: 0x54 },
        });
        this.power = registers.define(0x40010000, { watchdogResets: { at: 8 } });
        this.watchdog = registers.define(0x40058000, {
            control: { at: 0, write: (value) => value >>> 31 && this.bite() },
            tick: { at: 0x2C, value: 0x200 },
        });
        registers.define(0x40054000, {
            rawLow: { at: 0x28, read: () => this.readTimer(time) },
        }, this.resets.guard('TIMER'));
    }

    readTimer(time) {
        insist(this.watchdogHz() === 1e6, 'the timer was read without its tick of 1 us');
        return time.microseconds;
    }

    bite() {
        insist(this.power.watchdogResets.value === 0x1FFFC,
            'the watchdog must reset everything but the oscillators');
        throw new Restart();
    }

    crystalIsOn() {
        const on = this.crystal.control.value === 0xFABAA0;
        insist(!on || this.crystal.startup.value * 256 >= CRYSTAL_HZ / 1000 * this.crystalMs,
            `the crystal is given less than the ${this.crystalMs} ms that it needs to start`);
        return on;
    }

    crystalHz() {
        return this.crystalIsOn() && this.stable.over ? CRYSTAL_HZ : 0;
    }

    refHz() {
        return [RING_HZ, 0, this.crystalHz(), 0][field(this.is.ref.value, 0, 2)];
    }

    sysHz() {
        const { value } = this.is.sys;
        return value & 1 ? [this.sysPll.hz(), this.usbPll.hz()][field(value, 5, 3)] : this.refHz();
    }

    gatedHz({ value }, sources) {
        return value & 1 << 11 && sources[field(value, 5, 3)] || 0;
    }

    periHz() {
        return this.gatedHz(this.is.peri, [this.sysHz(), this.sysPll.hz(), this.usbPll.hz()]);
    }

    usbHz() {
        return this.gatedHz(this.is.usb, [this.usbPll.hz(), this.sysPll.hz()]);
    }

    watchdogHz() {
        const { value } = this.watchdog.tick;
        return value & 0x200 ? this.refHz() / field(value, 0, 9) : 0;
    }

    check() {
        insist(this.refHz() > 0 && this.sysHz() > 0, 'a clock was chosen before it was ready');
        insist(this.sysHz() <= 133e6, `the CPU was put on ${this.sysHz()} Hz`);
    }
}
