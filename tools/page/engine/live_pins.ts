// The board of a program that is being run: it carries out each request as its time comes.
import type { Controls } from './controls';
import type { PinRequest } from './core';
import type { Chord } from './messages';
import type { Clock } from './pace';
import { PINBOARD_LENGTH, Pinboard, tonesOf, type PinsPicture } from './pinboard';

/** Of changes that are closer than this, only the last could be heard. */
const SHORTEST_CHORD_MS = 1;

export class LivePins {
    private readonly board = new Pinboard();
    private readonly state = new Int32Array(PINBOARD_LENGTH);
    private tones = new Map<string, number>();
    private chords: Chord[] = [];

    constructor(private readonly controls: Controls, private readonly clock: Clock) {}

    /** All but the waiting. Returns any answer. */
    carryOut(request: PinRequest): number | undefined {
        const answer = !request.asks ? undefined
            : request.name === 'time' ? Math.floor(this.clock.ms) : this.controls.read(request);
        this.board.apply(this.state, request, answer);
        if (request.name === 'tone' || this.tones.has(request.pin))
            this.noteChord();
        return answer;
    }

    private noteChord(): void {
        const [last, atMs] = [this.chords.at(-1), this.clock.ms];
        this.tones = tonesOf(this.board.pins(this.state));
        if (last && atMs - last.atMs < SHORTEST_CHORD_MS)
            last.tones = this.tones;
        else
            this.chords.push({ atMs, tones: this.tones });
    }

    takeChords(): Chord[] {
        return this.chords.splice(0);
    }

    picture(): PinsPicture {
        return this.board.picture(this.state, this.controls.unseen);
    }
}
