// The debugger's state machine. It touches nothing: debugging.ts acts on each change.
import { Halt } from '../engine/core';
import { FOREVER, type Picture, type Seek } from '../engine/messages';
import { isFinal } from '../engine/outcome';

/** What the user can ask for. Play is asked for a frame at a time. */
export type Order =
    | { kind: 'by' | 'play', steps: number }
    | { kind: 'to', step: number }
    | { kind: 'continue' | 'rewind' };

/** An order, once the step that it starts from is known. */
export type Leg = Pick<Seek, 'from' | 'to'> & { kind: Order['kind'] };

/** `later` has the orders that came during the leg, which all count, in turn. */
export type State = { shown: Picture | undefined, leg: Leg } & (
    | { name: 'paused' }
    | { name: 'between frames' }
    | { name: 'asking' }
    | { name: 'moving', later: Order[], passed: number | undefined }
    | { name: 'halting', later: Order[] });

type UnderWay = Extract<State, { later: Order[] }>;

export type Event =
    | Order
    | { kind: 'pause' | 'answered' | 'failed' }
    /** The leg is taking a while, and has come to that step. */
    | { kind: 'passing', step: number, picture: Picture | undefined }
    | { kind: 'arrived', picture: Picture | undefined };

function destination(order: Order, from: number): Leg['to'] {
    switch (order.kind) {
    case 'by':
    case 'play':
        return Math.max(from + order.steps, 0);
    case 'to':
        return order.step;
    case 'continue':
        return FOREVER;
    case 'rewind':
        return 'last breakpoint';
    }
}

export function begin(shown: Picture | undefined, order: Order, later: Order[] = []): State {
    // At an error, the step that failed has passed its breakpoint.
    const from = (order.kind === 'rewind' ? shown?.ending.steps : shown?.step) ?? 0;
    const leg = { kind: order.kind, from, to: destination(order, from) };
    return { name: 'moving', shown, leg, later, passed: undefined };
}

/** Steps in one direction make one move, which matters where each costs a replay. */
function queued(later: Order[], order: Order): Order[] {
    const last = later.at(-1);
    return last?.kind === 'by' && order.kind === 'by' && last.steps * order.steps > 0
        ? [...later.slice(0, -1), { kind: 'by', steps: last.steps + order.steps }]
        : [...later, order];
}

export function isStill({ name }: State): boolean {
    return name === 'paused' || name === 'asking';
}

export function goesBack({ from, to }: Leg): boolean {
    return to === 'last breakpoint' || to < from;
}

/** Play and Continue may never end, so they give way to the next order, from where they are. */
function givingWay(state: State): State {
    if (state.name !== 'moving' || state.later.length === 0 || state.passed === undefined)
        return state;
    const { shown, leg, later } = state;
    // Counted steps are all taken, but the last need not finish its wait.
    const isCounted = leg.kind === 'by' || leg.kind === 'to';
    const mustFinish = goesBack(leg) || (isCounted && shown?.step !== leg.to);
    return mustFinish ? state : { name: 'halting', shown, leg, later };
}

function arrive(state: UnderWay, picture: Picture | undefined): State {
    const { leg, later: [order, ...rest] } = state;
    const shown = picture ?? state.shown;
    if (order || !shown)
        return begin(shown, order ?? { kind: 'to', step: 0 }, rest);
    const wasHalted = state.name === 'halting';
    if (shown.halt === Halt.Input) {
        const oneStep: Leg = { kind: 'by', from: shown.step, to: shown.step + 1 };
        return { name: 'asking', shown, leg: wasHalted ? oneStep : leg };
    }
    const playsOn = leg.kind === 'play' && !wasHalted && shown.halt === Halt.None &&
        !isFinal(shown.ending.state);
    return { name: playsOn ? 'between frames' : 'paused', shown, leg };
}

function whileStill(state: State, event: Event): State {
    const { name, shown, leg } = state;
    switch (event.kind) {
    case 'pause':
    case 'failed':
        return name === 'between frames' ? { name: 'paused', shown, leg } : state;
    case 'answered':
        // If a pause comes before the next picture, this one must not ask again.
        return name !== 'asking' || !shown ? state
            : { name: 'moving', shown: { ...shown, halt: Halt.None },
                leg: { ...leg, from: shown.step }, later: [], passed: undefined };
    case 'passing':
    case 'arrived':
        return state;
    default:
        return begin(shown, event);
    }
}

function whileUnderWay(state: UnderWay, event: Event): State {
    const { shown, leg } = state;
    switch (event.kind) {
    case 'pause':
        return { name: 'halting', shown, leg, later: [] };
    case 'failed':
        return { name: 'paused', shown, leg };
    case 'to':
        return { name: 'halting', shown, leg, later: [event] };
    case 'answered':
        return state;
    case 'passing':
        return givingWay({ ...state, shown: event.picture ?? shown,
            ...state.name === 'moving' ? { passed: event.step } : {} });
    case 'arrived':
        return arrive(state, event.picture);
    default:
        return givingWay({ ...state, later: queued(state.later, event) });
    }
}

export function next(state: State, event: Event): State {
    return 'later' in state ? whileUnderWay(state, event) : whileStill(state, event);
}

/** Whether there is anything for Pause to stop. */
export function canPause(state: State): boolean {
    const goesOn = ({ kind }: Order | Leg) => kind === 'play' || kind === 'continue';
    if (state.name === 'moving' && (goesOn(state.leg) || state.passed !== undefined))
        return true;
    return 'later' in state ? state.later.some(goesOn) : state.name === 'between frames';
}
