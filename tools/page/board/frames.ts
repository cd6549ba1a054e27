// The link's frames, as docs/link.md gives them.
import { join, NO_BYTES, wordAt, words } from '../bytes';

export const SHORT_PAYLOAD = 256;
export const LONG_PAYLOAD = 2048;

const ESCAPE = 0xFD;
const START = 0xF5;
const END = 0xF6;
const LITERAL = 0xF7;
const HEADER = 2;
const CRC = 4;

export interface Frame {
    type: string;
    sequence: number;
    payload: Uint8Array;
}

function crc32(bytes: Uint8Array): number {
    let crc = ~0;
    for (const byte of bytes) {
        crc ^= byte;
        for (let bit = 0; bit < 8; bit++)
            crc = crc >>> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc >>> 0;
}

export function writeFrame({ type, sequence, payload }: Frame): Uint8Array {
    const body = join([Uint8Array.of(type.charCodeAt(0), sequence), payload]);
    const escaped = [...body, ...words(crc32(body))]
        .flatMap((byte) => byte === ESCAPE ? [ESCAPE, LITERAL] : [byte]);
    return Uint8Array.from([ESCAPE, START, ...escaped, ESCAPE, END]);
}

const DAMAGED: Frame = { type: 'x', sequence: 0, payload: NO_BYTES };

function checked(bytes: Uint8Array): Frame {
    const body = bytes.subarray(0, -CRC);
    const [type = 0, sequence = 0] = body;
    return body.length >= HEADER && crc32(body) === wordAt(bytes, body.length)
        ? { type: String.fromCharCode(type), sequence, payload: body.subarray(HEADER) } : DAMAGED;
}

export class FrameReader {
    private body: number[] | undefined;
    private escaped = false;

    /** Gives a frame at its last byte, and 'text' for a byte that is part of none. */
    read(byte: number): Frame | 'text' | undefined {
        const { body, escaped } = this;
        this.escaped = byte === ESCAPE;
        if (escaped && byte === START) {
            this.body = [];
        } else if (escaped && byte === END) {
            this.body = undefined;
            return body ? checked(Uint8Array.from(body)) : DAMAGED;
        } else if (byte !== ESCAPE) {
            if (!body)
                return 'text';
            if (body.push(escaped ? ESCAPE : byte) > HEADER + LONG_PAYLOAD + CRC)
                this.body = undefined;
        }
        return undefined;
    }
}
