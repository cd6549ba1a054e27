// All that the page's board is drawn from.
import type { Settings } from '../engine/controls';
import { DISPLAY_PIXELS } from '../engine/core';
import type { PinsPicture, Use } from '../engine/pinboard';

/** The board has these, whether or not they are read. Each has a key of the same name. */
export const OWN_BUTTONS = ['a', 'b'];

/** What the key of one of those presses. As on a board, `b` will do for `button`. */
export function pinsOfKey(key: string): string[] {
    return key === 'b' ? [key, 'button'] : [key];
}

export const DARK: PinsPicture = {
    led: false, pixels: Array<number>(DISPLAY_PIXELS).fill(0), text: '', pins: [], unread: [],
};

export interface State {
    /** When a run is over, its last picture stays, dimmed. */
    phase: 'absent' | 'running' | 'paused' | 'over';
    title: string;
    picture: PinsPicture;
    /** Each pin's uses in all that is known of the run, so that its controls are there in time. */
    known: ReadonlyMap<string, Use[]>;
    /** The debugger is only repeating what was read, up to this step. */
    lockedUntil: number | undefined;
    held: string[];
    settings: Settings;
    isMuted: boolean;
}

export function takesPresses({ phase, lockedUntil }: State): boolean {
    return (phase === 'running' || phase === 'paused') && lockedUntil === undefined;
}

/** A short press stays in sight until the program has read it, if it ever will. */
export function looksPressed(state: State, pin: string): boolean {
    const isAwaited = state.picture.unread.includes(pin) && state.known.get(pin)?.includes('read');
    return takesPresses(state) && (state.held.includes(pin) || isAwaited === true);
}
