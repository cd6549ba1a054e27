// A worker's run of one program, from its start to its end.
import { join } from '../bytes';
import { PinAction, Stream, type Core, type Job, type PinRequest } from './core';
import { KEPT_OUTPUT, type Printed, type Report } from './messages';
import { isFinal, State, type Outcome } from './outcome';
import { breathe, Pace, SLICES_MS } from './pace';
import type { Pinboard } from './pinboard';

const REPORT_EVERY_MS = 60;
/** The page gets longer to draw a flood, so that it has time left for the user. */
const BYTES_A_MS = 5000;
const FRAME_MS = 15;
const LONGEST_TIMER_MS = 2 ** 30;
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
    private waitEndsMs = -Infinity;
    private unread = 0;
    private dueMs = performance.now() + REPORT_EVERY_MS;
    private stopped = false;
    private wake: () => void = () => undefined;

    constructor(private readonly core: Core, private readonly pinboard: Pinboard,
                private readonly send: (report: Report) => void) {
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
        this.wake();
    }

    async run(job: Job, input: Uint8Array[]): Promise<void> {
        const { core, core: { exports } } = this;
        const pace = new Pace();
        this.input.unshift(...input);
        core.open(job);
        let state = core.load();
        core.onPoll = () => this.reportIfDue(true);
        const usesPins = exports.run_uses_pins();
        const take = (steps: number) => {
            state = exports.run_steps(usesPins ? 1 : steps);
            return state !== State.Running || this.deferred.length > 0;
        };
        let breathedMs = performance.now();
        while (!isFinal(state) && !this.stopped) {
            pace.slices(take);
            const isCutShort = !await this.doDeferred();
            if (isCutShort)
                state = State.Running;
            if (state === State.NeedsInput) {
                await this.supplyInput();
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
        const level = this.pinboard.obey(request);
        if (level !== undefined)
            this.core.exports.run_answer_read(level);
        if (request.action === PinAction.Wait)
            await this.wait(request.waitMs);
    }

    /** A timer that came late is made up for by the next, so that short waits add up. */
    private async wait(ms: number): Promise<void> {
        if (ms >= FRAME_MS)
            this.dueMs = 0;
        this.reportIfDue(false);
        const now = performance.now();
        this.waitEndsMs = (now - this.waitEndsMs < FRAME_MS ? this.waitEndsMs : now) + ms;
        for (let left; !this.stopped && (left = this.waitEndsMs - performance.now()) > 0;) {
            await new Promise<void>((resolve) =>
                setTimeout(this.wake = resolve, Math.min(left, LONGEST_TIMER_MS)));
        }
    }

    private async supplyInput(): Promise<void> {
        if (this.input.length === 0) {
            // Progress that came first would tell the page that the run is not about to ask.
            this.send({ kind: 'wantsInput' });
            this.report(this.outcomeIfStopped(false));
            await new Promise<void>((resolve) => this.wake = resolve);
        }
        const bytes = this.input.shift();
        if (bytes)
            this.core.exports.run_give_input(this.core.put(bytes), bytes.length);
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
        this.send({ kind: 'progress', out, errors, pins: this.pinboard.picture(), outcome });
        this.dueMs = performance.now() + REPORT_EVERY_MS + size / BYTES_A_MS;
    }
}
