// The page's end of a worker.
import { WASM, WORKER } from '../built';
import type { Settings, Touch } from './controls';
import type { Job } from './core';
import type { Chord, Ending, Printed, Problem, Report, Request } from './messages';
import type { Outcome } from './outcome';
import type { PinsPicture } from './pinboard';

/** A worker that is deaf for longer is inside a long step, and can only be ended. */
export const PATIENCE_MS = 50;

const script = URL.createObjectURL(new Blob([WORKER], { type: 'text/javascript' }));

export class Engine {
    private readonly worker = new Worker(script);

    constructor(hear: (report: Report) => void, settings?: Settings) {
        this.worker.onmessage = ({ data }: MessageEvent<Report>) => hear(data);
        this.worker.onerror = ({ message }) => hear({ kind: 'failed', message });
        this.send({ kind: 'boot', wasm: WASM });
        settings?.forEach((value, source) => this.send({ kind: 'slide', source, value }));
    }

    send(request: Request): void {
        this.worker.postMessage(request);
    }

    ignore(): void {
        this.worker.onmessage = this.worker.onerror = null;
    }

    close(): void {
        this.ignore();
        this.worker.terminate();
    }
}

/** Checks one job at a time, and reports only on the latest. */
export class Checker {
    private readonly engine = new Engine((report) => this.hear(report));
    private busy = false;
    private waiting: Job | undefined;

    constructor(private readonly show: (problems: Problem[]) => void) {}

    check(job: Job): void {
        this.waiting = this.busy ? job : undefined;
        if (!this.busy)
            this.engine.send({ kind: 'check', job });
        this.busy = true;
    }

    private hear(report: Report): void {
        this.busy = false;
        if (this.waiting)
            this.check(this.waiting);
        else if (report.kind === 'checked')
            this.show(report.problems);
        else if (report.kind === 'failed')
            this.show([{ severity: 'error', at: { line: 0, column: 0 }, message: report.message }]);
    }
}

export interface Watcher {
    print(out: Printed, errors: Printed): void;
    count(steps: number): void;
    askForInput(): void;
    showPins(picture: PinsPicture, chords: Chord[]): void;
}

/** A program that is running, here or on a board. */
export interface Run {
    /** Gives nothing if the run was stopped before anything was known of it. */
    readonly ending: Promise<Ending | undefined>;
    /** No bytes means the end of the input. */
    give(bytes: Uint8Array): void;
    stop(): void;
    /** Stops it, and tells its watcher nothing more. */
    abandon(): void;
}

export class LocalRun implements Run {
    readonly ending: Promise<Ending | undefined>;
    private readonly engine: Engine;
    private latest: Outcome | undefined;
    private resolve!: (ending: Ending | undefined) => void;
    private reject!: (error: Error) => void;

    constructor(job: Job, input: Uint8Array[], settings: Settings,
                private readonly watcher: Watcher) {
        this.engine = new Engine((report) => this.hear(report), settings);
        this.ending = new Promise<Ending | undefined>((resolve, reject) => {
            this.resolve = resolve;
            this.reject = reject;
        }).finally(() => this.engine.close());
        this.engine.send({ kind: 'run', job, input });
    }

    give(bytes: Uint8Array): void {
        this.engine.send({ kind: 'input', bytes });
    }

    stop(): void {
        this.engine.send({ kind: 'stop' });
        setTimeout(() => this.resolve(this.latest && { outcome: this.latest, state: '' }),
            PATIENCE_MS);
    }

    touch(touch: Touch): void {
        this.engine.send(touch);
    }

    abandon(): void {
        this.stop();
        this.engine.ignore();
    }

    private hear(report: Report): void {
        if (report.kind === 'progress') {
            const { out, errors, pins, chords, outcome } = report;
            this.latest = outcome;
            this.watcher.print(out, errors);
            this.watcher.count(outcome.steps);
            this.watcher.showPins(pins, chords);
            this.engine.send({ kind: 'taken', size: out.bytes.length + errors.bytes.length });
        } else if (report.kind === 'wantsInput') {
            this.watcher.askForInput();
        } else if (report.kind === 'ended') {
            this.resolve(report.ending);
        } else if (report.kind === 'failed') {
            this.reject(new Error(report.message));
        }
    }
}
