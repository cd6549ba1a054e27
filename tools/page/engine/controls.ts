// What the user does to the page's board, and so what it answers a program.
import type { PinRequest } from './core';

interface Slider {
    least: number;
    most: number;
    start: number;
}

/** By the request that reads one. */
export const SLIDERS = {
    analog: { least: 0, most: 1023, start: 512 },
    temperature: { least: -10, most: 50, start: 21 },
} satisfies Record<string, Slider>;

/** Where the sliders are that have been moved, by their source. */
export type Settings = ReadonlyMap<string, number>;

export type Touch =
    | { kind: 'press', pin: string, isDown: boolean }
    | { kind: 'slide', source: string, value: number };

type Question = Pick<PinRequest, 'name' | 'pin'>;

/** Names what a request reads, such as "analog 0". */
export function sourceOf({ name, pin }: Question): string {
    return `${name} ${pin}`;
}

/** The answer if nothing has been touched. A button's pin is pulled up. */
export function atRest({ name }: Question): number {
    return name in SLIDERS ? SLIDERS[name as keyof typeof SLIDERS].start : Number(name === 'read');
}

export class Controls {
    /** A press counts until it has been read once, however short it was. */
    readonly unseen = new Set<string>();
    private readonly held = new Set<string>();
    private readonly settings = new Map<string, number>();

    touch(touch: Touch): void {
        if (touch.kind === 'slide')
            this.settings.set(touch.source, touch.value);
        else if (touch.isDown)
            [this.held, this.unseen].forEach((pins) => pins.add(touch.pin));
        else
            this.held.delete(touch.pin);
    }

    /** What `read` would give now. */
    peek(question: Question): number {
        const { name, pin } = question;
        return name === 'read' ? Number(!this.unseen.has(pin) && !this.held.has(pin))
            : this.settings.get(sourceOf(question)) ?? atRest(question);
    }

    read(question: Question): number {
        const answer = this.peek(question);
        if (question.name === 'read')
            this.unseen.delete(question.pin);
        return answer;
    }
}
