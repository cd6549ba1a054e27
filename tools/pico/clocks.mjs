// The oscillators, the PLLs and the clock generators.
import { Bootsel, insist } from './events.mjs';
import { Delay, field } from './registers.mjs';

const CRYSTAL_HZ = 12e6, RING_HZ = 6.5e6;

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
    constructor(registers, chip) {
        const { model: { bases, clocks: own }, resets, afterReset } = chip;
        const checked = { write: () => this.check() };
        this.chip = chip;
        this.stable = new Delay();
        this.crystal = registers.define(bases.crystal, {
            control: { at: 0, write: () => this.setCrystal() },
            status: { at: 4, read: () => this.crystalIsOn() && this.stable.poll() ? 1 << 31 : 0 },
            startup: { at: 12 },
        });
        registers.define(bases.ring, {
            randomBit: { at: own.randomBit, read: () => Math.random() < 0.5 },
        });
        this.sysPll = new Pll(registers, bases.sysPll, resets.guard('PLL_SYS'), this);
        this.usbPll = new Pll(registers, bases.usbPll, resets.guard('PLL_USB'), this);
        this.is = registers.define(bases.clocks, {
            ref: { at: 0x30, ...checked },
            refDivider: { at: 0x34, value: afterReset.refDivider * own.undivided },
            refSelected: { at: 0x38, read: () => 1 << field(this.is.ref.value, 0, 2) },
            sys: { at: 0x3C, value: afterReset.sysClock, write: (to, old) => this.setSys(to, old) },
            sysSelected: { at: 0x44, read: () => 1 << field(this.is.sys.value, 0, 1) },
            peri: { at: 0x48 },
            usb: { at: own.usb },
            adc: { at: own.adc },
        });
    }

    // The boot ROM needs the crystal only for its USB loader, which is not run here.
    setCrystal() {
        if (this.chip.cpu.inRom) {
            this.chip.watchdog.checkBootselArguments();
            throw new Bootsel();
        }
        this.check();
    }

    setSys(value, old) {
        insist(field(value ^ old, 5, 3) === 0 || !((value | old) & 1) || this.chip.cpu.inRom,
            'the CPU\'s auxiliary clock was changed while in use');
        this.check();
    }

    crystalIsOn() {
        const { crystalMs } = this.chip;
        const on = this.crystal.control.value === 0xFABAA0;
        insist(!on || this.crystal.startup.value * 256 >= CRYSTAL_HZ / 1000 * crystalMs,
            `the crystal is given less than the ${crystalMs} ms that it needs to start`);
        return on;
    }

    crystalHz() {
        return this.crystalIsOn() && this.stable.over ? CRYSTAL_HZ : 0;
    }

    refHz() {
        const { ref, refDivider } = this.is;
        return [RING_HZ, 0, this.crystalHz(), 0][field(ref.value, 0, 2)] /
            (refDivider.value / this.chip.model.clocks.undivided);
    }

    sysHz() {
        const { value } = this.is.sys;
        return value & 1 ? [this.sysPll.hz(), this.usbPll.hz(), RING_HZ][field(value, 5, 3)]
            : this.refHz();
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

    adcHz() {
        return this.gatedHz(this.is.adc, [this.usbPll.hz(), this.sysPll.hz()]);
    }

    check() {
        insist(this.refHz() > 0 && this.sysHz() > 0, 'a clock was chosen before it was ready');
        insist(this.sysHz() <= this.chip.model.mostHz, `the CPU was put on ${this.sysHz()} Hz`);
    }
}
