// What a program has done to the page's board: its LED, display and pins. Any name will do for one.
import { DISPLAY_PIXELS, type PinRequest } from './core';

const MOST_PINS = 48;
const MOST_LETTERS = 40;

/** The requests that leave a mark on a pin. The thermometer counts as one with no name. */
const USES = ['pin', 'read', 'tone', 'pwm', 'analog', 'temperature'] as const;
export type Use = typeof USES[number];

/** Places in the state. A pin has a set of all its uses, its last use, and that one's value. */
const LED = 0;
const PIXELS = LED + 1;
const LETTERS = PIXELS + DISPLAY_PIXELS;
const PINS = LETTERS + MOST_LETTERS;
const PIN_LENGTH = 3;
export const PINBOARD_LENGTH = PINS + MOST_PINS * PIN_LENGTH;

export interface PinState {
    name: string;
    uses: Use[];
    last: { use: Use, value: number };
}

export interface PinsPicture {
    led: boolean;
    /** By rows, from 0 to 9. */
    pixels: number[];
    /** The start of the text that they show, if they are from `show`. */
    text: string;
    pins: PinState[];
    /** The pins whose button has a press that has yet to be read. */
    unread: string[];
}

/** The hertz of each pin that sounds. */
export function tonesOf(pins: PinState[]): Map<string, number> {
    return new Map(pins.flatMap(({ name, last }) =>
        last.use === 'tone' && last.value > 0 ? [[name, last.value]] : []));
}

/** Its state is plain numbers, at first 0, so that the debugger can keep that with a snapshot. */
export class Pinboard {
    private readonly names: string[] = [];

    /** Takes the answer, if the request has one. */
    apply(state: Int32Array, request: PinRequest, value = request.value): void {
        const { name, pin, pixels, text } = request;
        const use = USES.indexOf(name as Use);
        if (name === 'led')
            state[LED] = value;
        if (pixels) {
            state.set(pixels, PIXELS);
            state.fill(0, LETTERS, PINS).set(
                [...text].slice(0, MOST_LETTERS).map((c) => c.codePointAt(0) ?? 0), LETTERS);
        }
        const at = use < 0 ? undefined : this.placeOf(pin);
        if (at !== undefined)
            state.set([(state[at] ?? 0) | 1 << use, use, value], at);
    }

    private placeOf(pin: string): number | undefined {
        if (!this.names.includes(pin) && this.names.length < MOST_PINS)
            this.names.push(pin);
        const index = this.names.indexOf(pin);
        return index < 0 ? undefined : PINS + index * PIN_LENGTH;
    }

    pins(state: Int32Array): PinState[] {
        return this.names.flatMap((name, index) => {
            const [used = 0, last = 0, value = 0] = state.subarray(PINS + index * PIN_LENGTH);
            const uses = USES.filter((_, use) => used >> use & 1);
            return used ? { name, uses, last: { use: USES[last] ?? 'pin', value } } : [];
        });
    }

    picture(state: Int32Array, unread: Iterable<string>): PinsPicture {
        return {
            led: state[LED] !== 0,
            pixels: [...state.subarray(PIXELS, LETTERS)],
            text: String.fromCodePoint(...state.subarray(LETTERS, PINS).filter(Boolean)),
            pins: this.pins(state),
            unread: [...unread],
        };
    }
}
