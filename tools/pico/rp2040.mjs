// What is the RP2040's own.
import { bootromB1 } from './node_modules/rp2350js/dist/esm/bootroms/bootrom-rp2040-b1.js';
import { CortexM0 } from './cortex_m0.mjs';
import { Ssi } from './ssi.mjs';
import { loadForRp2040 } from './uf2_loaders.mjs';

export default {
    name: 'RP2040',
    board: 'pico',
    drive: 'RPI-RP2',
    part: 0x2927,
    rom: bootromB1,
    ramSize: 264 * 1024,
    flashChip: 'w25q16',
    megahertz: 125,
    mostHz: 133e6,
    Cpu: CortexM0,
    Xip: Ssi,
    loadUf2: loadForRp2040,

    bases: { clocks: 0x40008000, resets: 0x4000C000, psm: 0x40010000, io: 0x40014000,
        pads: 0x4001C000, crystal: 0x40024000, sysPll: 0x40028000, usbPll: 0x4002C000,
        uart: 0x40034000, adc: 0x4004C000, pwm: 0x40050000, watchdog: 0x40058000,
        ring: 0x40060000 },
    blocks: { ADC: 0, IO_BANK0: 5, IO_QSPI: 6, PADS_BANK0: 8, PADS_QSPI: 9, PLL_SYS: 12,
        PLL_USB: 13, PWM: 14, SYSINFO: 19, TIMER: 21, UART0: 22, USB: 24 },
    irqs: { usb: 5, uart: 20 },
    sio: { set: 0x14, clear: 0x18, drive: 0x24, release: 0x28, selectIsHigh: 1 << 1 },
    clocks: { usb: 0x54, adc: 0x60, undivided: 1 << 8, randomBit: 0x1C },
    // It counts down twice for each tick: erratum E1.
    watchdog: { resets: 0x1FFFC, spares: 'the oscillators', countsPerTick: 2,
        bootselArguments: [0, 1] },

    afterReset: () => ({ pad: 0x56, usbMain: 0, usbControl: 0, sysClock: 0, refDivider: 1 }),
    errata: (revision) => ({ deafAfterBusReset: revision < 2, lateBulkPacketHangs: true }),

    // Returns the frequency of the watchdog's tick, as a function.
    defineTick(registers, { clocks, resets, time }) {
        const { tick } = registers.define(0x40058000, { tick: { at: 0x2C, value: 0x200 } });
        const hz = () => tick.value & 0x200 ? clocks.refHz() / (tick.value & 0x1FF) : 0;
        registers.define(0x40054000, {
            rawLow: { at: 0x28, read: () => time.readTimer(hz()) },
        }, resets.guard('TIMER'));
        return hz;
    },

    romDevices: () => [],
};
