// The board of a program that runs in the page. This owns its state, which the other files draw.
import type { Settings, Touch } from '../engine/controls';
import type { Chord } from '../engine/messages';
import { tonesOf, type PinsPicture, type PinState } from '../engine/pinboard';
import { part, setText } from '../ui/dom';
import { ifAllowed } from '../work/records';
import { watchKeys } from './buttons';
import { Cassette } from './cassette';
import { PinList } from './list';
import { Speaker } from './speaker';
import { DARK, OWN_BUTTONS, pinsOfKey, takesPresses, type State } from './state';

const MUTED_KEY = 'tapedeck/muted-1';

const UNUSED = { picture: DARK, known: new Map(), lockedUntil: undefined, held: [] };

function hintOf({ phase, lockedUntil }: State): string {
    const step = lockedUntil?.toLocaleString('en');
    if (step)
        return `Presses count again from step ${step}, or after Restart.`;
    return phase === 'over' ? 'The run is over. This was its last picture.' : '';
}

function keysHintOf({ known }: State): string {
    const keys = OWN_BUTTONS.filter((key) =>
        pinsOfKey(key).some((pin) => known.get(pin)?.includes('read')));
    const names = keys.map((key) => key.toUpperCase()).join(' and ');
    return names && `Try the ${keys.length > 1 ? 'keys' : 'key'} ${names}.`;
}

export class PinsPanel {
    private readonly panel = part('pinboard', 'div');
    private readonly hint = part('pins-hint', 'p');
    private readonly keysHint = part('keys-to-try', 'span');
    private readonly cassette = new Cassette(this.press.bind(this), () => this.toggleMute());
    private readonly list = new PinList(this.press.bind(this), this.slide.bind(this));
    private onTouch: ((touch: Touch) => void) | undefined;
    private speaker: Speaker | undefined;
    private state: State = {
        ...UNUSED, phase: 'absent', title: '', settings: new Map(),
        isMuted: ifAllowed(() => localStorage.getItem(MUTED_KEY)) === 'true',
    };

    constructor() {
        watchKeys((key, isDown) => pinsOfKey(key).forEach((pin) => this.press(pin, isDown)));
    }

    /** They outlast a run, or one that reads a slider only at its start could not be tried. */
    get settings(): Settings {
        return this.state.settings;
    }

    forgetSettings(): void {
        this.change({ settings: new Map() });
    }

    open(title: string, onTouch: (touch: Touch) => void): void {
        this.remove();
        this.onTouch = onTouch;
        this.speaker = ifAllowed(() => new Speaker(this.state.isMuted));
        this.change({ phase: 'running', title });
    }

    get isShown(): boolean {
        return this.state.phase !== 'absent';
    }

    focus(): void {
        this.panel.focus({ preventScroll: true });
    }

    show(picture: PinsPicture, chords: Chord[]): void {
        if (!this.onTouch)
            return;
        this.speaker?.play(chords);
        this.change({ picture, known: this.knownWith(picture.pins) });
    }

    /** For the debugger, which has no chords. It sounds only while it goes on to new steps. */
    follow(isGoingOn: boolean, lockedUntil: number | undefined): void {
        if (!this.onTouch)
            return;
        this.speaker?.hold(tonesOf(isGoingOn ? this.state.picture.pins : []));
        this.change({ lockedUntil, phase: isGoingOn ? 'running' : 'paused' });
    }

    /** Draws pins that have yet to be used, so that a button can be pressed in time. */
    expect(pins: PinState[]): void {
        this.change({ known: this.knownWith(pins) });
    }

    release(): void {
        this.speaker?.close();
        this.speaker = this.onTouch = undefined;
        if (this.isShown)
            this.change({ phase: 'over', lockedUntil: undefined, held: [] });
    }

    remove(): void {
        this.release();
        this.change({ ...UNUSED, phase: 'absent' });
    }

    private knownWith(pins: PinState[]): State['known'] {
        const known = new Map(this.state.known);
        for (const { name, uses } of pins)
            known.set(name, [...new Set([...known.get(name) ?? [], ...uses])]);
        return known;
    }

    private press(pin: string, isDown: boolean): void {
        const { held, picture } = this.state;
        if (isDown === held.includes(pin) || (isDown && !takesPresses(this.state)))
            return;
        this.onTouch?.({ kind: 'press', pin, isDown });
        // A debugger that is paused sends no picture with the press in it.
        this.change(isDown
            ? { held: [...held, pin], picture: { ...picture, unread: [...picture.unread, pin] } }
            : { held: held.filter((other) => other !== pin) });
    }

    private slide(source: string, value: number): void {
        this.change({ settings: new Map(this.settings).set(source, value) });
        this.onTouch?.({ kind: 'slide', source, value });
    }

    private toggleMute(): void {
        const isMuted = !this.state.isMuted;
        ifAllowed(() => localStorage.setItem(MUTED_KEY, String(isMuted)));
        this.speaker?.setMuted(isMuted);
        this.change({ isMuted });
    }

    private change(changes: Partial<State>): void {
        const state = this.state = { ...this.state, ...changes };
        this.panel.hidden = state.phase === 'absent';
        part('stage', 'div').className = state.phase;
        setText(this.hint, hintOf(state));
        setText(this.keysHint, keysHintOf(state));
        this.cassette.draw(state);
        this.list.draw(state);
    }
}
