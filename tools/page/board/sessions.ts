// Sessions of requests and replies, on a line that is the console's the rest of the time.
import { join, NO_BYTES, wordAt, words } from '../bytes';
import { Refusal } from '../engine/core';
import { after } from './clock';
import { FrameReader, LONG_PAYLOAD, SHORT_PAYLOAD, writeFrame, type Frame } from './frames';
import { BAUD, type Line } from './line';

const VERSION = 1;
const RETRY_MS = 300; // well beyond the board's heartbeat
const HELLO_RETRY_MS = 100;
const SILENCE_MS = 4000;
const FAREWELL_MS = 1000;
const FILLER = new Uint8Array(200); // finishes a YMODEM packet that the board is waiting for
const FRAMING = 10;
const BITS_A_BYTE = 10;

export interface Session {
    room: number;
    longestPayload: number;
    revision: number;
    request(type: string, payload?: Uint8Array): Promise<Frame>;
}

/** What shares the line with the link. */
export interface Console {
    show(bytes: Uint8Array): void;
    /** A session is over, and the board's prompt comes next. */
    resume(): void;
    /** These are going to the board now. */
    noteKeys(keys: Uint8Array): void;
}

/** The board did not answer, so what became of the request is unknown. */
export class LinkFailure extends Refusal {
    /** `mayPass` if the board is there, and might well answer another session. */
    constructor(message: string, readonly mayPass = false) {
        super(message);
    }
}

export class Silence extends LinkFailure {}

export class Link {
    private reader = new FrameReader();
    private request: Frame = { type: '', sequence: 0, payload: NO_BYTES };
    private settle: ((reply: Frame | undefined) => void) | undefined;
    private queue: Promise<unknown> = Promise.resolve();
    private sessionsWanted = 0;
    private inSession = false;
    private ended = '';
    private longestPayload = SHORT_PAYLOAD;
    private heldKeys: Uint8Array[] = [];

    /** On a noisy wire a long frame seldom comes through, so only USB throughout gets them. */
    constructor(private readonly line: Line, private readonly console: Console,
                private readonly isUsbThroughout: boolean) {}

    receive(bytes: Uint8Array): void {
        let text: number[] = [];
        for (const byte of bytes) {
            const found = this.reader.read(byte);
            // In a session, what lies between frames is the remains of damaged ones.
            if (found === 'text' && !this.inSession) {
                text.push(byte);
            } else if (typeof found === 'object') {
                this.console.show(Uint8Array.from(text));
                text = [];
                this.hear(found);
            }
        }
        this.console.show(Uint8Array.from(text));
    }

    /** Keys wait for the end of a session, which they would only damage. */
    type(keys: Uint8Array): void {
        if (this.sessionsWanted > 0)
            this.heldKeys.push(keys);
        else
            this.sendKeys(keys);
    }

    private sendKeys(keys: Uint8Array): void {
        this.console.noteKeys(keys);
        this.line.write(keys);
    }

    /** Fails whatever is under way or comes later. */
    end(reason: string): void {
        this.ended = reason;
        this.settle?.(undefined);
    }

    /** Takes the board from whatever it is doing, and gives the prompt back afterwards. */
    session<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
        this.sessionsWanted++;
        const result = this.queue.then(async () => work(await this.greet()));
        this.queue = result.catch(() => undefined).then(() => this.leave());
        return result;
    }

    idle(): Promise<unknown> {
        return this.queue;
    }

    private async greet(): Promise<Session> {
        const asked = this.isUsbThroughout ? LONG_PAYLOAD : SHORT_PAYLOAD;
        const nonce = Math.floor(Math.random() * 2 ** 32);
        const { payload } = await this.exchange('H', words(VERSION, nonce, asked), SILENCE_MS);
        if (wordAt(payload, 0) !== VERSION) {
            throw new LinkFailure(`The board speaks version ${wordAt(payload, 0)} of the link, ` +
                `and this page version ${VERSION}. Use the page that came with its firmware.`);
        }
        this.longestPayload = Math.max(Math.min(wordAt(payload, 12), asked), SHORT_PAYLOAD);
        return {
            room: wordAt(payload, 8),
            longestPayload: this.longestPayload,
            revision: wordAt(payload, 16),
            request: (type, bytes = NO_BYTES) => this.exchange(type, bytes, SILENCE_MS),
        };
    }

    /** If this goes unheard, the board returns to its prompt by itself a little later. */
    private async leave(): Promise<void> {
        if (this.inSession)
            await this.exchange('B', NO_BYTES, FAREWELL_MS).catch(() => undefined);
        if (--this.sessionsWanted === 0 && this.heldKeys.length > 0 && !this.ended)
            this.sendKeys(join(this.heldKeys.splice(0)));
    }

    private answersRequest({ type, sequence, payload }: Frame): boolean {
        if (sequence !== this.request.sequence || type < 'a')
            return false;
        // Replies to an earlier host may still be on their way.
        return this.request.type === 'H'
            ? type === 'h' && wordAt(payload, 4) === wordAt(this.request.payload, 4) : type !== 'h';
    }

    private hear(frame: Frame): void {
        if (frame.type === 'x') {
            this.settle?.(undefined);
        } else if (this.settle && (frame.type === 'm' || this.answersRequest(frame))) {
            // The prompt may be in the same piece of input, so this cannot wait for the caller.
            this.inSession = this.request.type !== 'B' && !'mn'.includes(frame.type);
            if (!this.inSession)
                this.console.resume();
            this.settle(frame);
        }
    }

    /** Gives nothing if the request should be sent again. */
    private attempt(bytes: Uint8Array, waitMs: number): Promise<Frame | undefined> {
        return new Promise((resolve) => {
            const cancel = after(waitMs, () => this.settle?.(undefined));
            this.settle = (reply) => {
                this.settle = undefined;
                cancel();
                resolve(reply);
            };
            if (!this.line.isBlocked)
                this.line.write(bytes);
        });
    }

    private async exchange(type: string, payload: Uint8Array, patienceMs: number): Promise<Frame> {
        this.request = { type, sequence: (this.request.sequence + 1) % 256, payload };
        const frame = writeFrame(this.request);
        const framesMs = 2 * (this.longestPayload + FRAMING) * BITS_A_BYTE * 1000 / BAUD;
        const waitMs = type === 'H' ? HELLO_RETRY_MS : RETRY_MS + framesMs;
        const deadline = performance.now() + patienceMs;
        let reply: Frame | undefined;
        for (let tries = 0; !reply && !this.ended && performance.now() < deadline; tries++) {
            const filler = type === 'H' && tries >= 2 ? FILLER : NO_BYTES;
            reply = await this.attempt(join([filler, frame]), waitMs);
        }
        if (reply && !'mn'.includes(reply.type))
            return reply;
        if (!reply) {
            this.inSession = false;
            this.reader = new FrameReader();
        }
        throw this.explain(reply);
    }

    private explain(reply: Frame | undefined): LinkFailure {
        if (reply?.type === 'm') {
            return new LinkFailure('This firmware was built without the part \'link\', so only ' +
                'the console works.');
        }
        if (reply)
            return new LinkFailure('The board was reset, or gave up waiting for this page.', true);
        return this.ended ? new LinkFailure(this.ended)
            : new Silence('The board does not answer. Check that this is its port. If it does ' +
                'not run tapedeck yet, Firmware, at the top of the page, has the file for it.');
    }
}
