// All that passes between the page and a worker. A worker checks, or has one run, or debugs one.
import type { Halt, Job } from './core';
import type { Outcome, Place } from './outcome';
import type { PinsPicture } from './pinboard';

export const KEPT_OUTPUT = 2 << 20; // bytes of each stream

/** The next bytes of a stream. */
export interface Printed {
    bytes: Uint8Array;
    /** The bytes just before these were dropped. */
    afterGap: boolean;
}

export interface Problem {
    severity: 'error' | 'warning';
    at: Place;
    message: string;
}

export interface Pointer extends Place {
    kind: string; // see wasm/pointers.h
}

export interface Ending {
    outcome: Outcome;
    /** The stack or its like, after a run-time error. */
    state: string;
}

export interface Seek {
    step: number;
    /** Breakpoints count only after this step. */
    watchAfter: number;
    breakpoints: Place[];
    input: Uint8Array;
    inputEnded: boolean;
    columns: number;
}

export interface Picture {
    ending: Outcome;
    halt: Halt;
    drawing: string;
    pointers: Pointer[];
    output: Printed;
    pins: PinsPicture;
    /** Breakpoints that cannot be, and why. */
    refused: Problem[];
}

export type Request =
    | { kind: 'boot', wasm: Uint8Array }
    | { kind: 'check', job: Job }
    | { kind: 'run', job: Job, input: Uint8Array[] }
    | { kind: 'input', bytes: Uint8Array } // none means its end
    | { kind: 'taken', size: number } // of output, so that it cannot pile up unread
    | { kind: 'press', pin: string, isDown: boolean }
    | { kind: 'debug', job: Job }
    | { kind: 'seek', seek: Seek } // gets one picture, and must not overlap another
    | { kind: 'stop' };

export type Report =
    | { kind: 'checked', problems: Problem[] }
    /** The outcome is the one that stopping the run here would give. */
    | { kind: 'progress', out: Printed, errors: Printed, pins: PinsPicture, outcome: Outcome }
    | { kind: 'wantsInput' }
    | { kind: 'ended', ending: Ending }
    | { kind: 'seeking', step: number }
    | { kind: 'picture', picture: Picture }
    | { kind: 'failed', message: string };
