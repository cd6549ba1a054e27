// A board's image, with a store that the kernel's own code has filled.
import { IMAGES } from '../built';
import { fromBase64, type NamedBytes } from '../bytes';
import { Refusal, type Core } from '../engine/core';
import type { Board } from './boards';
import { flat, hex, padded, uf2, type Piece } from './formats';

export interface Contents {
    files: NamedBytes[];
    /** '' for none. */
    autorun: string;
}

const WRITERS = { uf2, hex, bin: flat, elf: flat };
/** Loaders write at least this much at a time. */
const BLOCK = 1024;

function fillStore(core: Core, { address, bankSize }: NonNullable<Board['store']>,
    poolSize: number, { files, autorun }: Contents): Piece[] {
    const { exports } = core;
    core.freeAll();
    const memory = core.reserve(2 * bankSize + poolSize);
    exports.store_begin(memory, bankSize, poolSize);
    for (const { name, bytes } of files)
        core.insist(() => exports.store_add(core.putString(name), core.put(bytes), bytes.length));
    if (autorun !== '')
        core.insist(() => exports.store_set_autorun(core.putString(autorun)));

    // Not every loader erases the whole chip. An older store must lose whatever follows our last
    // record, and its other bank's header, which could outrank ours.
    const used = Math.min(exports.store_used() + 1, bankSize);
    return [
        { address, bytes: padded(core.view(memory, used), BLOCK) },
        { address: address + bankSize, bytes: padded(core.view(memory + bankSize, 1), BLOCK) },
    ];
}

export function firmwareFor(core: Core, board: Board, contents: Contents): Uint8Array {
    const image = IMAGES.find((candidate) => candidate.board === board.name);
    if (!image)
        throw new Refusal(`This page was built without the image for ${board.name}.`);
    const pieces = [{ address: board.origin, bytes: fromBase64(image.contents) }];
    if (board.store && contents.files.length > 0)
        pieces.push(...fillStore(core, board.store, image.poolSize, contents));
    return WRITERS[board.format](pieces);
}
