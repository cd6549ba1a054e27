// The pins in use, each with its value, and a button or a slider if it is read.
import { SLIDERS, sourceOf } from '../engine/controls';
import type { PinState, Use } from '../engine/pinboard';
import { make, part, setText } from '../ui/dom';
import { drawButton, wireButton, type Press } from './buttons';
import { OWN_BUTTONS, type State } from './state';

type Last = PinState['last'] | undefined;
type Slide = (source: string, value: number) => void;

const NO_VALUE = '–';
const UNITS: Partial<Record<Use, string>> = { tone: ' Hz', pwm: '%', temperature: ' °C' };

function spell(last: Last): string {
    if (last?.use === 'tone' && last.value === 0)
        return 'silent';
    return last ? `${last.value}${UNITS[last.use] ?? ''}` : NO_VALUE;
}

/** From 0 to 1. */
function glowOf(last: Last): number {
    return last?.use === 'pwm' ? last.value / 100 : Number(Boolean(last?.value));
}

/** One pin. It is kept while its uses stay the same, since a button must outlast a press. */
class Row {
    readonly item: HTMLElement;
    private readonly value = make('b', {});
    private readonly button: HTMLButtonElement | undefined;
    private readonly slider: { input: HTMLInputElement, use: keyof typeof SLIDERS } | undefined;

    constructor(private readonly name: string, readonly uses: Use[], press: Press, slide: Slide) {
        const slid = uses.find((use) => use === 'analog' || use === 'temperature');
        const isOwn = OWN_BUTTONS.includes(name) && uses.includes('read');
        this.item = make('li', {});
        if (uses.includes('read') && !isOwn) {
            this.item.append(this.button = make('button', {}, `Press ${name}`));
            wireButton(this.button, name, press);
        }
        if (slid) {
            const { least, most } = SLIDERS[slid];
            const input = make('input', { type: 'range', min: String(least), max: String(most) });
            input.oninput = () => slide(sourceOf({ name: slid, pin: name }), input.valueAsNumber);
            this.slider = { input, use: slid };
            this.item.append(make('label', {},
                make('span', {}, slid === 'analog' ? `Analog ${name}` : 'Temperature'), input));
        } else if (isOwn) {
            this.item.append(`Button ${name}`);
        } else if (!this.button) {
            this.item.append(make('i', {}), name === 'speaker' ? 'Speaker' : `Pin ${name}`);
        }
        this.item.append(' ', this.value);
    }

    draw(state: State): void {
        const last = state.picture.pins.find(({ name }) => name === this.name)?.last;
        if (this.button)
            drawButton(this.button, this.name, state);
        const slid = this.drawSlider(state, last);
        const isUsedOtherwise = last !== undefined && last.use !== slid?.use;
        setText(this.value, spell(isUsedOtherwise ? last : slid));
        this.item.style.setProperty('--glow', String(glowOf(last)));
    }

    /** It is where the user left it, or while the debugger repeats, where it was when read. */
    private drawSlider({ settings, lockedUntil }: State, last: Last): Last {
        if (!this.slider)
            return undefined;
        const { input, use } = this.slider;
        const isLocked = lockedUntil !== undefined;
        const set = isLocked ? (last?.use === use ? last.value : undefined)
            : settings.get(sourceOf({ name: use, pin: this.name }));
        const value = set ?? SLIDERS[use].start;
        if (input.valueAsNumber !== value)
            input.valueAsNumber = value;
        input.disabled = isLocked;
        return { use, value };
    }
}

export class PinList {
    private readonly list = part('pin-list', 'ul');
    private readonly rows = new Map<string, Row>();

    constructor(private readonly press: Press, private readonly slide: Slide) {}

    draw(state: State): void {
        for (const [name, { item }] of this.rows) {
            if (!state.known.has(name) && this.rows.delete(name))
                item.remove();
        }
        state.known.forEach((uses, name) => this.rowFor(name, uses).draw(state));
        this.list.hidden = this.rows.size === 0;
    }

    private rowFor(name: string, uses: Use[]): Row {
        const kept = this.rows.get(name);
        if (kept?.uses.length === uses.length)
            return kept;
        const row = new Row(name, uses, this.press, this.slide);
        if (kept)
            kept.item.replaceWith(row.item);
        else
            this.list.append(row.item);
        this.rows.set(name, row);
        return row;
    }
}
