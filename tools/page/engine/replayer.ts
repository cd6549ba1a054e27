// A worker's debugger: it goes to any step of one program, and describes it.
import { join } from '../bytes';
import type { Controls } from './controls';
import { Halt, type Core } from './core';
import {
    FOREVER, type Debugged, type Picture, type Pointer, type Printed, type Report, type Seek,
    type Size,
} from './messages';
import type { Place } from './outcome';
import { breathe, Clock, FRAME_MS, REPORT_EVERY_MS, SLICES_MS } from './pace';
import { PIN_STATE_SIZE, PinReplay, type Pending } from './pin_replay';

/** A picture of a great many threads is slow, and must not take most of the time. */
const MS_TO_RUN_FOR_EACH_TO_DRAW = 20;
/** Early output is dropped by so many bytes at once, so that most steps redraw only its end. */
const OUTPUT_STRIDE = 1 << 13;

/** A seek that is under way. It cannot be stopped until a step that was taken back is made good. */
type Trip = Seek & { isRetaking: boolean };

export class Replayer {
    private readonly pins: PinReplay;
    private readonly clock = new Clock();
    /** Each step that prints may have made a request, which has to be carried out at once. */
    private readonly yieldsAtOutput: boolean;
    private input = { start: 0, size: -1 };
    private stopped = false;
    private dueMs = 0;
    /** The clock when time was last counted, moved on by any wait since. */
    private countedMs = 0;
    /** Of the latest seek, if that is a rewind. */
    private rewindsFrom: number | undefined;

    constructor(private readonly core: Core, controls: Controls, debugged: Debugged,
                private readonly send: (report: Report) => void) {
        const { job, record, isScout, snapshotMemory } = debugged;
        core.open(job);
        core.load();
        this.pins = new PinReplay(core, controls, record, isScout);
        this.yieldsAtOutput = core.exports.run_uses_pins() !== 0 && !isScout;
        const { start, size } =
            core.reserveUpTo(snapshotMemory ?? core.exports.debug_snapshot_memory(), 0);
        core.exports.debug_start(start, size, this.pins.address, PIN_STATE_SIZE);
    }

    stop(): void {
        this.stopped = true;
        this.clock.wake();
    }

    setBreakpoints(places: Place[]): void {
        this.core.setBreakpoints(places);
        // What has been searched so far may have passed a new one.
        this.beginSearch();
    }

    private beginSearch(): void {
        if (this.rewindsFrom !== undefined)
            this.core.exports.debug_begin_rewind(this.rewindsFrom);
    }

    async seek(seek: Seek): Promise<void> {
        const { core, core: { exports } } = this;
        this.stopped = false;
        this.dueMs = performance.now() + REPORT_EVERY_MS;
        if (seek.input.length !== this.input.size)
            this.input = { start: core.put(seek.input), size: seek.input.length };
        exports.debug_set_input(this.input.start, this.input.size, seek.inputEnded);
        this.rewindsFrom = seek.to === 'last breakpoint' ? seek.from : undefined;
        this.beginSearch();

        const trip = { ...seek, isRetaking: false };
        let halt = Halt.Yield;
        let breathedMs = performance.now();
        this.countedMs = this.clock.ms;
        while (halt === Halt.Yield && (!this.stopped || trip.isRetaking)) {
            const known = this.pins.record.steps;
            halt = this.move(trip);
            this.countTime(this.pins.record.steps > known);
            trip.isRetaking &&= !this.isBeyondStart(trip);
            const pending = this.pins.takePending();
            if (pending.length > 0 && !await this.carryOut(pending, trip))
                halt = Halt.Yield;
            if (halt === Halt.Yield && performance.now() - breathedMs >= SLICES_MS) {
                this.reportIfDue(trip);
                await breathe();
                breathedMs = performance.now();
            }
        }
        const isShown = halt !== Halt.Yield || this.isBeyondStart(trip);
        this.send({ kind: 'arrived', picture: isShown ? this.describe(trip, halt) : undefined });
    }

    /** The program's time stands still while it is paused, or only being repeated. */
    private countTime(hasGoneOn: boolean): void {
        const { ms } = this.clock;
        if (hasGoneOn)
            this.pins.ranMs += Math.max(ms - this.countedMs, 0);
        this.countedMs = ms;
    }

    /** Only between seeks. */
    redraw(size: Size): void {
        const step = this.core.exports.debug_step();
        this.send({ kind: 'redrawn', step, drawing: this.draw(size) });
    }

    private draw({ columns, rows }: Size): string {
        return this.core.ask(() => this.core.exports.debug_draw(columns, rows));
    }

    /** Any other step is only being passed on the way, and is nothing to show. */
    private isBeyondStart({ from, to }: Seek): boolean {
        return to !== 'last breakpoint' && to > from && this.core.exports.debug_step() > from;
    }

    private move({ from, to, heedsBreakpoints }: Seek): Halt {
        const { core: { exports }, pins: { record }, yieldsAtOutput } = this;
        if (to === 'last breakpoint')
            return exports.debug_rewind();
        const watchAfter = heedsBreakpoints ? from : yieldsAtOutput ? record.steps : FOREVER;
        const halt = exports.debug_go_to(to, watchAfter, yieldsAtOutput);
        const step = exports.debug_step();
        record.steps = Math.max(record.steps, step);
        if (halt === Halt.Breakpoint && !heedsBreakpoints && step > 0)
            return step === to ? Halt.None : Halt.Yield;
        return halt;
    }

    /** Returns false if their step has to be taken again. */
    private async carryOut(pending: Pending[], trip: Trip): Promise<boolean> {
        for (const one of pending) {
            if (one.request.name === 'wait' && !this.stopped && !trip.skipsWaits)
                await this.wait(one, trip);
            if (!this.pins.carryOut(one)) {
                trip.from = this.pins.record.steps = one.stepsBefore;
                trip.isRetaking = true;
                this.core.exports.debug_retract();
                return false;
            }
        }
        return true;
    }

    private async wait(pending: Pending, trip: Trip): Promise<void> {
        const { value: ms } = pending.request;
        this.dueMs = ms >= FRAME_MS ? 0 : this.dueMs;
        this.reportIfDue(trip, pending);
        await this.clock.sleep(ms);
        this.countedMs += ms;
    }

    private reportIfDue(seek: Seek, within?: Pending): void {
        const startMs = performance.now();
        if (startMs < this.dueMs)
            return;
        const picture = this.isBeyondStart(seek) ? this.describe(seek, Halt.Yield, within)
            : undefined;
        const { exports } = this.core;
        const step = seek.to === 'last breakpoint' ? exports.debug_rewound_to()
            : exports.debug_step();
        this.send({ kind: 'passing', step, picture });
        const costMs = performance.now() - startMs;
        this.dueMs = startMs + Math.max(REPORT_EVERY_MS, costMs * MS_TO_RUN_FOR_EACH_TO_DRAW);
    }

    /** `within` is a request of the latest step, beyond which the output and pins must not be. */
    private describe(size: Size, halt: Halt, within?: Pending): Picture {
        const { core, core: { exports } } = this;
        return {
            step: exports.debug_step(),
            ending: core.outcomeAt(exports.debug_ending()),
            halt,
            drawing: this.draw(size),
            caption: core.ask(() => exports.debug_write_caption()),
            waitMs: within?.request.value ?? 0,
            pointers: this.pointers(),
            output: this.output(within?.outputSize ?? exports.debug_output_size()),
            pins: this.pins.picture(within?.state),
            record: this.pins.takeNews(),
        };
    }

    private pointers(): Pointer[] {
        const lines = this.core.ask(() => this.core.exports.debug_list_pointers()).split('\n');
        return lines.filter(Boolean).map((text) => {
            const [line, column, kind = ''] = text.split(' ');
            return { line: Number(line), column: Number(column), kind };
        });
    }

    private output(end: number): Printed {
        const pieces: Uint8Array[] = [];
        this.core.onOutput = (_, bytes) => pieces.push(bytes.slice());
        const start = this.core.exports.debug_write_output(end);
        const bytes = join(pieces).subarray(-start & (OUTPUT_STRIDE - 1));
        return { bytes, afterGap: start !== 0 };
    }
}
