// The LED and the pins of a program that runs in the page. A pin that is read has a button.
import type { PinsPicture, PinState } from '../engine/pinboard';
import { make, part } from './dom';

export class PinsPanel {
    onPress: (pin: string, isDown: boolean) => void = () => undefined;
    private readonly panel = part('pinboard', 'div');
    private readonly led = part('led', 'span');
    private readonly list = part('pin-list', 'ul');
    private readonly items = new Map<string, HTMLElement>();

    reset(isShown: boolean): void {
        this.items.clear();
        this.list.replaceChildren();
        this.show({ led: false, pins: [] });
        this.panel.hidden = !isShown;
        this.panel.classList.remove('released');
    }

    /** On a board they would be inputs again. What they last were is still of interest. */
    release(): void {
        this.panel.classList.add('released');
    }

    show({ led, pins }: PinsPicture): void {
        this.led.classList.toggle('high', led);
        this.led.setAttribute('aria-label', `The LED is ${led ? 'lit' : 'out'}`);
        for (const pin of pins) {
            const item = this.itemFor(pin);
            item.classList.toggle('high', pin.high);
            item.lastElementChild?.replaceChildren(pin.high ? '1' : '0');
        }
    }

    /** It is kept while it can be, since a button must outlast its press. */
    private itemFor({ name, isInput }: PinState): HTMLElement {
        const kept = this.items.get(name);
        if (kept && (!isInput || kept.querySelector('button')))
            return kept;
        const item = make('li', {}, isInput ? this.button(name) : `Pin ${name}`, make('b', {}));
        if (kept)
            kept.replaceWith(item);
        else
            this.list.append(item);
        this.items.set(name, item);
        return item;
    }

    private button(name: string): HTMLElement {
        let isDown = false;
        const set = (down: boolean) => {
            if (down !== isDown)
                this.onPress(name, isDown = down);
        };
        const release = () => set(false);
        return make('button', {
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
