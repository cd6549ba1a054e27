// The debugger's controls, and all that is drawn of its state: here, on the source and as output.
import type { Editor } from '../editor/editor';
import type { Settings, Touch } from '../engine/controls';
import { Halt, type Job } from '../engine/core';
import type { Picture, Pointer, Size } from '../engine/messages';
import { isFinal, samePlace } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { canPause, goesBack, isStill, type Order, type State } from './debug_state';
import { part, setText, setValue, WIDE } from './dom';
import { Notice } from './notices';
import { columnsOf, drawPicture } from './picture';
import type { Problems } from './problems';
import type { Results } from './results';

const SHORTEST_FRAME_MS = 20;
const LONG_WAIT_MS = 1000;
/** As a terminal's. A phone has to show the source and the output as well. */
const ROWS = { wide: 25, narrow: 15 };

/** What the user can do to the program itself. */
interface Hands {
    onInput: (bytes: Uint8Array) => void;
    onTouch: (touch: Touch) => void;
}

/** Where an instruction pointer and a data pointer share a cell. */
function overlaps(pointers: Pointer[]): Pointer[] {
    const ip = pointers.find(({ kind }) => kind === 'ip');
    return pointers.filter((other) => other.kind === 'dp' && ip && samePlace(other, ip))
        .map((place) => ({ ...place, kind: 'both' }));
}

/** Thousands may be set apart, in any country's way. */
function stepIn(text: string): number | undefined {
    const isWhole = /^(\d+|\d{1,3}([,.'’_\s]\d{3})+)$/.test(text.trim());
    const step = Number(text.replace(/\D/g, ''));
    return isWhole && Number.isSafeInteger(step) ? step : undefined;
}

/** Nothing, for a move that will be over before it could be read. */
function motionOf(state: State): string | undefined {
    const { leg, shown } = state;
    if (state.name === 'halting')
        return state.later.length === 0 ? 'Pausing' : undefined;
    if (shown && shown.waitMs >= LONG_WAIT_MS && shown.step > leg.from)
        return `Waiting ${shown.waitMs.toLocaleString('en')} ms`;
    if (leg.kind === 'play')
        return 'Playing';
    const passed = state.name === 'moving' ? state.passed : undefined;
    if (passed === undefined)
        return leg.kind === 'continue' ? 'Running' : undefined;
    const share = (done: number, whole: number) =>
        passed > 0 ? `, ${Math.floor(100 * done / whole)}%` : '';
    if (leg.to === 'last breakpoint')
        return `Rewinding${share(leg.from - passed, leg.from)}`;
    const end = goesBack(leg) ? leg.to : shown?.step ?? 0;
    return passed > 0 && passed < end ? `Replaying${share(passed, end)}` : 'Running';
}

export class DebugPanel {
    onOrder: (order: Order) => void = () => undefined;
    onPause: () => void = () => undefined;
    onRestart: () => void = () => undefined;
    onResize: () => void = () => undefined;
    private readonly panel = part('debugger', 'section');
    private readonly slider = part('slider', 'input');
    private readonly stepNumber = part('step-number', 'input');
    private readonly playButton = part('play', 'button');
    private readonly speed = part('speed', 'select');
    private readonly pictureBox = part('picture', 'pre');
    private readonly caption = part('caption', 'p');
    private readonly notice = new Notice();
    private job!: Job;
    /** Measuring makes the browser lay the page out, which would hold up each step. */
    private columns: number | undefined;
    /** At step has text that was typed, and has not been obeyed. */
    private hasDraft = false;
    private step = 0;
    private offersPause = false;
    /** The furthest step that is known. The slider's scale stays as it is while it is held. */
    private reach = 0;
    private isSliderHeld = false;
    /** Where its thumb belongs, unless the user has moved it since. It may be off the scale. */
    private sliderStep: number | undefined;

    constructor(private readonly editor: Editor, private readonly results: Results,
                private readonly problems: Problems, private readonly rules: Rules) {
        let width = 0;
        new ResizeObserver(() => {
            if (width === this.pictureBox.clientWidth)
                return;
            width = this.pictureBox.clientWidth;
            this.columns = undefined;
            this.onResize();
        }).observe(this.pictureBox);
        part('step', 'button').onclick = () => this.onOrder({ kind: 'by', steps: 1 });
        part('back', 'button').onclick = () => this.onOrder({ kind: 'by', steps: -1 });
        part('continue', 'button').onclick = () => this.onOrder({ kind: 'continue' });
        part('rewind', 'button').onclick = () => this.onOrder({ kind: 'rewind' });
        part('restart', 'button').onclick = () => this.onRestart();
        this.wirePlayButton();
        this.slider.oninput = () => {
            this.sliderStep = undefined;
            this.onOrder({ kind: 'to', step: this.slider.valueAsNumber });
        };
        this.slider.onpointerdown = () => this.isSliderHeld = true;
        for (const type of ['pointerup', 'pointercancel'])
            addEventListener(type, () => this.releaseSlider());
        this.stepNumber.oninput = () => this.hasDraft = true;
        this.stepNumber.onchange = () => this.hasDraft && this.obeyDraft();
        this.stepNumber.onkeydown = ({ key }) => {
            if (key === 'Enter')
                this.obeyDraft();
            else if (key === 'Escape')
                this.dropDraft();
        };
    }

    /** A click does what the button said when it was pressed, which may have changed since. */
    private wirePlayButton(): void {
        let wasPause = false;
        this.playButton.onpointerdown = () => wasPause = this.offersPause;
        this.playButton.onclick = ({ detail: clicks }) => {
            if (clicks === 0 ? this.offersPause : wasPause)
                this.onPause();
            // The second half of a double click on Pause lands on Play.
            else if (clicks <= 1)
                this.onOrder(this.frame.order);
        };
    }

    /** One frame of Play, at the chosen speed. */
    get frame(): { order: Order, ms: number } {
        const speed = Number(this.speed.value);
        const steps = Math.ceil(speed * SHORTEST_FRAME_MS / 1000);
        return { order: { kind: 'play', steps }, ms: 1000 * steps / speed };
    }

    get settings(): Settings {
        return this.results.pins.settings;
    }

    get size(): Size {
        const rows = WIDE.matches ? ROWS.wide : ROWS.narrow;
        return { columns: this.columns ??= columnsOf(this.pictureBox), rows };
    }

    private obeyDraft(): void {
        const { value } = this.stepNumber;
        const step = stepIn(value);
        this.hasDraft = false;
        this.notice.clear();
        if (step !== undefined)
            this.onOrder({ kind: 'to', step });
        else if (value.trim() !== '')
            this.notice.complain(`At step takes a number of up to 15 digits, not “${value}”.`);
    }

    private dropDraft(): void {
        this.hasDraft = false;
        this.stepNumber.value = String(this.step);
    }

    open(job: Job, hands: Hands): void {
        const { results, results: { answers, pins } } = this;
        const wasHidden = this.panel.hidden;
        this.job = job;
        this.columns = undefined;
        this.hasDraft = this.panel.hidden = false;
        this.slider.max = String(this.reach = 0);
        results.clear();
        answers.onInput = hands.onInput;
        if (this.rules.usesPins(job))
            pins.open(job.name, hands.onTouch);
        part('step', 'button').focus({ preventScroll: !WIDE.matches });
        if (wasHidden && !WIDE.matches)
            part('writing', 'section').scrollIntoView();
    }

    close({ name, shown }: State, changed: string | undefined): void {
        this.panel.hidden = true;
        this.notice.clear();
        this.pictureBox.replaceChildren();
        this.caption.replaceChildren();
        this.editor.showMarks([]);
        this.results.pins.release();
        const step = (shown?.step ?? 0).toLocaleString('en');
        const why = changed ? `${changed} was changed, so debugging ended at step ${step}.` : '';
        if (name !== 'paused' || !shown || !isFinal(shown.ending.state))
            this.results.close('Stopped', 'plain', why);
    }

    showAhead({ step, pins }: Picture): void {
        this.lengthenSlider(step);
        this.results.pins.expect(pins.pins);
    }

    private lengthenSlider(step: number): void {
        this.reach = Math.max(this.reach, step);
        if (!this.isSliderHeld)
            this.slider.max = String(this.reach);
    }

    private releaseSlider(): void {
        if (!this.isSliderHeld)
            return;
        this.isSliderHeld = false;
        this.slider.max = String(this.reach);
        if (this.sliderStep !== undefined)
            this.slider.value = String(this.sliderStep);
    }

    show(state: State, before: State | undefined): void {
        const { shown } = state;
        // The frames of Play are not the user's doing, and must leave time to read it.
        if (state.leg !== before?.leg && state.leg.kind !== 'play')
            this.notice.clear();
        this.panel.ariaBusy = String(!isStill(state));
        this.offersPause = canPause(state);
        setText(this.playButton, this.offersPause ? 'Pause' : 'Play');
        if (shown && shown !== before?.shown)
            this.draw(shown);
        if (shown) {
            this.showStep(state, shown.step);
            this.showPins(state, shown, shown !== before?.shown);
        }
        // A run in full flight would take the source from under the user.
        if (shown && (isStill(state) || state.name === 'between frames'))
            this.follow(shown.pointers);
        if (shown && isStill(state))
            this.showStop(state, shown);
        else
            this.showMotion(state);
    }

    showDrawing(drawing: string): void {
        drawPicture(this.pictureBox, drawing);
    }

    private draw({ drawing, caption, pointers, output, step }: Picture): void {
        const { editor, results } = this;
        this.showDrawing(drawing);
        setText(this.caption, caption);
        editor.showMarks([...pointers, ...overlaps(pointers)]);
        results.replaceOutput(output);
        results.count(step);
    }

    private showPins(state: State, { pins, step, record }: Picture, isNew: boolean): void {
        const { leg } = state;
        const isGoingOn = !isStill(state) && step >= record.steps && leg.kind !== 'to' &&
            !goesBack(leg);
        const lockedUntil = step < record.lastReadStep ? record.lastReadStep : undefined;
        if (isNew)
            this.results.pins.show(pins, []);
        this.results.pins.follow(isGoingOn, lockedUntil);
    }

    private follow(pointers: Pointer[]): void {
        const { editor, editor: { breakpoints } } = this;
        const heads = pointers.filter(({ kind }) => kind !== 'dp');
        const followed = heads.find((head) => breakpoints.some((at) => samePlace(at, head)));
        if (heads[0])
            editor.reveal(followed ?? heads[0]);
    }

    /** Neither control is moved while the user may be at it. */
    private showStep(state: State, step: number): void {
        const isTyping = document.activeElement === this.stepNumber &&
            (this.hasDraft || !isStill(state));
        const isSliding = 'later' in state &&
            [state.leg, ...state.later].some(({ kind }) => kind === 'to');
        this.lengthenSlider(this.step = step);
        if (!isSliding)
            this.slider.value = String(this.sliderStep = step);
        if (!isTyping)
            setValue(this.stepNumber, String(step));
    }

    private showMotion(state: State): void {
        const motion = motionOf(state);
        if (motion) {
            this.results.say(motion, 'busy');
            this.problems.markEnding(undefined);
        }
    }

    private showStop({ name, leg }: State, { ending, halt, step }: Picture): void {
        const { results } = this;
        const foundNone = leg.kind === 'rewind' && step === 0 && halt !== Halt.Breakpoint;
        if (name === 'asking')
            results.askForInput();
        else if (isFinal(ending.state))
            results.conclude({ ...ending, steps: step }, this.rules.explain(this.job, ending));
        else
            results.close(halt === Halt.Breakpoint ? 'At a breakpoint' : 'Paused', 'busy',
                foundNone ? 'No breakpoint was passed, so this is the start.' : '');
        this.problems.markEnding(ending);
    }

    showFailure(message: string): void {
        this.results.close('Cut off', 'bad', message);
    }
}
