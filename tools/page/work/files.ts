import type { NamedBytes } from '../bytes';
import { Refusal } from '../engine/core';

/** Of a file, or of a link when it is unpacked, which a short one could make huge. */
export const LARGEST_TEXT = 16 << 20;

export async function readFile(file: File): Promise<NamedBytes> {
    const { name } = file;
    if (file.size > LARGEST_TEXT)
        throw new Refusal(`${name}: error: a file may have at most ${LARGEST_TEXT >> 20} MiB`);
    try {
        return { name, bytes: new Uint8Array(await file.arrayBuffer()) };
    } catch {
        throw new Refusal(`${name}: error: it cannot be read; is it a folder?`);
    }
}
