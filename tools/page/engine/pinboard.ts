// The LED and the pins that a program uses in the page. Any name will do for a pin.
import { PinAction, type PinRequest } from './core';

const MOST_SHOWN = 48;
/** A byte of flags for each pin, and then one for the LED. */
export const PINBOARD_SIZE = MOST_SHOWN + 1;

enum Flag { Used = 1, High = 2, Read = 4, LastReadLow = 8 }

export interface PinState {
    name: string;
    isInput: boolean;
    high: boolean;
}

export interface PinsPicture {
    led: boolean;
    pins: PinState[];
    /** The pins whose button has been pressed since they were last read. */
    unread: string[];
}

export class Buttons {
    private readonly held = new Set<string>();
    /** A press counts until it has been read once, however short it was. */
    readonly unseen = new Set<string>();

    press(name: string, isDown: boolean): void {
        if (isDown)
            [this.held, this.unseen].forEach((names) => names.add(name));
        else
            this.held.delete(name);
    }

    /** A button pulls its pin low. */
    read(name: string): boolean {
        return !this.unseen.delete(name) && !this.held.has(name);
    }
}

/** Its state is plain bytes, so that the debugger can keep that with each snapshot. */
export class Pinboard {
    private readonly names: string[] = [];

    /** Takes the level that was read, or else that is asked for. */
    apply(state: Uint8Array, { action, pin }: PinRequest, high: boolean): void {
        const level = high ? Flag.High : 0;
        if (action === PinAction.Led)
            state[MOST_SHOWN] = level;
        if (action === PinAction.Led || action === PinAction.Wait)
            return;
        if (!this.names.includes(pin) && this.names.length < MOST_SHOWN)
            this.names.push(pin);
        const index = this.names.indexOf(pin);
        const reads = action === PinAction.Read ? Flag.Read | (high ? 0 : Flag.LastReadLow)
            : (state[index] ?? 0) & ~Flag.High;
        if (index >= 0)
            state[index] = Flag.Used | level | reads;
    }

    /** High, if it has not been read. */
    lastRead(state: Uint8Array, pin: string): boolean {
        return ((state[this.names.indexOf(pin)] ?? 0) & Flag.LastReadLow) === 0;
    }

    picture(state: Uint8Array, buttons: Buttons): PinsPicture {
        const has = (index: number, flag: Flag) => ((state[index] ?? 0) & flag) !== 0;
        const pins = this.names.flatMap((name, index) => has(index, Flag.Used)
            ? { name, isInput: has(index, Flag.Read), high: has(index, Flag.High) } : []);
        return { led: has(MOST_SHOWN, Flag.High), pins, unread: [...buttons.unseen] };
    }
}
