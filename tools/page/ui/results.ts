// The panel that shows what a program printed and how it stands, and asks for its input.
import { encode } from '../bytes';
import type { Watcher } from '../engine/engine';
import type { Chord, Printed } from '../engine/messages';
import { State, type Outcome } from '../engine/outcome';
import type { PinsPicture } from '../engine/pinboard';
import { PinsPanel } from '../pins/panel';
import { Answers } from './answers';
import { bringIntoView, counted, download, keepInView, part, setText, WIDE } from './dom';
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
    readonly answers = new Answers();
    readonly pins = new PinsPanel();
    private readonly out = new Transcript(part('output', 'pre'), part('output-dropped', 'p'));
    private readonly errors = new Transcript(part('stderr', 'pre'), part('stderr-dropped', 'span'));
    private readonly errorsBox = part('stderr-box', 'div');
    private readonly status = part('status', 'span');
    private readonly steps = part('steps', 'span');
    private readonly report = part('report', 'pre');
    private readonly panel = part('results', 'section');
    private readonly save = part('save-output', 'button');

    constructor() {
        this.save.onclick = () => download('output.txt', encode(this.out.text));
    }

    /** On a phone, pins will appear below the board, and must not move its buttons. */
    reveal(): void {
        if (this.pins.isShown && !WIDE.matches)
            this.panel.scrollIntoView();
        else
            bringIntoView(this.panel);
    }

    keepInView(): void {
        keepInView(this.panel);
    }

    askForInput(): void {
        this.say('Waiting for input', 'busy');
        if (!this.answers.isAsking) {
            this.answers.ask();
            this.reveal();
        } else if (WIDE.matches) {
            // The list of answers has grown, and may have pushed the field down.
            this.keepInView();
        }
    }

    clear(): void {
        this.out.clear();
        this.errors.clear();
        this.errorsBox.hidden = this.report.hidden = this.save.hidden = true;
        this.answers.clear();
        this.say('', 'plain');
        this.steps.textContent = '';
        this.pins.remove();
    }

    /** For the debugger, which has one stream. It is drawn at once, to agree with the picture. */
    replaceOutput(out: Printed): void {
        this.out.replace(out);
        this.out.draw();
        this.save.hidden = this.out.isEmpty;
        this.report.hidden = true;
    }

    print(out: Printed, errors: Printed): void {
        this.out.add(out);
        this.errors.add(errors);
        this.save.hidden = this.out.isEmpty;
        this.errorsBox.hidden = this.errors.isEmpty;
    }

    showPins(picture: PinsPicture, chords: Chord[]): void {
        this.pins.show(picture, chords);
    }

    count(steps: number): void {
        this.answers.stopExpecting();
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
        const { state, at: { line, column } } = outcome;
        const stop = line > 0 ? `Stopped at line ${line}, column ${column}.` : '';
        this.close(status, mood, state === State.Interrupted ? stop : explanation);
    }

    close(status: string, mood: Mood, explanation: string): void {
        this.answers.stopAsking();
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
