// All that passes between the page and a worker. A worker checks, or has one run, or debugs one.
import type { Touch } from './controls';
import type { Halt, Job } from './core';
import type { Outcome, Place } from './outcome';
import type { PinRecord } from './pin_record';
import type { PinsPicture } from './pinboard';

export const KEPT_OUTPUT = 2 << 20; // bytes of each stream
export const FOREVER = Number.MAX_SAFE_INTEGER; // steps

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

/** The hertz of each pin that sounds from then on, by the program's clock. */
export interface Chord {
    atMs: number;
    tones: Map<string, number>;
}

export interface Debugged {
    job: Job;
    record: PinRecord;
    /** It only looks ahead: it does not wait, and takes each control to stay as it was. */
    isScout: boolean;
    /** In bytes, if not the usual. */
    snapshotMemory?: number;
}

/** Of a terminal that would show the same picture. */
export interface Size {
    columns: number;
    rows: number;
}

export interface Seek extends Size {
    /** The step that the user sees. */
    from: number;
    to: number | 'last breakpoint';
    heedsBreakpoints: boolean;
    skipsWaits?: boolean;
    input: Uint8Array;
    inputEnded: boolean;
}

export interface Picture {
    step: number;
    /** At an error, this counts the step that failed as well. */
    ending: Outcome;
    halt: Halt;
    drawing: string;
    caption: string;
    /** Of a wait that its last step is still in. */
    waitMs: number;
    pointers: Pointer[];
    output: Printed;
    pins: PinsPicture;
    /** With only the changes since the last picture. */
    record: PinRecord;
}

export type Request =
    | { kind: 'boot', wasm: Uint8Array }
    | { kind: 'check', job: Job }
    | { kind: 'run', job: Job, input: Uint8Array[] }
    | { kind: 'input', bytes: Uint8Array } // none means its end
    | { kind: 'taken', size: number } // of output, so that it cannot pile up unread
    | Touch
    | { kind: 'debug', debugged: Debugged }
    | { kind: 'breakpoints', places: Place[] }
    | { kind: 'seek', seek: Seek } // arrives once, and must not overlap another
    | { kind: 'redraw', size: Size } // between seeks
    | { kind: 'stop' };

export type Report =
    | { kind: 'checked', problems: Problem[] }
    /** The outcome is the one that stopping the run here would give. */
    | { kind: 'progress', out: Printed, errors: Printed, pins: PinsPicture, chords: Chord[],
        outcome: Outcome }
    | { kind: 'wantsInput' }
    | { kind: 'ended', ending: Ending }
    /** Neither has a picture while the seek is at a step that nobody asked to see. */
    | { kind: 'passing', step: number, picture: Picture | undefined }
    | { kind: 'arrived', picture: Picture | undefined }
    | { kind: 'redrawn', step: number, drawing: string }
    | { kind: 'failed', message: string };
