// The files that the boards' loaders take.
import { encode, join, words } from '../bytes';

export interface Piece {
    address: number;
    bytes: Uint8Array;
}

const ERASED = 0xFF;

export function padded(bytes: Uint8Array, unit: number): Uint8Array {
    const whole = new Uint8Array(Math.ceil(bytes.length / unit) * unit).fill(ERASED);
    whole.set(bytes);
    return whole;
}

function cut({ address, bytes }: Piece, size: number): Piece[] {
    return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => ({
        address: address + index * size,
        bytes: bytes.subarray(index * size, (index + 1) * size),
    }));
}

export function uf2(pieces: Piece[]): Uint8Array {
    const START = [0x0A324655, 0x9E5D5157];
    const END = 0x0AB16F30;
    const HAS_FAMILY = 0x2000;
    const RP2040 = 0xE48BFF56;
    const [PAYLOAD, DATA_FIELD, SECTOR] = [256, 476, 4096];
    // Erratum RP2040-E14: the ROM erases by a block's number, so a sector must have all its blocks.
    const blocks = pieces.flatMap(({ address, bytes }) =>
        cut({ address, bytes: padded(bytes, SECTOR) }, PAYLOAD));
    return join(blocks.flatMap(({ address, bytes }, number) => [
        words(...START, HAS_FAMILY, address, PAYLOAD, number, blocks.length, RP2040),
        bytes, new Uint8Array(DATA_FIELD - PAYLOAD), words(END),
    ]));
}

enum Record { Data = 0, End = 1, LinearAddress = 4 }

function record(type: Record, address: number, data: Iterable<number>): string {
    const bytes = [[...data].length, address >> 8 & 0xFF, address & 0xFF, type, ...data];
    bytes.push(-bytes.reduce((sum, byte) => sum + byte) & 0xFF);
    return `:${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('').toUpperCase()}\r\n`;
}

/** DAPLink needs short records, rising addresses, and no addressing by segment. */
export function hex(pieces: Piece[]): Uint8Array {
    let text = '';
    let base = -1;
    for (const { address, bytes } of pieces.flatMap((piece) => cut(piece, 16))) {
        if (address >>> 16 !== base) {
            base = address >>> 16;
            text += record(Record.LinearAddress, 0, [base >> 8, base & 0xFF]);
        }
        text += record(Record.Data, address, bytes);
    }
    return encode(text + record(Record.End, 0, []));
}

export function flat(pieces: Piece[]): Uint8Array {
    const start = Math.min(...pieces.map(({ address }) => address));
    const end = Math.max(...pieces.map(({ address, bytes }) => address + bytes.length));
    const image = new Uint8Array(end - start).fill(ERASED);
    for (const { address, bytes } of pieces)
        image.set(bytes, address - start);
    return image;
}
