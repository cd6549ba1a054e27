// rp2040js's Cortex-M0+, with what it lacks: hard faults, an MPU, and a WFI that obeys PRIMASK.
import { performance } from 'perf_hooks';
// The package exports its CPU only inside a whole chip, which is slow to make.
import { CortexM0Core } from './node_modules/rp2040js/dist/esm/cortex-m0-core.js';
import { Fault, hex, insist } from './events.mjs';
import { field } from './registers.mjs';

const HARD_FAULT = 3, SYSTICK = 15, FIRST_IRQ = 16;

function undefinedInstruction() {
    throw new Fault();
}

export class Cpu {
    constructor(registers, chip) {
        Object.assign(this, { chip, enabled: 0, tickPending: false, tickDue: Infinity, ticks: 0 });
        this.stacking = this.stackingFailed = false;
        this.core = new CortexM0Core(Object.assign(chip.bus, {
            onBreak: undefinedInstruction,
            logger: { warn: undefinedInstruction, info: () => {} },
        }));
        this.is = registers.define(0xE000E000, {
            tickControl: { at: 0x10, write: (value) => this.setTick(value === 7) },
            tickReload: { at: 0x14 },
            tickValue: { at: 0x18, read: () => this.tickCount() },
            enable: { at: 0x100, write: (irqs) => { this.enabled |= irqs; } },
            disable: { at: 0x180, write: (irqs) => { this.enabled &= ~irqs; } },
            vectors: { at: 0xD08, write: (address) => { this.core.VTOR = address & ~0xFF; } },
            mpuControl: { at: 0xD94 },
            mpuBase: { at: 0xD9C },
            mpuAttributes: { at: 0xDA0 },
        });
    }

    // One region without access, over the default map, is all that is modelled.
    forbids(address) {
        const { mpuControl, mpuBase, mpuAttributes } = this.is;
        const size = 2 ** (field(mpuAttributes.value, 1, 5) + 1);
        return mpuControl.value === 5 && (mpuAttributes.value & 0x0700FF01) === 1 &&
            Math.floor(address / size) === Math.floor(mpuBase.value / size);
    }

    tickMilliseconds() {
        return (field(this.is.tickReload.value, 0, 24) + 1) * 1000 / this.chip.clocks.sysHz();
    }

    // As in QEMU, the tick follows the wall clock, so that time-outs suit the other end of a line.
    setTick(running) {
        this.tickDue = running ? performance.now() + this.tickMilliseconds() : Infinity;
    }

    tickCount() {
        const left = this.tickPending ? 0 : Math.max(this.tickDue - performance.now(), 0);
        return Math.floor(this.is.tickReload.value * Math.min(left / this.tickMilliseconds(), 1));
    }

    millisecondsToTick() {
        return Math.min(Math.ceil(this.tickDue - performance.now()), 1000);
    }

    followWallClock() {
        const now = performance.now();
        if (now >= this.tickDue) {
            this.tickPending = true;
            this.tickDue = Math.max(this.tickDue + this.tickMilliseconds(), now);
        }
    }

    pendingException() {
        const irqs = this.chip.interrupts() & this.enabled;
        return this.tickPending ? SYSTICK : irqs && FIRST_IRQ + 31 - Math.clz32(irqs & -irqs);
    }

    get asleep() {
        return this.core.waiting && !this.pendingException();
    }

    // An access that fails while the CPU saves its registers is lost, and the entry goes on.
    refuseAccess() {
        if (!this.stacking)
            throw new Fault();
        this.stackingFailed = true;
    }

    enter(exception) {
        const { core } = this;
        this.stacking = true;
        this.stackingFailed = false;
        core.exceptionEntry(exception);
        this.stacking = false;
        if (this.stackingFailed) {
            core.IPSR = HARD_FAULT;
            core.PC = core.readUint32(core.VTOR + 4 * HARD_FAULT);
        }
        core.PC &= ~1;
    }

    // All interrupts have one priority, so none comes on top of a handler.
    takeInterrupt() {
        const { core } = this;
        const exception = core.PM || core.IPSR !== 0 ? 0 : this.pendingException();
        core.interruptsUpdated = false;
        if (exception === SYSTICK) {
            this.tickPending = false;
            this.ticks++;
            this.chip.sampleLed();
        }
        if (exception)
            this.enter(exception);
    }

    // Runs until that time, a sleep or a fault. Returns true if it stopped at a breakpoint.
    run(until, breakpoints) {
        const { core, chip: { time } } = this;
        const { registers } = core;
        const watching = breakpoints.size > 0;
        let address = 0;
        core.waiting = this.asleep;
        core.interruptsUpdated = true;
        try {
            while (time.cycles < until && !core.waiting) {
                if (core.interruptsUpdated)
                    this.takeInterrupt();
                address = registers[15];
                if (watching && breakpoints.has(address))
                    return true;
                const cycles = core.executeInstruction();
                time.cycles += cycles;
            }
        } catch (event) {
            if (!(event instanceof Fault))
                throw event;
            insist(core.IPSR !== HARD_FAULT, `the CPU locked up at ${hex(address)}`);
            core.PC = address;
            this.enter(HARD_FAULT);
        }
        return false;
    }
}
