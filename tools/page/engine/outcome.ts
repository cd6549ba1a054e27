// How a run stands, in the layout that both the module and the link give: see docs/link.md.
import { decode } from '../bytes';

/** Both count from 1. Line 0 means that the place is unknown. */
export interface Place {
    line: number;
    column: number;
}

export enum State {
    Running, NeedsInput, Ended, Invalid, Failed, OutOfMemory, StepLimit, Interrupted,
}

export interface Outcome {
    steps: number;
    result: bigint;
    peakMemory: number;
    at: Place;
    state: State;
    message: string;
    /** For the module to explain. */
    bytes: Uint8Array;
}

export const OUTCOME_SIZE = 112;
const MESSAGE_AT = 29;

export function readOutcome(source: Uint8Array): Outcome {
    const bytes = source.slice(0, OUTCOME_SIZE);
    bytes[OUTCOME_SIZE - 1] = 0;
    const fields = new DataView(bytes.buffer);
    return {
        steps: Number(fields.getBigUint64(0, true)),
        result: fields.getBigInt64(8, true),
        peakMemory: fields.getUint32(16, true),
        at: { line: fields.getUint32(20, true), column: fields.getUint32(24, true) },
        state: fields.getUint8(28),
        message: decode(bytes.subarray(MESSAGE_AT, bytes.indexOf(0, MESSAGE_AT))),
        bytes,
    };
}

export function isFinal(state: State): boolean {
    return state >= State.Ended;
}

export function samePlace(a: Place, b: Place): boolean {
    return a.line === b.line && a.column === b.column;
}
