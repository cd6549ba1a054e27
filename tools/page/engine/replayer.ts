// A worker's debugger: it goes to any step of one program, and describes it.
import { join } from '../bytes';
import { Halt, type Core, type Job } from './core';
import type { Picture, Pointer, Printed, Problem, Report, Seek } from './messages';
import { isFinal, type Outcome, type Place } from './outcome';
import { breathe, Pace } from './pace';
import type { Pinboard } from './pinboard';

const ROWS = 24;

export class Replayer {
    private input = { start: 0, size: -1 };
    private stopped = false;

    constructor(private readonly core: Core, private readonly pinboard: Pinboard, job: Job,
                private readonly send: (report: Report) => void) {
        // It does not wait, since Play sets the pace.
        core.onRequest = (request) => pinboard.obey(request);
        core.open(job);
        core.load();
        core.exports.debug_start();
    }

    stop(): void {
        this.stopped = true;
    }

    async seek(seek: Seek): Promise<void> {
        const { exports } = this.core;
        this.stopped = false;
        if (seek.input.length !== this.input.size)
            this.input = { start: this.core.put(seek.input), size: seek.input.length };
        exports.debug_set_input(this.input.start, this.input.size, seek.inputEnded);
        const refused = this.setBreakpoints(seek.breakpoints);

        const pace = new Pace();
        const now = this.core.outcomeAt(exports.run_outcome()).steps;
        let step = seek.step < now ? 0 : now;
        let halt = Halt.None;
        const take = (steps: number) => {
            step = Math.min(step + steps, seek.step);
            halt = exports.debug_go_to(step, seek.watchAfter);
            return step === seek.step || halt !== Halt.None || isFinal(this.ending().state);
        };
        while (!this.stopped && !pace.slices(take)) {
            this.send({ kind: 'seeking', step });
            await breathe();
        }
        this.send({ kind: 'picture', picture: this.describe(halt, refused, seek.columns) });
    }

    private ending(): Outcome {
        return this.core.outcomeAt(this.core.exports.debug_ending());
    }

    private setBreakpoints(places: Place[]): Problem[] {
        const { core } = this;
        core.exports.debug_clear_breakpoints();
        return places.map((at): Problem => {
            const message = core.ask(() => core.exports.debug_add_breakpoint(at.line, at.column));
            return { severity: 'error', at, message };
        }).filter(({ message }) => message !== '');
    }

    private describe(halt: Halt, refused: Problem[], columns: number): Picture {
        return {
            ending: this.ending(),
            halt,
            drawing: this.core.ask(() => this.core.exports.debug_draw(columns, ROWS)),
            pointers: this.pointers(),
            output: this.output(),
            pins: this.pinboard.picture(),
            refused,
        };
    }

    private pointers(): Pointer[] {
        const lines = this.core.ask(() => this.core.exports.debug_list_pointers()).split('\n');
        return lines.filter(Boolean).map((text) => {
            const [line, column, kind = ''] = text.split(' ');
            return { line: Number(line), column: Number(column), kind };
        });
    }

    private output(): Printed {
        const pieces: Uint8Array[] = [];
        this.core.onOutput = (_, bytes) => pieces.push(bytes.slice());
        const afterGap = this.core.exports.debug_write_output() > 0;
        return { bytes: join(pieces), afterGap };
    }
}
