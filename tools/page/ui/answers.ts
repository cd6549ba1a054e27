// Asks for the lines that a program wants, and shows those that were sent.
import { encode, NO_BYTES } from '../bytes';
import { make, part } from './dom';
import { keyOf, withCtrl } from './keys';

/** Safari ends a composition before it sends the Enter that did so, with this code. */
const COMPOSING_KEY = 229;
/** Presses that are closer than this were made without a look at the page. */
const BLIND_PRESSES_MS = 400;

function isDebuggerButton(element: unknown): element is HTMLButtonElement {
    return element instanceof HTMLButtonElement && element.matches('#debugger:not([hidden]) *');
}

export class Answers {
    /** No bytes means the end of the input. */
    onInput: (bytes: Uint8Array) => void = () => undefined;
    private readonly form = part('asking', 'form');
    private readonly field = part('answer', 'textarea');
    private readonly sent = part('sent', 'pre');
    private readonly sentBox = part('sent-box', 'div');
    private readonly output = part('output', 'pre');
    private focusedBefore: Element | null = null;
    /** Gives the keyboard back, while it is held for a question that may be about to come. */
    private giveBack: (() => void) | undefined;
    /** When the last key went down, if it was meant for one of the debugger's buttons. */
    private buttonPressedMs: number | undefined;

    constructor() {
        addEventListener('keydown', (event) => this.ignoreStrayPress(event), { capture: true });
        this.field.oninput = () => this.buttonPressedMs = undefined;
        this.form.onsubmit = (event) => {
            event.preventDefault();
            this.send(this.field.value.replace(/\n?$/, '\n'));
        };
        part('end-input', 'button').onclick = () => this.endInput();
        this.field.onkeydown = (event) => {
            const isComposing = event.isComposing || event.keyCode === COMPOSING_KEY;
            if (withCtrl(event) && keyOf(event) === 'd')
                this.endInput();
            else if (event.key === 'Enter' && !event.shiftKey && !isComposing)
                this.form.requestSubmit();
            else
                return;
            event.preventDefault();
        };
    }

    /** A run of presses on Step must not go on to answer the question that it brings up. */
    private ignoreStrayPress(event: KeyboardEvent): void {
        const { key, repeat, target, timeStamp } = event;
        const isPress = key === 'Enter' || key === ' ';
        const goesOn = this.buttonPressedMs !== undefined &&
            (repeat || timeStamp - this.buttonPressedMs < BLIND_PRESSES_MS);
        const isStray = isPress && goesOn && target === this.field;
        this.buttonPressedMs =
            isStray || (isPress && isDebuggerButton(target)) ? timeStamp : undefined;
        if (isStray) {
            event.preventDefault();
            event.stopPropagation();
        }
    }

    get isAsking(): boolean {
        return !this.form.hidden && !this.giveBack;
    }

    /** Returns whether there was an answer to send. */
    sendDraft(): boolean {
        const hasDraft = document.activeElement === this.field && this.field.value !== '';
        if (hasDraft)
            this.form.requestSubmit();
        return hasDraft;
    }

    /** While a run is starting, the field is unseen but has the keyboard, for an early answer. */
    expect(giveBack: () => void): void {
        this.ask();
        this.setExpecting(giveBack);
    }

    stopExpecting(): void {
        if (this.giveBack) {
            this.stopAsking();
            this.field.value = '';
        }
    }

    ask(): void {
        this.setExpecting(undefined);
        this.focusedBefore = document.activeElement;
        this.form.hidden = false;
        this.field.focus({ preventScroll: true });
    }

    /**
     * One answer too many must reach neither the source nor Run. Half an answer stays, since the
     * debugger may come to the question again.
     */
    stopAsking(): void {
        const { focusedBefore, giveBack } = this;
        if (this.form.contains(document.activeElement)) {
            const heir = isDebuggerButton(focusedBefore) ? focusedBefore : this.output;
            heir.focus({ preventScroll: true });
            giveBack?.();
        }
        this.setExpecting(undefined);
        this.form.hidden = true;
    }

    private setExpecting(giveBack: (() => void) | undefined): void {
        this.giveBack = giveBack;
        this.form.classList.toggle('expecting', giveBack !== undefined);
    }

    clear(): void {
        this.stopAsking();
        this.field.value = '';
        this.sent.replaceChildren();
        this.sentBox.hidden = true;
    }

    private record(what: Node | string): void {
        this.sentBox.hidden = false;
        this.sent.append(what);
        this.sent.scrollTop = this.sent.scrollHeight;
    }

    /** The field stays, so that the next line can be typed ahead. */
    private send(text: string): void {
        this.setExpecting(undefined);
        this.field.value = '';
        this.record(text);
        this.onInput(encode(text));
    }

    private endInput(): void {
        if (this.field.value !== '')
            this.send(this.field.value);
        this.record(make('span', { className: 'hint', translate: true }, '(end of input)'));
        this.stopAsking();
        this.onInput(NO_BYTES);
    }
}
