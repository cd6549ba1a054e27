// What node/build.ts puts into the page.
import { fromBase64 } from './bytes';

export interface Built {
    version: string;
    worker: string;
    wasm: string; // base64, as are the images
    examples: { name: string, text: string, summary: string }[];
    images: { board: string, contents: string, poolSize: number }[];
    licences: { what: string, text: string }[];
}

declare const BUILT: Built;

export const { version: VERSION, worker: WORKER, examples: EXAMPLES, images: IMAGES,
    licences: LICENCES } = BUILT;
export const WASM = fromBase64(BUILT.wasm);
