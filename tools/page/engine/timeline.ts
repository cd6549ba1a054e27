// A debugged program, seen from the page. Runs repeat exactly, so its worker can be replaced.
import { join } from '../bytes';
import type { Job } from './core';
import { Engine, PATIENCE_MS } from './engine';
import type { Picture, Report, Seek } from './messages';

export type Destination = Omit<Seek, 'input' | 'inputEnded'>;

export class Timeline {
    onProgress: (step: number) => void = () => undefined;
    private engine: Engine | undefined;
    private inputEnded: boolean;
    private settle: ((picture: Picture | undefined) => void) | undefined;
    private reject: (error: Error) => void = () => undefined;

    /** With no input, the program will ask. */
    constructor(private readonly job: Job, private input: Uint8Array) {
        this.inputEnded = input.length > 0;
    }

    /** No bytes means the end of the input. */
    give(bytes: Uint8Array): void {
        this.input = join([this.input, bytes]);
        this.inputEnded = bytes.length === 0;
    }

    /** One at a time. Gives nothing if it had to be cut off. */
    seek(destination: Destination): Promise<Picture | undefined> {
        if (!this.engine) {
            this.engine = new Engine((report) => this.hear(report));
            this.engine.send({ kind: 'debug', job: this.job });
        }
        const seek = { ...destination, input: this.input, inputEnded: this.inputEnded };
        this.engine.send({ kind: 'seek', seek });
        return new Promise<Picture | undefined>((resolve, reject) => {
            [this.settle, this.reject] = [resolve, reject];
        }).finally(() => this.settle = undefined);
    }

    press(pin: string, isDown: boolean): void {
        this.engine?.send({ kind: 'press', pin, isDown });
    }

    /** Ends a seek early, wherever it has come to. */
    interrupt(): void {
        const { settle } = this;
        this.engine?.send({ kind: 'stop' });
        setTimeout(() => settle && settle === this.settle && this.close(), 3 * PATIENCE_MS);
    }

    close(): void {
        this.engine?.close();
        this.engine = undefined;
        this.settle?.(undefined);
    }

    private hear(report: Report): void {
        if (report.kind === 'seeking')
            this.onProgress(report.step);
        else if (report.kind === 'picture')
            this.settle?.(report.picture);
        else if (report.kind === 'failed')
            this.reject(new Error(report.message));
    }
}
