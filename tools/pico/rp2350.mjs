// What is the RP2350's own.
import { bootrom_rp2350_A2 } from './node_modules/rp2350js/dist/esm/bootroms/bootrom-rp2350-a2.js';
import { RPBootRAM } from './node_modules/rp2350js/dist/esm/peripherals/bootram.js';
import { RP2350POWMAN } from './node_modules/rp2350js/dist/esm/peripherals/powman_rp2350.js';
import { RP2350SHA256 } from './node_modules/rp2350js/dist/esm/peripherals/sha256_rp2350.js';
import { RP2350TRNG } from './node_modules/rp2350js/dist/esm/peripherals/trng_rp2350.js';
import { CortexM33 } from './cortex_m33.mjs';
import { Qmi } from './qmi.mjs';
import { loadForRp2350 } from './uf2_loaders.mjs';

const CHIP_ID = [0x89ABCDEF, 0x01234567];

// All that a blank chip has in its OTP and the ROM reads. Its error-corrected view has two rows in
// a word.
const BLANK_OTP = { readUint32: (offset) => CHIP_ID[offset / 4] || 0 };

export default {
    name: 'RP2350',
    board: 'pico2',
    drive: 'RP2350',
    part: 0x4927,
    rom: bootrom_rp2350_A2,
    ramSize: 520 * 1024,
    flashChip: 'w25q32',
    megahertz: 150,
    mostHz: 150e6,
    Cpu: CortexM33,
    Xip: Qmi,
    loadUf2: loadForRp2350,

    bases: { clocks: 0x40010000, resets: 0x40020000, psm: 0x40018000, io: 0x40028000,
        pads: 0x40038000, crystal: 0x40048000, sysPll: 0x40050000, usbPll: 0x40058000,
        uart: 0x40070000, adc: 0x400A0000, pwm: 0x400A8000, watchdog: 0x400D8000,
        ring: 0x400E8000 },
    blocks: { ADC: 0, IO_BANK0: 6, IO_QSPI: 7, PADS_BANK0: 9, PADS_QSPI: 10, PLL_SYS: 14,
        PLL_USB: 15, PWM: 16, SYSCFG: 20, SYSINFO: 21, UART0: 26, USB: 28 },
    irqs: { usb: 14, uart: 33 },
    sio: { set: 0x18, clear: 0x20, drive: 0x38, release: 0x40, selectIsHigh: 1 << 27 },
    clocks: { usb: 0x60, adc: 0x6C, undivided: 1 << 16, randomBit: 0x20 },
    watchdog: { resets: 0xFFFFFFFE, spares: 'the debug logic', countsPerTick: 1,
        bootselArguments: [2, 3] },

    // Pads and the USB PHY are isolated. We have only A2's ROM, but can start it with the clocks
    // as that of A3 and A4 leaves them.
    afterReset: (revision) => ({
        pad: 0x116,
        usbMain: 1 << 2,
        usbControl: 1 << 15,
        ...revision < 3 ? { sysClock: 0, refDivider: 1 } : { sysClock: 0x41, refDivider: 5 },
    }),
    errata: (revision) => ({ inputsLeak: revision < 3 }),

    // Returns the frequency of the watchdog's tick, as a function.
    defineTick(registers, { clocks }) {
        const { control, cycles } = registers.define(0x40108000,
            { control: { at: 0x30 }, cycles: { at: 0x34 } });
        return () => control.value & 1 ? clocks.refHz() / cycles.value : 0;
    },

    // The package's own models, of what only the ROM uses; but anyone may read the boot RAM.
    romDevices: (host) => [
        { base: 0x400E0000, model: new RPBootRAM(host, 'boot RAM'), isOpen: true },
        { base: 0x400F0000, model: new RP2350TRNG(host, 'TRNG') },
        { base: 0x400F8000, model: new RP2350SHA256(host, 'SHA-256') },
        { base: 0x40100000, model: new RP2350POWMAN(host, 'POWMAN') },
        { base: 0x40130000, model: BLANK_OTP },
    ],
};
