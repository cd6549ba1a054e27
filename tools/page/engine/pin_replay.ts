// The board of a debugged program. A step cannot wait, so a new request is answered at once, as
// things stand, and carried out after its step. If a control has moved by then, as it may during a
// wait, the step is taken again.
import { atRest, sourceOf, type Controls } from './controls';
import type { Core, PinRequest } from './core';
import { History, type PinRecord } from './pin_record';
import { PINBOARD_LENGTH, Pinboard, type PinsPicture } from './pinboard';

/** The count of requests and the sum of the waits, as doubles, and then the pinboard's. */
enum Total { Requests, WaitedMs, Length }
const TOTALS_SIZE = Total.Length * Float64Array.BYTES_PER_ELEMENT;
export const PIN_STATE_SIZE = TOTALS_SIZE + PINBOARD_LENGTH * Int32Array.BYTES_PER_ELEMENT;

const CLOCK = sourceOf({ name: 'time', pin: '' });

/** A request that has yet to be carried out, and how things stood when it had been made. */
export interface Pending {
    index: number;
    stepsBefore: number;
    request: PinRequest;
    reading: number | undefined;
    /** Only of a wait, during which it is shown. */
    state: Int32Array | undefined;
    outputSize: number;
}

export class PinReplay {
    readonly address: number;
    /** The time that new steps have taken. With the waits, that makes the answer to `time`. */
    ranMs: number;
    private readonly board = new Pinboard();
    private readonly history = new History();
    private pending: Pending[] = [];

    constructor(private readonly core: Core, private readonly controls: Controls,
                readonly record: PinRecord, private readonly onlyGuesses: boolean) {
        record.changes.splice(0).forEach((change) => this.history.add(change));
        this.ranMs = this.history.valueAt(CLOCK, Infinity) ?? 0;
        this.address = core.reserve(PIN_STATE_SIZE);
        core.noise = record.noise;
        core.onRequest = (request) => this.answer(request);
    }

    private get totals(): Float64Array {
        return new Float64Array(this.core.exports.memory.buffer, this.address, Total.Length);
    }

    private get state(): Int32Array {
        const { buffer } = this.core.exports.memory;
        return new Int32Array(buffer, this.address + TOTALS_SIZE, PINBOARD_LENGTH);
    }

    private recall(request: PinRequest, index: number): number {
        return this.history.valueAt(sourceOf(request), index) ?? atRest(request);
    }

    private guess(request: PinRequest): number {
        return request.name === 'time' ? Math.floor(this.ranMs) : this.controls.peek(request);
    }

    private answer(request: PinRequest): number | undefined {
        const { totals, record, state, core: { exports } } = this;
        const [index = 0, waitedMs = 0] = totals;
        const waits = request.name === 'wait';
        totals.set([index + 1, waitedMs + (waits ? request.value : 0)]);
        const isNew = index >= record.requests && !this.onlyGuesses;
        const reading = !request.asks ? undefined
            : isNew ? this.guess(request) : this.recall(request, index);
        this.board.apply(state, request, reading);
        if (isNew) {
            this.pending[index - record.requests] = {
                index, request, reading, state: waits ? state.slice() : undefined,
                stepsBefore: exports.debug_step(), outputSize: exports.debug_output_size(),
            };
        }
        return request.name === 'time' ? Math.floor((reading ?? 0) + waitedMs) | 0 : reading;
    }

    /** Leaves out those of a step that failed, or was given up. */
    takePending(): Pending[] {
        const made = this.totals[Total.Requests] ?? 0;
        return this.pending.splice(0).filter(({ index }) => index < made);
    }

    /** All but the waiting. Returns false if the step must be taken again. */
    carryOut({ index, request, reading, stepsBefore }: Pending): boolean {
        this.record.requests = index + 1;
        if (reading === undefined)
            return true;
        const isControl = request.name !== 'time';
        const value = isControl ? this.controls.read(request) : reading;
        if (isControl)
            this.record.lastReadStep = stepsBefore + 1;
        if (value !== this.recall(request, index)) {
            const change = { index, source: sourceOf(request), value };
            this.history.add(change);
            this.record.changes.push(change);
        }
        return value === reading;
    }

    /** The record, with only the changes since the last call. */
    takeNews(): PinRecord {
        return { ...this.record, changes: this.record.changes.splice(0) };
    }

    picture(state = this.state): PinsPicture {
        return this.board.picture(state, this.controls.unseen);
    }
}
