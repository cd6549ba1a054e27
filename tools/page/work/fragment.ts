// A program in an address's fragment: #v1= and then JSON, in zlib's format, in URL-safe base64.
import { blobOf, decode, encode, fromBase64, join, toBase64 } from '../bytes';
import { Refusal } from '../engine/core';
import { LARGEST_TEXT } from './files';
import { asProgram, type Program } from './program';

async function transform(bytes: Uint8Array, how: GenericTransformStream): Promise<Uint8Array> {
    const reader = blobOf(bytes).stream().pipeThrough<Uint8Array>(how).getReader();
    const pieces = [];
    for (let size = 0; size <= LARGEST_TEXT;) {
        const { value } = await reader.read();
        if (!value)
            return join(pieces);
        pieces.push(value);
        size += value.length;
    }
    await reader.cancel();
    throw new RangeError('too large');
}

export async function fragmentOf(program: Program): Promise<string> {
    const json = encode(JSON.stringify(program));
    const packed = await transform(json, new CompressionStream('deflate'));
    return `#v1=${toBase64(packed).replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '')}`;
}

async function unpack(payload: string): Promise<Program | undefined> {
    try {
        const packed = fromBase64(payload.replace(/-/g, '+').replace(/_/g, '/'));
        const json = decode(await transform(packed, new DecompressionStream('deflate')));
        return asProgram(JSON.parse(json));
    } catch {
        return undefined;
    }
}

export async function programIn(fragment: string): Promise<Program> {
    const [, version = '1', payload = ''] = /^#v([1-9]\d*)=(.*)$/s.exec(fragment) ?? [];
    if (version !== '1')
        throw new Refusal('This link was made by a newer tapedeck page, so it was not opened.');
    const program = await unpack(payload);
    if (!program) {
        throw new Refusal('This link is damaged, so it was not opened. It may have been cut ' +
            'short when it was copied.');
    }
    return program;
}
