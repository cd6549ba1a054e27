// A worker's entry point.
import { check } from './check';
import { Controls } from './controls';
import { Core } from './core';
import type { Report, Request } from './messages';
import { Replayer } from './replayer';
import { Runner } from './runner';

const controls = new Controls();
let booted: Promise<Core>;
let runner: Runner | undefined;
let replayer: Replayer | undefined;

function send(report: Report): void {
    postMessage(report);
}

async function obey(request: Request): Promise<void> {
    if (request.kind === 'boot')
        booted = Core.create(request.wasm);
    const core = await booted;
    switch (request.kind) {
    case 'check':
        return send({ kind: 'checked', problems: check(core, request.job) });
    case 'run':
        runner = new Runner(core, controls, send);
        return runner.run(request.job, request.input);
    case 'input':
        return runner?.give(request.bytes);
    case 'taken':
        return runner?.noteTaken(request.size);
    case 'press':
    case 'slide':
        return controls.touch(request);
    case 'debug':
        replayer = new Replayer(core, controls, request.debugged, send);
        return;
    case 'breakpoints':
        return replayer?.setBreakpoints(request.places);
    case 'seek':
        return replayer?.seek(request.seek);
    case 'redraw':
        return replayer?.redraw(request.size);
    case 'stop':
        return (runner ?? replayer)?.stop();
    }
}

onmessage = ({ data }: MessageEvent<Request>) => {
    obey(data).catch((error: unknown) => {
        send({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
    });
};
