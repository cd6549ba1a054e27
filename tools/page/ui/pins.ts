// The LED and the pins of a program that runs in the page. A pin that is read has a button.
import type { PinsPicture, PinState } from '../engine/pinboard';
import { make, part, setText } from './dom';

const NO_LEVEL = '–';

export class PinsPanel {
    onPress: (pin: string, isDown: boolean) => void = () => undefined;
    private readonly panel = part('pinboard', 'div');
    private readonly led = part('led', 'span');
    private readonly list = part('pin-list', 'ul');
    private readonly lockHint = part('pins-locked', 'span');
    private readonly items = new Map<string, HTMLElement>();

    reset(isShown: boolean): void {
        this.items.clear();
        this.list.replaceChildren();
        this.show({ led: false, pins: [], unread: [] });
        this.lockUntil(undefined);
        this.panel.hidden = !isShown;
        this.panel.classList.remove('released');
    }

    /** On a board they would be inputs again. What they last were is still of interest. */
    release(): void {
        this.panel.classList.add('released');
        this.onPress = () => undefined;
        this.lockUntil(undefined);
    }

    /** For steps that the debugger only repeats. A disabled button would miss its release. */
    lockUntil(step: number | undefined): void {
        this.lockHint.hidden = step === undefined;
        if (step !== undefined)
            setText(this.lockHint,
                `Presses count again from step ${step.toLocaleString('en')}, or after Restart.`);
        for (const button of this.list.querySelectorAll('button'))
            button.ariaDisabled = String(this.isLocked);
    }

    private get isLocked(): boolean {
        return !this.lockHint.hidden;
    }

    show({ led, pins, unread }: PinsPicture): void {
        this.led.classList.toggle('high', led);
        this.led.setAttribute('aria-label', `The LED is ${led ? 'lit' : 'out'}`);
        this.expect(pins);
        for (const [name, item] of this.items) {
            const pin = pins.find((one) => one.name === name);
            item.classList.toggle('high', pin?.high === true);
            item.classList.toggle('unread', unread.includes(name));
            item.lastElementChild?.replaceChildren(pin ? String(Number(pin.high)) : NO_LEVEL);
        }
    }

    /** Draws pins that have yet to be used, so that a button can be pressed in time. */
    expect(pins: PinState[]): void {
        pins.forEach((pin) => this.add(pin));
    }

    /** It is kept while it can be, since a button must outlast its press. */
    private add({ name, isInput }: PinState): void {
        const kept = this.items.get(name);
        if (kept && (!isInput || kept.querySelector('button')))
            return;
        const item = make('li', {}, isInput ? this.button(name) : `Pin ${name}`,
            make('b', {}, NO_LEVEL));
        if (kept)
            kept.replaceWith(item);
        else
            this.list.append(item);
        this.items.set(name, item);
    }

    private button(name: string): HTMLElement {
        let isDown = false;
        const set = (down: boolean) => {
            if (down && this.isLocked)
                return;
            if (down)
                this.items.get(name)?.classList.add('unread');
            if (down !== isDown)
                this.onPress(name, isDown = down);
        };
        const release = () => set(false);
        return make('button', {
            ariaDisabled: String(this.isLocked),
            onpointerdown: () => set(true),
            onpointerup: release,
            onpointerleave: release,
            onblur: release,
            onkeydown: (event) => {
                if (event.key === ' ' || event.key === 'Enter') {
                    event.preventDefault();
                    set(true);
                }
            },
            onkeyup: release,
            // A screen reader gives only this.
            onclick: ({ detail }) => {
                if (detail === 0)
                    [true, false].forEach(set);
            },
        }, `Press ${name}`);
    }
}
