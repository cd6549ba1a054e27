// The flash chip, a W25Q16 or its like, as its SPI commands show it.
import { hex, insist, Restart } from './events.mjs';

export const FLASH_SIZE = 2 << 20;

const PROGRAM = 0x02, READ_STATUS = 0x05, WRITE_ENABLE = 0x06, ERASE_64K = 0xD8;
const READ_ID = 0x4B, READ_JEDEC_ID = 0x9F;
const UNIQUE_ID = [0xE6, 0x60, 0x58, 0x38, 0x83, 0x1A, 0x2F, 0x09];
const BLOCK = 1 << 16, PAGE = 256;

// Winbond's ids end in the size as a power of two, and Adesto's do not.
export const FLASH_CHIPS = {
    w25q16: { size: FLASH_SIZE, jedecId: [0xEF, 0x40, 0x15] },
    w25q80: { size: FLASH_SIZE / 2, jedecId: [0xEF, 0x40, 0x14] },
    at25sf161: { size: FLASH_SIZE, jedecId: [0x1F, 0x86, 0x01] },
    at25sf081: { size: FLASH_SIZE / 2, jedecId: [0x1F, 0x85, 0x01] },
};

// A program command takes that long however few bytes it holds.
export const FLASH_TIMINGS = {
    typical: { eraseMs: 150, programMs: 0.4 },
    worst: { eraseMs: 2000, programMs: 3 },
};

export class W25q {
    constructor(time, kind = FLASH_CHIPS.w25q16, timing = FLASH_TIMINGS.typical) {
        Object.assign(this, { time, jedecId: kind.jedecId, timing, programs: 0 });
        this.cells = new Uint8Array(kind.size).fill(0xFF);
        this.erases = 0;
        this.onErase = () => {};
        this.changesUntilCut = Infinity;
        this.powerUp();
    }

    powerUp() {
        this.command = [];
        this.writable = false;
        this.readyAt = 0;
    }

    get busy() {
        return this.time.cycles < this.readyAt;
    }

    exchange(byte) {
        const place = this.command.push(byte) - 1;
        const [operation] = this.command;
        insist(!this.busy || operation === READ_STATUS, 'the flash was sent a command while busy');
        if (operation === READ_STATUS && place > 0) {
            const status = Number(this.busy) | Number(this.busy || this.writable) << 1;
            this.time.skipTowards(this.readyAt);
            return status;
        }
        if (operation === READ_JEDEC_ID && place > 0)
            return this.jedecId[(place - 1) % 3];
        return operation === READ_ID && place >= 5 ? UNIQUE_ID[(place - 5) % 8] : 0xFF;
    }

    deselect() {
        const [operation, high, middle, low, ...data] = this.command;
        const address = (high << 16 | middle << 8 | low) % this.cells.length;
        const { eraseMs, programMs } = this.timing;
        const { length } = this.command;
        this.command = [];
        if (operation === WRITE_ENABLE && length === 1) {
            this.writable = true;
        } else if (operation === PROGRAM && length > 4) {
            insist(address % PAGE + data.length <= PAGE, 'a write to flash crosses a page');
            this.programs++;
            this.change(address, data.length, programMs, (old, i) => old & data[i]);
        } else if (operation === ERASE_64K && length === 4) {
            this.erases++;
            this.change(address - address % BLOCK, BLOCK, eraseMs, () => 0xFF);
            this.onErase();
        } else {
            insist(length === 0 || [READ_STATUS, READ_ID, READ_JEDEC_ID].includes(operation),
                `the flash was sent ${hex(operation)} in a command of ${length} bytes`);
        }
    }

    // If the power fails meanwhile, only every other bit changes.
    change(start, size, milliseconds, result) {
        insist(this.writable, 'the flash was changed without a write enable');
        const cut = --this.changesUntilCut === 0;
        const reached = cut ? 0x55 : 0xFF;
        for (let i = 0; i < size; i++) {
            const old = this.cells[start + i];
            this.cells[start + i] = old & ~reached | result(old, i) & reached;
        }
        if (cut)
            throw new Restart();
        this.writable = false;
        this.readyAt = this.time.lateInFrameAfter(milliseconds);
    }
}
