// The debugger's panel, and its marks on the source.
import type { Editor } from '../editor/editor';
import { Halt, type Job } from '../engine/core';
import type { Picture, Pointer } from '../engine/messages';
import { isFinal, samePlace, type Place } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { Timeline } from '../engine/timeline';
import { part } from './dom';
import { columnsOf, drawPicture } from './picture';
import type { Problems } from './problems';
import type { Results } from './results';

const FOREVER = Number.MAX_SAFE_INTEGER;
/** How far a first run looks ahead, to give the slider its length. */
const SCOUTED_STEPS = 100_000;
const SCOUTING_MS = 300;
const FRAME_MS = 20;

interface Wish {
    step: number;
    heedsBreakpoints: boolean;
}

/** Where an instruction pointer and a data pointer share a cell. */
function overlaps(pointers: Pointer[]): Pointer[] {
    const ip = pointers.find(({ kind }) => kind === 'ip');
    return pointers.filter((other) => other.kind === 'dp' && ip && samePlace(other, ip))
        .map((place) => ({ ...place, kind: 'both' }));
}

export class Debugging {
    private readonly panel = part('debugger', 'section');
    private readonly slider = part('slider', 'input');
    private readonly stepNumber = part('step-number', 'input');
    private readonly playButton = part('play', 'button');
    private readonly speed = part('speed', 'select');
    private readonly pictureBox = part('picture', 'pre');
    private session: { job: Job, input: Uint8Array, timeline: Timeline } | undefined;
    private breakpoints: Place[] = [];
    private picture: Picture | undefined;
    /** What was last asked for, until it is reached. It outlasts a wait for input. */
    private wish: Wish | undefined;
    private isSeeking = false;
    /** The seek is a long one, so anything else that is asked for cuts it short. */
    private isTravelling = false;
    private isPlaying = false;
    private playTimer = 0;
    private revealedStep = -1;

    constructor(private readonly editor: Editor, private readonly results: Results,
                private readonly problems: Problems, private readonly rules: Rules) {
        part('step', 'button').onclick = () => this.moveBy(1);
        part('back', 'button').onclick = () => this.moveBy(-1);
        part('continue', 'button').onclick = () => this.command(FOREVER, true);
        part('restart', 'button').onclick = () =>
            this.session && this.start(this.session.job, this.session.input);
        this.playButton.onclick = () => this.isMoving ? this.pause() : this.play();
        this.slider.oninput = () => this.command(this.slider.valueAsNumber, false);
        this.stepNumber.onchange = () => {
            const digits = /^\s*(\d{1,15})\s*$/.exec(this.stepNumber.value)?.[1];
            this.command(digits ? Number(digits) : this.step, false);
        };
        editor.onPick = (place) => this.toggleBreakpoint(place);
    }

    get isOn(): boolean {
        return this.session !== undefined;
    }

    private get step(): number {
        return this.picture?.ending.steps ?? 0;
    }

    private get isMoving(): boolean {
        return this.isPlaying || this.isTravelling;
    }

    start(job: Job, input: Uint8Array): void {
        this.session?.timeline.close();
        const timeline = new Timeline(job, input);
        this.session = { job, input, timeline };
        this.picture = undefined;
        this.isSeeking = this.isTravelling = false;
        this.slider.max = '0';
        this.panel.hidden = false;
        timeline.onProgress = (step) => {
            this.isTravelling = true;
            this.showMotion();
            this.results.say('Running', 'busy');
            this.results.count(step);
        };
        this.results.answers.clear();
        this.results.answers.onInput = (bytes) => {
            timeline.give(bytes);
            this.renewWish();
        };
        this.results.pins.reset(this.rules.usesPins(job));
        this.results.pins.onPress = (pin, isDown) => timeline.press(pin, isDown);
        this.command(0, false);
        // A worker that fails there fails here too, and is reported then.
        this.scout(job, input).catch(() => undefined);
        part('step', 'button').focus();
    }

    private async scout(job: Job, input: Uint8Array): Promise<void> {
        const { session } = this;
        const scout = new Timeline(job, input);
        setTimeout(() => scout.interrupt(), SCOUTING_MS);
        const furthest = await scout.seek({
            step: SCOUTED_STEPS, watchAfter: FOREVER, breakpoints: [], columns: 0,
        }).finally(() => scout.close());
        if (session === this.session)
            this.lengthenSlider(furthest?.ending.steps ?? 0);
    }

    private lengthenSlider(step: number): void {
        this.slider.max = String(Math.max(Number(this.slider.max), step));
    }

    end(): void {
        if (!this.session)
            return;
        this.session.timeline.close();
        this.session = undefined;
        this.stopPlaying();
        this.panel.hidden = true;
        this.editor.showMarks([]);
        this.results.pins.release();
        if (!this.picture || !isFinal(this.picture.ending.state))
            this.results.close('Stopped', 'plain', '');
    }

    clearBreakpoints(): void {
        this.breakpoints = [];
    }

    private toggleBreakpoint(place: Place): void {
        if (!this.session)
            return;
        const others = this.breakpoints.filter((other) => !samePlace(other, place));
        this.breakpoints = others.length < this.breakpoints.length ? others : [...others, place];
        if (this.isTravelling)
            this.session.timeline.interrupt();
        this.renewWish();
    }

    /** Asks again, since the input or the breakpoints have changed. */
    private renewWish(): void {
        this.pursue({ step: this.step, heedsBreakpoints: false, ...this.wish });
    }

    /** Presses that come faster than pictures all count. */
    private moveBy(steps: number): void {
        const wished = this.isSeeking && !this.isTravelling ? this.wish?.step : undefined;
        this.command(Math.max((wished ?? this.step) + steps, 0), false);
    }

    private command(step: number, heedsBreakpoints: boolean): void {
        if (this.isTravelling)
            this.session?.timeline.interrupt();
        this.stopPlaying();
        this.pursue({ step, heedsBreakpoints });
    }

    private play(): void {
        const speed = Number(this.speed.value);
        const steps = Math.ceil(speed * FRAME_MS / 1000);
        const waitsForInput = this.picture?.halt === Halt.Input && this.isPlaying;
        this.isPlaying = true;
        this.playTimer = window.setTimeout(() => this.play(), steps / speed * 1000);
        if (!this.isSeeking && !waitsForInput)
            this.pursue({ step: this.step + steps, heedsBreakpoints: true });
    }

    private stopPlaying(): void {
        clearTimeout(this.playTimer);
        this.isPlaying = false;
    }

    private pause(): void {
        this.stopPlaying();
        this.wish = undefined;
        this.session?.timeline.interrupt();
        this.showMotion();
    }

    private pursue(wish: Wish): void {
        this.wish = wish;
        const giveUp = ({ message }: Error) => this.results.close('Cut off', 'bad', message);
        if (!this.isSeeking)
            this.seek(wish).catch(giveUp);
        this.showMotion();
    }

    private async seek(wish: Wish): Promise<void> {
        const { session, breakpoints } = this;
        this.isSeeking = true;
        this.isTravelling = wish.step === FOREVER;
        const picture = await session?.timeline.seek({
            step: wish.step,
            watchAfter: wish.heedsBreakpoints ? this.step : FOREVER,
            breakpoints,
            columns: columnsOf(this.pictureBox),
        });
        if (!session || session !== this.session)
            return;
        this.isSeeking = this.isTravelling = false;
        this.picture = picture ?? this.picture;
        if (this.wish === wish && picture?.halt !== Halt.Input)
            this.wish = undefined;
        if (!picture || picture.halt === Halt.Breakpoint || isFinal(picture.ending.state))
            this.stopPlaying();
        if (this.picture)
            this.show(session.job, this.picture);
        if (this.wish && this.wish !== wish)
            this.pursue(this.wish);
    }

    private showMotion(): void {
        this.playButton.textContent = this.isMoving ? 'Pause' : 'Play';
    }

    private show(job: Job, picture: Picture): void {
        const { drawing, pointers, refused, ending: { steps } } = picture;
        this.lengthenSlider(steps);
        if (!this.wish || picture.halt === Halt.Input)
            this.slider.value = this.stepNumber.value = String(steps);
        drawPicture(this.pictureBox, drawing);

        this.breakpoints = this.breakpoints.filter((place) =>
            !refused.some(({ at }) => samePlace(at, place)));
        const breakpoints = this.breakpoints.map((place) => ({ ...place, kind: 'breakpoint' }));
        this.editor.showMarks([...pointers, ...overlaps(pointers), ...breakpoints]);
        const followed = pointers.find(({ kind }) => kind !== 'dp');
        if (followed && steps !== this.revealedStep)
            this.editor.reveal(followed);
        this.revealedStep = steps;
        this.showResults(job, picture);
        this.showMotion();
    }

    private showResults(job: Job, { ending, halt, output, pins, refused }: Picture): void {
        const { results } = this;
        results.clearOutput();
        results.print(output);
        results.count(ending.steps);
        results.showPins(pins);
        this.problems.markEnding(ending);
        const refusal = refused[0] ? `error: ${refused[0].message}` : '';
        if (isFinal(ending.state))
            results.conclude(ending, this.rules.explain(job, ending));
        else if (halt === Halt.Input)
            results.askForInput();
        else if (halt === Halt.Breakpoint)
            results.close('At a breakpoint', 'busy', refusal);
        else
            results.close(this.isPlaying ? 'Playing' : 'Paused', 'busy', refusal);
    }
}
