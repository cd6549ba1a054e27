// Usage: node run.cjs WASM < JOBS
// Runs programs as the page's worker does, for the benchmarks and the conformance cases. Each line
// of JOBS is a Trial, and gets a line of JSON in reply. Bytes are in base64. With --pins, nothing
// on the board is touched.
import { readFileSync } from 'node:fs';
import { join, NO_BYTES } from '../bytes';
import { Controls } from '../engine/controls';
import { Core, Stream } from '../engine/core';
import type { Ending } from '../engine/messages';
import { Runner } from '../engine/runner';

interface Trial {
    name: string;
    text: string;
    options: string[];
    input: string;
}

async function attempt(wasm: Uint8Array, trial: Trial): Promise<object> {
    const start = performance.now();
    const core = await Core.create(wasm);
    let ending: Ending | undefined;
    const runner = new Runner(core, new Controls(), (report) => {
        if (report.kind === 'ended')
            ending = report.ending;
    });
    // All of the output, where the page would keep only the last of it.
    const printed = new Map<Stream, Uint8Array[]>([[Stream.Out, []], [Stream.Errors, []]]);
    core.onOutput = (stream, bytes) => printed.get(stream)?.push(bytes.slice());
    await runner.run({ ...trial, text: Buffer.from(trial.text, 'base64') },
        [Buffer.from(trial.input, 'base64'), NO_BYTES]);
    const seconds = (performance.now() - start) / 1000;

    const [stdout, stderr] = [...printed.values()].map((pieces) =>
        Buffer.from(join(pieces)).toString('base64'));
    const { state, steps, result, message, at } = ending?.outcome ?? {};
    return { stdout, stderr, state, steps, result: String(result), message, at, seconds };
}

async function main(): Promise<void> {
    const wasm = new Uint8Array(readFileSync(process.argv[2] ?? ''));
    for (const line of readFileSync(0, 'utf8').split('\n').filter(Boolean))
        console.log(JSON.stringify(await attempt(wasm, JSON.parse(line) as Trial)));
}

void main();
