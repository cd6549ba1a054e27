// A worker's run of one program, from its start to its end.
import { join } from '../bytes';
import { Stream, type Core, type Job } from './core';
import { KEPT_OUTPUT, type Printed, type Report } from './messages';
import { isFinal, State } from './outcome';
import { breathe, Pace } from './pace';

const REPORT_EVERY_MS = 60;
/** The page gets longer to draw a flood, so that it has time left for the user. */
const BYTES_A_MS = 5000;
const MOST_UNREAD = 2 * KEPT_OUTPUT;

/** The latest output that has not been sent. */
class Backlog {
    private pieces: Uint8Array[] = [];
    private size = 0;
    private afterGap = false;

    add(bytes: Uint8Array): void {
        this.pieces.push(bytes.slice());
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
    private unread = 0;
    private dueMs = performance.now() + REPORT_EVERY_MS;
    private stopped = false;
    private wake: () => void = () => undefined;

    constructor(private readonly core: Core, private readonly send: (report: Report) => void) {
        core.onOutput = (stream, bytes) =>
            (stream === Stream.Out ? this.out : this.errors).add(bytes);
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
        const take = (steps: number) => (state = exports.run_steps(steps)) !== State.Running;
        while (!isFinal(state) && !this.stopped) {
            if (!pace.slices(take)) {
                this.reportIfDue(false);
                await breathe();
            } else if (state === State.NeedsInput) {
                await this.supplyInput();
            }
        }
        core.onPoll = () => undefined;

        const outcome = core.outcomeAt(
            isFinal(state) ? exports.run_outcome() : exports.run_outcome_if_stopped(false));
        exports.run_flush();
        this.send({ kind: 'progress', out: this.out.take(), errors: this.errors.take(), outcome });
        const ending = { outcome, state: core.ask(() => exports.run_explain_state()) };
        this.send({ kind: 'ended', ending });
    }

    private async supplyInput(): Promise<void> {
        if (this.input.length === 0) {
            this.report(false);
            this.send({ kind: 'wantsInput' });
            await new Promise<void>((resolve) => this.wake = resolve);
        }
        const bytes = this.input.shift();
        if (bytes)
            this.core.exports.run_give_input(this.core.put(bytes), bytes.length);
    }

    private reportIfDue(midStep: boolean): void {
        if (performance.now() >= this.dueMs && this.unread < MOST_UNREAD)
            this.report(midStep);
    }

    private report(midStep: boolean): void {
        this.core.exports.run_flush();
        const [out, errors] = [this.out.take(), this.errors.take()];
        const outcome = this.core.outcomeAt(this.core.exports.run_outcome_if_stopped(midStep));
        const size = out.bytes.length + errors.bytes.length;
        this.unread += size;
        this.send({ kind: 'progress', out, errors, outcome });
        this.dueMs = performance.now() + REPORT_EVERY_MS + size / BYTES_A_MS;
    }
}
