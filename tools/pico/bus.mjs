// The address map, as the CPU sees it.
import { Fault, hex, insist, Violation } from './events.mjs';
import { FLASH } from './image.mjs';
import { readRom, ROM_SIZE } from './rom.mjs';
import { FLASH_SIZE } from './w25q.mjs';

export const RAM_SIZE = 264 * 1024;
const RAM = 0x20000000, USB_RAM = 0x50100000, USB_RAM_SIZE = 4096;
// Whether the chip faults between the SSI and RAM is not known, so here it does not.
const UNKNOWN = 0x19000000;
const ALIASES = [(_, bits) => bits, (old, bits) => old ^ bits, (old, bits) => old | bits,
    (old, bits) => old & ~bits];

function load(view, offset, size) {
    return size === 2 ? view.getUint16(offset, true)
        : size === 4 ? view.getUint32(offset, true) : view.getUint8(offset);
}

function store(view, offset, size, value) {
    if (size === 4)
        view.setUint32(offset, value, true);
    else if (size === 2)
        view.setUint16(offset, value, true);
    else
        view.setUint8(offset, value);
}

export class Bus {
    constructor(registers, chip) {
        this.registers = registers.byAddress;
        this.chip = chip;
        this.ram = new DataView(chip.ram.buffer);
    }

    read(address, size) {
        if (address & size - 1)
            throw new Fault();
        if (address >= FLASH && address < FLASH + FLASH_SIZE) {
            const { xip } = this.chip;
            if (!xip.mapped)
                throw new Violation(`flash was read at ${hex(address)} while it was not mapped`);
            return load(xip.view, address & xip.addressMask, size);
        }
        if (address >= RAM && address < RAM + RAM_SIZE)
            return load(this.ram, address - RAM, size);
        return this.readDevice(address >>> 0, size);
    }

    write(address, size, value) {
        if (address & size - 1)
            throw new Fault();
        if (address >= RAM && address < RAM + RAM_SIZE)
            store(this.ram, address - RAM, size, value);
        else
            this.writeDevice(address >>> 0, size, value >>> 0);
    }

    readDevice(address, size) {
        if (address < ROM_SIZE)
            return readRom(address, this.chip);
        if (address >= USB_RAM && address < USB_RAM + USB_RAM_SIZE)
            return load(this.chip.usb.openRam(), address - USB_RAM, size);
        const register = this.findRegister(address, size);
        return register ? (register.read ? register.read() : register.value) >>> 0 : 0;
    }

    writeDevice(address, size, value) {
        const { usb, xip, cpu } = this.chip;
        if (address >= FLASH && address < FLASH + FLASH_SIZE) {
            xip.dropLine(address);
        } else if (address >= USB_RAM && address < USB_RAM + USB_RAM_SIZE) {
            usb.checkWrite(address - USB_RAM, value);
            store(usb.openRam(), address - USB_RAM, size, value);
        } else {
            const alias = address >= 0x40000000 && address < 0x60000000 ? address >> 12 & 3 : 0;
            const register = this.findRegister(address - (alias << 12), size);
            if (register) {
                const old = register.value;
                register.value = ALIASES[alias](old, value) >>> 0;
                register.write(register.value, old);
                cpu.core.interruptsUpdated = true;
            }
        }
    }

    findRegister(address, size) {
        const { cpu } = this.chip;
        const register = this.registers.get(address);
        if (cpu.forbids(address))
            return cpu.refuseAccess();
        if (register) {
            insist(size === 4, `the register at ${hex(address)} was not used as a word`);
            register.check();
            return register;
        }
        insist(![0x4, 0x5, 0xD, 0xE].includes(address >>> 28),
            `the register at ${hex(address)} is not modelled`);
        return address >= UNKNOWN && address < RAM ? undefined : cpu.refuseAccess();
    }

    readUint8(address) { return this.read(address, 1); }
    readUint16(address) { return this.read(address, 2); }
    readUint32(address) { return this.read(address, 4); }
    writeUint8(address, value) { this.write(address, 1, value); }
    writeUint16(address, value) { this.write(address, 2, value); }
    writeUint32(address, value) { this.write(address, 4, value); }
}
