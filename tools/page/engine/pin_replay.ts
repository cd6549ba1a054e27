// The pins of a debugged program. A step cannot wait, so each read is answered at once, with what
// that pin gave last. A new request is carried out after its step, which is taken again if the
// answer was wrong. So the record needs only the reads at which a button had changed.
import { PinAction, type Core, type PinRequest } from './core';
import type { PinRecord } from './messages';
import { PINBOARD_SIZE, Pinboard, type Buttons, type PinsPicture } from './pinboard';

/** The count of requests, as a double, and then the pinboard's. */
const COUNT_SIZE = 8;
export const PIN_STATE_SIZE = COUNT_SIZE + PINBOARD_SIZE;

/** A request that has yet to be carried out, and how things stood when it had been made. */
export interface Pending {
    index: number;
    stepsBefore: number;
    request: PinRequest;
    level: boolean;
    state: Uint8Array;
    outputSize: number;
}

export class PinReplay {
    readonly address: number;
    private readonly board = new Pinboard();
    private pending: Pending[] = [];

    constructor(private readonly core: Core, private readonly buttons: Buttons,
                readonly record: PinRecord, private readonly onlyGuesses: boolean) {
        this.address = core.reserve(PIN_STATE_SIZE);
        core.onRequest = (request) => this.answer(request);
    }

    private get count(): Float64Array {
        return new Float64Array(this.core.exports.memory.buffer, this.address, 1);
    }

    private get state(): Uint8Array {
        return this.core.view(this.address + COUNT_SIZE, PINBOARD_SIZE);
    }

    private answer(request: PinRequest): boolean | undefined {
        const { board, count, record, state } = this;
        const index = count[0] ?? 0;
        count[0] = index + 1;
        const reads = request.action === PinAction.Read;
        const level = reads ? record.changes.get(index) ?? board.lastRead(state, request.pin)
            : request.high;
        board.apply(state, request, level);
        if (index >= record.requests && !this.onlyGuesses) {
            const { exports } = this.core;
            this.pending[index - record.requests] = {
                index, request, level, state: state.slice(), stepsBefore: exports.debug_step(),
                outputSize: exports.debug_output_size(),
            };
        }
        return reads ? level : undefined;
    }

    /** Leaves out those of a step that failed, or was given up. */
    takePending(): Pending[] {
        const made = this.count[0] ?? 0;
        return this.pending.splice(0).filter(({ index }) => index < made);
    }

    /** All but the waiting. Returns false if the step must be taken again. */
    carryOut({ index, request, level, stepsBefore }: Pending): boolean {
        const reads = request.action === PinAction.Read;
        const isRight = !reads || this.buttons.read(request.pin) === level;
        if (reads)
            this.record.lastReadStep = stepsBefore + 1;
        if (!isRight)
            this.record.changes.set(index, !level);
        this.record.requests = index + 1;
        return isRight;
    }

    picture(state = this.state): PinsPicture {
        return this.board.picture(state, this.buttons);
    }
}
