// The sound of one run: a square wave for each pin that has a tone.
import type { Chord } from '../engine/messages';

const VOLUME = 0.04;
/** All is played so much later, so that the rhythm does not depend on when the page was told. */
const DELAY_S = 0.04;
/** Sound that is this far ahead of the program has lost touch with it. */
const MOST_AHEAD_S = 0.12;
const CLOSING_MS = 300;

export class Speaker {
    private readonly context = new AudioContext();
    private readonly volume = new GainNode(this.context, { gain: VOLUME });
    private readonly voices = new Map<string, OscillatorNode>();
    /** The context's time when the program's was 0. */
    private originS = -Infinity;
    private latestS = 0;

    /** Safari allows sound only if this is made during a click or a key press. */
    constructor(isMuted: boolean) {
        this.volume.connect(this.context.destination);
        this.setMuted(isMuted);
    }

    setMuted(isMuted: boolean): void {
        this.volume.gain.value = isMuted ? 0 : VOLUME;
    }

    play(chords: Chord[]): void {
        const [first] = chords;
        if (!first)
            return;
        const now = this.context.currentTime;
        const aheadS = this.originS + first.atMs / 1000 - now;
        if (aheadS < 0 || aheadS > MOST_AHEAD_S)
            this.originS = now + DELAY_S - first.atMs / 1000;
        chords.forEach(({ atMs, tones }) => this.sound(tones, this.originS + atMs / 1000));
    }

    /** From now, or from the last chord if that has yet to come. */
    hold(tones: Chord['tones']): void {
        this.sound(tones, this.context.currentTime + DELAY_S);
    }

    close(): void {
        this.hold(new Map());
        setTimeout(() => void this.context.close(), CLOSING_MS);
    }

    private sound(tones: Chord['tones'], wantedS: number): void {
        const atS = this.latestS = Math.max(this.latestS, wantedS);
        for (const [pin, voice] of this.voices) {
            if (!tones.has(pin) && this.voices.delete(pin))
                voice.stop(atS);
        }
        for (const [pin, hertz] of tones) {
            const voice = this.voices.get(pin) ?? this.startVoice(pin, atS);
            voice.frequency.setValueAtTime(Math.min(hertz, this.context.sampleRate / 2), atS);
        }
    }

    private startVoice(pin: string, atS: number): OscillatorNode {
        const voice = new OscillatorNode(this.context, { type: 'square' });
        voice.connect(this.volume);
        voice.start(atS);
        this.voices.set(pin, voice);
        return voice;
    }
}
