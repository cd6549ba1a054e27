// Usage: node travel.cjs WASM PROGRAM with|without STEP...
// Goes to each step as the page's debugger does, with snapshots or without, for the benchmarks.
// Replies in JSON with the seconds that each took, and the last caption.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { NO_BYTES } from '../bytes';
import { Controls } from '../engine/controls';
import { Core } from '../engine/core';
import type { Picture } from '../engine/messages';
import { newPinRecord } from '../engine/pin_record';
import { Replayer } from '../engine/replayer';

async function main(): Promise<void> {
    const [wasm = '', program = '', snapshots, ...steps] = process.argv.slice(2);
    const core = await Core.create(new Uint8Array(readFileSync(wasm)));
    const job = { name: basename(program), text: readFileSync(program), options: [] };
    const debugged = { job, record: newPinRecord(), isScout: false };
    let shown: Picture | undefined;
    const replayer = new Replayer(core, new Controls(),
        snapshots === 'with' ? debugged : { ...debugged, snapshotMemory: 0 },
        (report) => shown = 'picture' in report ? report.picture : shown);
    const seconds = [];
    for (const to of steps.map(Number)) {
        const start = performance.now();
        await replayer.seek({
            from: shown?.step ?? 0, to, heedsBreakpoints: false, input: NO_BYTES, inputEnded: true,
            columns: 80, rows: 24,
        });
        seconds.push((performance.now() - start) / 1000);
    }
    console.log(JSON.stringify({ seconds, caption: shown?.caption }));
}

void main();
