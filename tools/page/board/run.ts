// A run on the board, over the link.
import { decode, encode, join, NO_BYTES, words } from '../bytes';
import { Refusal, type Job } from '../engine/core';
import type { Run, Watcher } from '../engine/engine';
import type { Ending } from '../engine/messages';
import { OUTCOME_SIZE, readOutcome } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { lineOf } from '../work/shebang';
import { after } from './clock';
import { SHORT_PAYLOAD, type Frame } from './frames';
import type { Link, Session } from './sessions';
import { upload, type Progress } from './store';

export enum Flag { Trace = 2, State = 4, Stored = 32 }

const FLAGS_SHIFT = 16; // after the columns and the rows
const USAGE = 64;
const INPUT_WAIT_MS = 250;
/** The page has the real one, and words any error itself. */
const NAME = 'page';
const NOTHING = { bytes: NO_BYTES, afterGap: false };

class Stopped extends Error {}

function tooOld(feature: string): Refusal {
    return new Refusal(`${feature} needs newer firmware than this board has. Firmware, at the ` +
        'top of the page, gives it.');
}

export function setUpRuns(session: Session, flags: number): Promise<Frame> {
    return session.request('O', words(0, flags << FLAGS_SHIFT));
}

export class BoardRun implements Run {
    readonly ending: Promise<Ending | undefined>;
    private readonly input: Uint8Array[] = [];
    private stopping = false;
    private asking = false;
    private wake: () => void = () => undefined;

    constructor(link: Link, private readonly rules: Rules, private readonly job: Job,
                private watcher: Watcher | undefined, private readonly progress: Progress) {
        this.ending = link.session((session) => this.run(session)).catch((error: unknown) => {
            if (error instanceof Stopped)
                return undefined;
            throw error;
        });
    }

    give(bytes: Uint8Array): void {
        // No bytes make one piece, which ends the input.
        for (let at = 0; at === 0 || at < bytes.length; at += SHORT_PAYLOAD)
            this.input.push(bytes.subarray(at, at + SHORT_PAYLOAD));
        this.asking = false;
        this.wake();
    }

    stop(): void {
        this.stopping = true;
        this.wake();
    }

    abandon(): void {
        this.watcher = undefined;
        this.stop();
    }

    private async run(session: Session): Promise<Ending> {
        const { text } = this.job;
        const room = session.room - NAME.length - 1;
        if (text.length > room)
            throw new Refusal(`The program has ${text.length} bytes, and the board ${room} free.`);
        await this.setUp(session);
        await upload(session, text, (done, total) => {
            if (this.stopping)
                throw new Stopped();
            this.progress(done, total);
        });
        const line = `${this.rules.spellOptions(this.job)} ${NAME}`;
        return this.follow(session, await session.request('R', encode(line)));
    }

    /** Firmware 1.0 refuses this, and then does without whatever it can. */
    private async setUp(session: Session): Promise<void> {
        if (session.revision === 0 && this.rules.usesPins(this.job))
            throw tooOld('Using the pins');
        if (session.revision < 2 && this.job.options.includes('--seed'))
            throw tooOld('A seed');
        const traces = this.job.options.includes('--trace');
        const flags = Flag.State | (traces ? Flag.Trace : 0);
        const reply = await setUpRuns(session, flags);
        if (reply.type === 'e')
            throw new Refusal(decode(reply.payload).trim());
        if (reply.payload[0] === USAGE && (traces || lineOf(decode(this.job.text))))
            throw tooOld(traces ? 'Tracing' : 'A #! line');
    }

    private async follow(session: Session, first: Frame): Promise<Ending> {
        const state = [];
        let reply = first;
        for (; reply.type !== 'r' && reply.type !== 'd'; reply = await this.goOn(session, reply)) {
            const printed = { bytes: reply.payload, afterGap: false };
            if (reply.type === 'o')
                this.watcher?.print(printed, NOTHING);
            else if (reply.type === 'e')
                this.watcher?.print(NOTHING, printed);
            else if (reply.type === 't')
                state.push(reply.payload);
        }
        if (reply.payload.length < OUTCOME_SIZE)
            throw new Refusal('The board could not start the program.');
        return { outcome: readOutcome(reply.payload), state: decode(join(state)).trimEnd() };
    }

    private async goOn(session: Session, { type }: Frame): Promise<Frame> {
        if (type === 'w' && this.input.length === 0 && !this.stopping) {
            if (!this.asking)
                this.watcher?.askForInput();
            this.asking = true;
            // The board must hear from us meanwhile, or it ends the session.
            await new Promise<void>((resolve) => after(INPUT_WAIT_MS, this.wake = resolve));
        }
        if (this.stopping)
            return session.request('S');
        const bytes = type === 'w' ? this.input.shift() : undefined;
        return bytes ? session.request('I', bytes) : session.request('N');
    }
}
