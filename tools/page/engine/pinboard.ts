// The LED and the pins that a program uses in the page. Any name will do for a pin.
import { PinAction, type PinRequest } from './core';

const MOST_SHOWN = 48;

export interface PinState {
    name: string;
    isInput: boolean;
    high: boolean;
}

export interface PinsPicture {
    led: boolean;
    pins: PinState[];
}

export class Pinboard {
    private led = false;
    private readonly pins = new Map<string, PinState>();
    private readonly held = new Set<string>();
    /** A press counts until it has been read once, however short it was. */
    private readonly unseen = new Set<string>();

    press(name: string, isDown: boolean): void {
        if (isDown)
            [this.held, this.unseen].forEach((names) => names.add(name));
        else
            this.held.delete(name);
    }

    /** Returns the level of a pin that is read: its button pulls it low. */
    obey({ action, pin: name, high }: PinRequest): boolean | undefined {
        if (action === PinAction.Led)
            this.led = high;
        if (action === PinAction.Led || action === PinAction.Wait)
            return undefined;
        const isInput = action === PinAction.Read;
        const level = isInput ? !this.unseen.delete(name) && !this.held.has(name) : high;
        if (this.pins.size < MOST_SHOWN || this.pins.has(name))
            this.pins.set(name, { name, isInput, high: level });
        return isInput ? level : undefined;
    }

    picture(): PinsPicture {
        return { led: this.led, pins: [...this.pins.values()] };
    }
}
