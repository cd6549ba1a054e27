// A worker's run of one program, from its start to its end.
import { join } from '../bytes';
import type { Controls } from './controls';
import { Stream, type Core, type Job, type PinRequest } from './core';
import { LivePins } from './live_pins';
import { KEPT_OUTPUT, type Printed, type Report } from './messages';
import { isFinal, State, type Outcome } from './outcome';
import { breathe, Clock, FRAME_MS, Pace, REPORT_EVERY_MS, SLICES_MS } from './pace';

/** The page gets longer to draw a flood, so that it has time left for the user. */
const BYTES_A_MS = 5000;
const MOST_UNREAD = 2 * KEPT_OUTPUT;

/** The latest output that has not been sent. */
class Backlog {
    private pieces: Uint8Array[] = [];
    private size = 0;
    private afterGap = false;

    add(bytes: Uint8Array): void {
        this.pieces.push(bytes);
        this.size += bytes.length;
        while (this.size > KEPT_OUTPUT) {
            this.size -= this.pieces.shift()?.length ?? 0;
            this.afterGap = true;
        }
    }

    take(): Printed {
        const printed = { bytes: join(this.pieces), afterGap: this.afterGap };
        this.pieces = [];
        this.size = 0;
        this.afterGap = false;
        return printed;
    }
}

export class Runner {
    private readonly out = new Backlog();
    private readonly errors = new Backlog();
    private readonly input: Uint8Array[] = [];
    /** A step cannot wait, so its requests, and what it prints after one, are done after it. */
    private readonly deferred: (() => Promise<void> | void)[] = [];
    private readonly clock = new Clock();
    private readonly pins: LivePins;
    private unread = 0;
    private dueMs = performance.now() + REPORT_EVERY_MS;
    private stopped = false;
    private wake: () => void = () => undefined;

    constructor(private readonly core: Core, controls: Controls,
                private readonly send: (report: Report) => void) {
        this.pins = new LivePins(controls, this.clock);
        core.onRead = () => this.input.shift();
        core.onOutput = (stream, bytes) => {
            const backlog = stream === Stream.Out ? this.out : this.errors;
            const copy = bytes.slice();
            if (this.deferred.length > 0)
                this.deferred.push(() => backlog.add(copy));
            else
                backlog.add(copy);
        };
        core.onRequest = (request) => void this.deferred.push(() => this.obey(request));
    }

    give(bytes: Uint8Array): void {
        this.input.push(bytes);
        this.wake();
    }

    noteTaken(size: number): void {
        this.unread -= size;
    }

    stop(): void {
        this.stopped = true;
        this.clock.wake();
        this.wake();
    }

    async run(job: Job, input: Uint8Array[]): Promise<void> {
        const { core, core: { exports } } = this;
        const pace = new Pace();
        this.input.unshift(...input);
        core.open(job);
        let state = core.load();
        core.onPoll = () => this.reportIfDue(true);
        const take = (steps: number) => {
            state = exports.run_steps(steps);
            return state !== State.Running || this.deferred.length > 0;
        };
        let breathedMs = performance.now();
        while (!isFinal(state) && !this.stopped) {
            pace.slices(take);
            const isCutShort = !await this.doDeferred();
            if (isCutShort)
                state = State.Running;
            if (state === State.NeedsInput) {
                await this.awaitInput();
            } else if (!isFinal(state) && performance.now() - breathedMs >= SLICES_MS) {
                this.reportIfDue(false);
                await breathe();
                breathedMs = performance.now();
            }
        }
        core.onPoll = () => undefined;

        const outcome = isFinal(state) ? core.outcomeAt(exports.run_outcome())
            : this.outcomeIfStopped(false);
        this.report(outcome);
        const ending = { outcome, state: core.ask(() => exports.run_explain_state()) };
        this.send({ kind: 'ended', ending });
    }

    /** Returns false if it was stopped first. */
    private async doDeferred(): Promise<boolean> {
        if (this.deferred.length === 0)
            return true;
        this.core.exports.run_flush();
        for (const action of this.deferred.splice(0)) {
            await action();
            if (this.stopped)
                return false;
        }
        return true;
    }

    private async obey(request: PinRequest): Promise<void> {
        const answer = this.pins.carryOut(request);
        if (answer !== undefined)
            this.core.exports.run_answer(answer);
        else if (request.name === 'wait')
            await this.wait(request.value);
        else
            this.dueMs = Math.min(this.dueMs, performance.now() + FRAME_MS);
    }

    private async wait(ms: number): Promise<void> {
        if (ms >= FRAME_MS)
            this.dueMs = 0;
        this.reportIfDue(false);
        await this.clock.sleep(ms);
    }

    /** Some may have come while a request was being carried out. */
    private async awaitInput(): Promise<void> {
        if (this.input.length > 0)
            return;
        // Progress that came first would tell the page that the run is not about to ask.
        this.send({ kind: 'wantsInput' });
        this.report(this.outcomeIfStopped(false));
        await new Promise<void>((resolve) => this.wake = resolve);
    }

    private reportIfDue(midStep: boolean): void {
        if (performance.now() >= this.dueMs && this.unread < MOST_UNREAD)
            this.report(this.outcomeIfStopped(midStep));
    }

    private outcomeIfStopped(midStep: boolean): Outcome {
        return this.core.outcomeAt(this.core.exports.run_outcome_if_stopped(midStep));
    }

    private report(outcome: Outcome): void {
        this.core.exports.run_flush();
        const [out, errors] = [this.out.take(), this.errors.take()];
        const size = out.bytes.length + errors.bytes.length;
        this.unread += size;
        const [pins, chords] = [this.pins.picture(), this.pins.takeChords()];
        this.send({ kind: 'progress', out, errors, pins, chords, outcome });
        this.dueMs = performance.now() + REPORT_EVERY_MS + size / BYTES_A_MS;
    }
}
