// Stands in for the two things that we need of the boot ROM: starting boot2, and BOOTSEL.
import { Bootsel, Fault, insist } from './events.mjs';

export const ROM_SIZE = 0x4000;

const BOOT2_IN_RAM = 0x41F00;
// Made-up addresses. The firmware has to find them through the pointers at 0x14 and 0x18.
const TABLE = 0x1000, LOOKUP = 0x2000, RESET_USB_BOOT = 0x3000;
const BX_LR = 0x4770;

function crc32Mpeg2(bytes) {
    let crc = -1;
    for (const byte of bytes) {
        for (let bit = 7; bit >= 0; bit--)
            crc = crc << 1 ^ ((crc >>> 31 ^ byte >> bit) & 1 ? 0x04C11DB7 : 0);
    }
    return crc >>> 0;
}

export function startBoot2({ flash, ram, cpu }) {
    const boot2 = Buffer.from(flash.cells.subarray(0, 256));
    insist(crc32Mpeg2(boot2.subarray(0, 252)) === boot2.readUInt32LE(252),
        'boot2 has a wrong checksum');
    ram.set(boot2, BOOT2_IN_RAM);
    cpu.core.PC = cpu.core.SP = 0x20000000 + BOOT2_IN_RAM;
}

export function readRom(address, { cpu, clocks }) {
    const { registers } = cpu.core;
    switch (address) {
    case 0x14:
        return TABLE;
    case 0x18:
        return LOOKUP | 1;
    case LOOKUP:
        insist(registers[0] === TABLE && registers[1] === Buffer.from('UB').readUInt16LE(),
            'the ROM was asked for a function that is not modelled');
        registers[0] = RESET_USB_BOOT | 1;
        return BX_LR;
    case RESET_USB_BOOT:
        insist(registers[0] === 0 && registers[1] === 0, 'BOOTSEL was entered with odd arguments');
        insist(clocks.watchdogHz() === 1e6, 'BOOTSEL was entered without the watchdog\'s tick');
        throw new Bootsel();
    default:
        throw new Fault();
    }
}
