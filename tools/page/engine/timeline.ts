// A debugged program, seen from the page. Runs repeat exactly, so its worker can be replaced.
import { join } from '../bytes';
import type { Settings, Touch } from './controls';
import { Halt, type Job } from './core';
import { Engine } from './engine';
import type { Picture, Report, Seek, Size } from './messages';
import type { Place } from './outcome';
import { newPinRecord, type PinRecord } from './pin_record';

/** Ending a worker costs its snapshots, so it gets longer to answer than that of a run. */
const PATIENCE_MS = 500;

export type Destination = Omit<Seek, 'input' | 'inputEnded'>;

/** Takes the reports 'passing', 'arrived', 'redrawn' and 'failed'. */
export interface Passenger {
    pass(step: number, picture: Picture | undefined): void;
    arrive(picture: Picture | undefined): void;
    redraw?(step: number, drawing: string): void;
    fail(message: string): void;
}

export class Timeline {
    private engine: Engine | undefined;
    private inputEnded: boolean;
    private record = newPinRecord();
    private breakpoints: Place[] = [];
    private seeking: Seek | undefined;
    private patience = 0;

    /** With no input, the program will ask. Each new worker gets the settings as they are then. */
    constructor(private readonly job: Job, private input: Uint8Array,
                private readonly settings: () => Settings,
                private readonly passenger: Passenger, private readonly isScout = false) {
        this.inputEnded = input.length > 0;
    }

    /** Another of the same run, which can look ahead without waiting or touching a pin. */
    scout(passenger: Passenger): Timeline {
        const scout = new Timeline(this.job, this.input, this.settings, passenger, true);
        [scout.inputEnded, scout.record] = [this.inputEnded, this.record];
        return scout;
    }

    /** Grows whenever the run is told something that may change its course. */
    get knowledge(): number {
        return this.input.length + Number(this.inputEnded) + this.record.changes.length;
    }

    /** No bytes means the end of the input. */
    give(bytes: Uint8Array): void {
        this.input = join([this.input, bytes]);
        this.inputEnded = bytes.length === 0;
    }

    setBreakpoints(places: Place[]): void {
        this.breakpoints = places;
        this.engine?.send({ kind: 'breakpoints', places });
    }

    touch(touch: Touch): void {
        this.started().send(touch);
    }

    /** One at a time. Each arrives once. */
    seek(destination: Destination): void {
        this.seeking = { ...destination, input: this.input, inputEnded: this.inputEnded };
        this.started().send({ kind: 'seek', seek: this.seeking });
    }

    /** Only between seeks. A worker that has been ended has nothing to draw. */
    redraw(size: Size): void {
        this.engine?.send({ kind: 'redraw', size });
    }

    /** Makes the seek arrive early. Within a long step, that is with no picture. */
    interrupt(): void {
        this.engine?.send({ kind: 'stop' });
        this.patience ||= window.setTimeout(() => {
            this.close();
            this.passenger.arrive(undefined);
        }, PATIENCE_MS);
    }

    close(): void {
        this.engine?.close();
        this.engine = undefined;
        this.endSeek();
    }

    private started(): Engine {
        const { job, record, isScout } = this;
        if (!this.engine) {
            this.engine = new Engine((report) => this.hear(report), this.settings());
            this.engine.send({ kind: 'debug', debugged: { job, record, isScout } });
            this.setBreakpoints(this.breakpoints);
        }
        return this.engine;
    }

    private endSeek(): void {
        clearTimeout(this.patience);
        this.patience = 0;
        this.seeking = undefined;
    }

    private addToRecord(news: PinRecord): void {
        const { changes } = this.record;
        news.changes.forEach((change) => changes.push(change));
        this.record = { ...news, changes };
    }

    private hear(report: Report): void {
        if ('picture' in report && report.picture)
            this.addToRecord(report.picture.record);
        if (report.kind === 'passing') {
            this.passenger.pass(report.step, report.picture);
        } else if (report.kind === 'arrived') {
            this.arrive(report.picture);
        } else if (report.kind === 'redrawn') {
            this.passenger.redraw?.(report.step, report.drawing);
        } else if (report.kind === 'failed') {
            this.close();
            this.passenger.fail(report.message);
        }
    }

    private arrive(picture: Picture | undefined): void {
        const { seeking } = this;
        const wasAnswered = picture?.halt === Halt.Input && seeking?.input !== this.input;
        if (seeking && wasAnswered && this.patience === 0)
            return this.seek({ ...seeking, from: picture.step });
        this.endSeek();
        this.passenger.arrive(wasAnswered ? { ...picture, halt: Halt.None } : picture);
    }
}
