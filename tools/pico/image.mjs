// Puts an ELF or UF2 file into flash, and refuses what the boot ROM would.
export const FLASH = 0x10000000;

const SECTOR = 4096;
const UF2_FIELDS = [[0, 0x0A324655], [4, 0x9E5D5157], [8, 0x2000], [16, 256], [28, 0xE48BFF56],
    [508, 0x0AB16F30]];

function elfPieces(file) {
    const pieces = [];
    for (let i = 0; i < file.readUInt16LE(44); i++) {
        const field = (at) => file.readUInt32LE(file.readUInt32LE(28) + 32 * i + at);
        if (field(0) === 1 && field(16) > 0)
            pieces.push([field(12), file.subarray(field(4), field(4) + field(16))]);
    }
    return pieces;
}

function uf2Pieces(file) {
    const pieces = [];
    for (let start = 0; start < file.length; start += 512) {
        const field = (at) => file.readUInt32LE(start + at);
        if (file.length % 512 !== 0 || UF2_FIELDS.some(([at, value]) => field(at) !== value) ||
            field(12) % 256 !== 0 || field(20) !== start / 512 || field(24) !== file.length / 512)
            throw new Error(`block ${start / 512} is not UF2 for an RP2040`);
        // Erratum E14: the ROM finds the sector to erase from the block's number.
        if (field(12) % SECTOR !== field(20) * 256 % SECTOR)
            throw new Error(`block ${start / 512} follows a sector that is only partly filled`);
        pieces.push([field(12), file.subarray(start + 32, start + 32 + 256)]);
    }
    return pieces;
}

// Erases only the sectors that it writes to, as the ROM does.
export function loadImage(file, cells) {
    const pieces = file.toString('latin1', 1, 4) === 'ELF' ? elfPieces(file) : uf2Pieces(file);
    for (const [address, bytes] of pieces) {
        const start = address - FLASH, end = start + bytes.length;
        cells.fill(0xFF, start - start % SECTOR, Math.ceil(end / SECTOR) * SECTOR);
    }
    for (const [address, bytes] of pieces)
        cells.set(bytes, address - FLASH);
}
