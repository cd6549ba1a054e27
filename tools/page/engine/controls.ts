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

const MOST_UNSEEN = 4; // presses of one button

class Button {
    /** A press counts until it has been read once, however short it was. */
    unseen = 0;
    private isHeld = false;
    private wasLow = false;

    /** Two presses need a 1 between them. */
    get isLow(): boolean {
        return this.unseen > 0 ? !this.wasLow : this.isHeld;
    }

    move(isDown: boolean): void {
        this.isHeld = isDown;
        if (isDown && this.unseen < MOST_UNSEEN)
            this.unseen++;
    }

    noteRead(): void {
        this.wasLow = this.isLow;
        if (this.wasLow && this.unseen > 0)
            this.unseen--;
    }
}

export class Controls {
    private readonly buttons = new Map<string, Button>();
    private readonly settings = new Map<string, number>();

    /** The pins that have a press waiting. */
    get unseen(): string[] {
        return [...this.buttons].flatMap(([pin, { unseen }]) => unseen > 0 ? [pin] : []);
    }

    touch(touch: Touch): void {
        if (touch.kind === 'slide') {
            this.settings.set(touch.source, touch.value);
        } else {
            const button = this.buttons.get(touch.pin) ?? new Button();
            this.buttons.set(touch.pin, button);
            button.move(touch.isDown);
        }
    }

    /** What `read` would give now. */
    peek(question: Question): number {
        const { name, pin } = question;
        return name === 'read' ? Number(!this.buttons.get(pin)?.isLow)
            : this.settings.get(sourceOf(question)) ?? atRest(question);
    }

    read(question: Question): number {
        const answer = this.peek(question);
        if (question.name === 'read')
            this.buttons.get(question.pin)?.noteRead();
        return answer;
    }
}
