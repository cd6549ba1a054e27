// The panel that shows what a program printed and how it stands, and asks for its input.
import { encode, NO_BYTES } from '../bytes';
import type { Watcher } from '../engine/engine';
import type { Printed } from '../engine/messages';
import { State, type Outcome } from '../engine/outcome';
import type { PinsPicture } from '../engine/pinboard';
import { counted, download, part, setText } from './dom';
import { PinsPanel } from './pins';
import { Transcript } from './transcript';

type Mood = 'plain' | 'busy' | 'good' | 'bad';

const ENDINGS: Partial<Record<State, [string, Mood]>> = {
    [State.Ended]: ['Ended', 'good'],
    [State.Invalid]: ['Invalid', 'bad'],
    [State.Failed]: ['Failed', 'bad'],
    [State.OutOfMemory]: ['Out of memory', 'bad'],
    [State.StepLimit]: ['Step limit', 'plain'],
    [State.Interrupted]: ['Stopped', 'plain'],
};

export class Results implements Watcher {
    /** No bytes means the end of the input. */
    onInput: (bytes: Uint8Array) => void = () => undefined;
    readonly pins = new PinsPanel();
    private readonly out = new Transcript(part('output', 'pre'), part('output-dropped', 'p'));
    private readonly errors = new Transcript(part('stderr', 'pre'), part('stderr-dropped', 'span'));
    private readonly errorsBox = part('stderr-box', 'div');
    private readonly status = part('status', 'span');
    private readonly steps = part('steps', 'span');
    private readonly report = part('report', 'pre');
    private readonly asking = part('asking', 'form');
    private readonly answer = part('answer', 'input');
    private readonly save = part('save-output', 'button');
    private focusedBeforeAsking: Element | null = null;

    constructor() {
        this.asking.onsubmit = (event) => {
            event.preventDefault();
            this.send(`${this.answer.value}\n`);
        };
        part('end-input', 'button').onclick = () => this.endInput();
        this.answer.onkeydown = (event) => {
            if (event.ctrlKey && event.key === 'd') {
                event.preventDefault();
                this.endInput();
            }
        };
        this.save.onclick = () => download('output.txt', encode(this.out.text));
    }

    /** The field stays, so that the next line can be typed ahead. */
    private send(text: string): void {
        this.answer.value = '';
        this.onInput(encode(text));
    }

    private endInput(): void {
        if (this.answer.value !== '')
            this.send(this.answer.value);
        this.stopAsking();
        this.onInput(NO_BYTES);
    }

    askForInput(): void {
        this.say('Waiting for input', 'busy');
        if (this.asking.hidden) {
            this.focusedBeforeAsking = document.activeElement;
            this.asking.hidden = false;
            this.answer.focus();
        }
    }

    stopAsking(): void {
        const earlier = this.focusedBeforeAsking;
        if (this.asking.contains(document.activeElement) && earlier instanceof HTMLElement)
            earlier.focus({ preventScroll: true });
        this.asking.hidden = true;
    }

    clear(): void {
        this.clearOutput();
        this.stopAsking();
        this.say('', 'plain');
        this.steps.textContent = '';
        this.pins.reset(false);
    }

    clearOutput(): void {
        this.out.clear();
        this.errors.clear();
        this.errorsBox.hidden = this.report.hidden = this.save.hidden = true;
    }

    print(out: Printed, errors?: Printed): void {
        this.out.add(out);
        if (errors)
            this.errors.add(errors);
        this.save.hidden = this.out.isEmpty;
        this.errorsBox.hidden = this.errors.isEmpty;
    }

    showPins(picture: PinsPicture): void {
        this.pins.show(picture);
    }

    count(steps: number): void {
        setText(this.steps, counted(steps, 'step'));
    }

    say(status: string, mood: Mood): void {
        setText(this.status, status);
        this.status.className = mood;
    }

    /** Says how the run ended, with the text of any result or error. */
    conclude(outcome: Outcome, explanation: string): void {
        const [status, mood] = ENDINGS[outcome.state] ?? ['', 'plain'];
        this.count(outcome.steps);
        this.close(status, mood, explanation);
    }

    close(status: string, mood: Mood, explanation: string): void {
        this.stopAsking();
        this.say(status, mood);
        this.report.textContent = explanation;
        this.report.className = mood;
        this.report.hidden = explanation === '';
        this.draw();
    }

    draw(): void {
        this.out.draw();
        this.errors.draw();
    }
}
