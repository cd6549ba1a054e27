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

/** A chat would leave a last - or _ out of the link. Blanks after the JSON give another ending. */
export async function fragmentOf(program: Program): Promise<string> {
    for (let json = JSON.stringify(program); ; json += ' ') {
        const packed = await transform(encode(json), new CompressionStream('deflate'));
        const payload = toBase64(packed).replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '');
        if (!/[-_]$/.test(payload))
            return `#v1=${payload}`;
    }
}

/** Undoes the escapes and line breaks that mail, chat and Markdown put into a link. */
function mended(fragment: string): string {
    const unescaped = (_: string, code: string) => String.fromCharCode(parseInt(code, 16));
    return fragment.replace(/%(?:25)*([\dA-F]{2})/gi, unescaped).replace(/[\\\s]/g, '');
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

/** The sentence around a link may have left its punctuation at the end. */
export async function programIn(fragment: string): Promise<Program> {
    const [, version = '1', payload = ''] = /^#v([1-9]\d*)=([\w-]*)/.exec(mended(fragment)) ?? [];
    if (version !== '1')
        throw new Refusal('This link was made by a newer tapedeck page, so it was not opened.');
    const program = await unpack(payload) ?? await unpack(payload.replace(/[-_]{1,3}$/, ''));
    if (!program) {
        throw new Refusal('This link is damaged, so it was not opened. It may have been cut ' +
            'short when it was copied.');
    }
    return program;
}
