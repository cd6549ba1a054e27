// Drives the debugger's state machine: controls and the worker give it events, and the panel draws.
import type { Job } from '../engine/core';
import type { Picture } from '../engine/messages';
import type { Place } from '../engine/outcome';
import { Timeline } from '../engine/timeline';
import type { DebugPanel } from './debug_panel';
import { begin, canPause, isStill, next, type Event, type State } from './debug_state';

/** How far a scout looks ahead, to give the slider its length and the pins their buttons. */
const SCOUTED_STEPS = 100_000;
const SCOUTING_MS = 1000;
/** For one that never reports, being within one long step. */
const SILENT_SCOUT_MS = 10_000;
/** A scout starts from step 0, and would be out of time before it came much further. */
const FURTHEST_SCOUTED = 10_000_000;
/** A worker that is within one long step cannot say that it is taking a while. */
const A_WHILE_MS = 150;

/** All that there is while a program is being debugged. */
interface Session {
    job: Job;
    input: Uint8Array;
    breakpoints: Place[];
    timeline: Timeline;
    state: State;
    legBeganMs: number;
    /** Of the latest picture that was asked for. */
    columns?: number;
    timer: number;
    scout?: { timeline: Timeline, knowledge: number, step: number };
}

export class Debugging {
    private session: Session | undefined;

    constructor(private readonly panel: DebugPanel) {
        panel.onOrder = (order) => this.take(order);
        panel.onPause = () => {
            if (this.session && canPause(this.session.state))
                this.take({ kind: 'pause' });
        };
        panel.onResize = () => this.session && this.refit(this.session);
        panel.onRestart = () => this.session &&
            this.start(this.session.job, this.session.input, this.session.breakpoints);
    }

    get isOn(): boolean {
        return this.session !== undefined;
    }

    start(job: Job, input: Uint8Array, breakpoints: Place[]): void {
        this.dropSession();
        const timeline = new Timeline(job, input, () => this.panel.settings, {
            pass: (step, picture) => this.take({ kind: 'passing', step, picture }),
            arrive: (picture) => this.take({ kind: 'arrived', picture }),
            redraw: (step, drawing) => {
                // A move that was paused can leave the worker at a step that is not shown.
                if (step === this.session?.state.shown?.step)
                    this.panel.showDrawing(drawing);
            },
            fail: (message) => {
                this.take({ kind: 'failed' });
                this.panel.showFailure(message);
            },
        });
        const state = begin(undefined, { kind: 'to', step: 0 });
        this.session = { job, input, breakpoints, timeline, state, legBeganMs: 0, timer: 0 };
        timeline.setBreakpoints(breakpoints);
        this.panel.open(job, {
            onTouch: (touch) => timeline.touch(touch),
            onInput: (bytes) => {
                timeline.give(bytes);
                this.take({ kind: 'answered' });
            },
        });
        this.act(this.session, undefined);
    }

    /** Takes the name of what was changed, if that is why. */
    end(changed?: string): void {
        if (this.session)
            this.panel.close(this.session.state, changed);
        this.dropSession();
    }

    setBreakpoints(places: Place[]): void {
        if (this.session)
            this.session.timeline.setBreakpoints(this.session.breakpoints = places);
    }

    private dropSession(): void {
        this.session?.timeline.close();
        this.session?.scout?.timeline.close();
        clearTimeout(this.session?.timer);
        this.session = undefined;
    }

    private take(event: Event): void {
        const { session } = this;
        if (!session)
            return;
        const before = session.state;
        session.state = next(before, event);
        if (session.state !== before)
            this.act(session, before);
    }

    private act(session: Session, before: State | undefined): void {
        const { state, timeline } = session;
        if (state.name === 'moving' && state.leg !== before?.leg) {
            const { kind, from, to } = state.leg;
            const heedsBreakpoints = kind === 'play' || kind === 'continue';
            const skipsWaits = kind === 'to';
            timeline.seek({ from, to, heedsBreakpoints, skipsWaits, ...this.panel.size });
            session.columns = this.panel.size.columns;
            session.legBeganMs = performance.now();
            this.schedule(session, A_WHILE_MS, () =>
                ({ kind: 'passing', step: 0, picture: undefined }));
        } else if (state.name === 'halting') {
            timeline.interrupt();
        } else if (state.name === 'between frames') {
            const leftMs = session.legBeganMs + this.panel.frame.ms - performance.now();
            this.schedule(session, leftMs, () => this.panel.frame.order);
        } else if (state.name !== 'moving' || state.passed !== undefined) {
            clearTimeout(session.timer);
        }
        if (isStill(state))
            this.scout(session);
        this.panel.show(state, before);
        this.refit(session);
    }

    private refit(session: Session): void {
        const size = isStill(session.state) && this.panel.size;
        if (size && size.columns !== session.columns) {
            session.columns = size.columns;
            session.timeline.redraw(size);
        }
    }

    private schedule(session: Session, ms: number, event: () => Event): void {
        clearTimeout(session.timer);
        session.timer = window.setTimeout(() => this.take(event()), ms);
    }

    /** Again whenever the run may have changed its course, or has passed the last one's end. */
    private scout(session: Session): void {
        const { timeline: { knowledge }, scout: last } = session;
        const here = session.state.shown?.step ?? 0;
        if ((last?.knowledge === knowledge && here < last.step) || here > FURTHEST_SCOUTED)
            return;
        last?.timeline.close();
        let deadline = 0;
        const pass = (_: number, picture: Picture | undefined) => {
            // Its time counts from its first report, since a worker can be slow to start.
            deadline ||= window.setTimeout(() => timeline.close(), SCOUTING_MS);
            if (picture)
                this.panel.showAhead(picture);
        };
        const timeline = session.timeline.scout({
            pass,
            arrive: (picture) => {
                pass(0, picture);
                timeline.close();
            },
            // The other worker fails too if it comes so far, and is reported then.
            fail: () => undefined,
        });
        const step = here + SCOUTED_STEPS;
        session.scout = { timeline, knowledge, step };
        timeline.seek({ from: 0, to: step, heedsBreakpoints: false, ...this.panel.size });
        setTimeout(() => timeline.close(), SILENT_SCOUT_MS);
    }
}
