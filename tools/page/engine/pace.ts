const SHORTEST_MS = 2;
export const SLICES_MS = 10;
const MOST_STEPS = 1 << 24;
export const FRAME_MS = 15;
export const REPORT_EVERY_MS = 60;
const LONGEST_TIMER_MS = 2 ** 30;
/** To make up for more would rush a tune. */
const MOST_LATE_MS = 100;

/** Cuts a run into slices of a few milliseconds, whatever its steps cost. */
export class Pace {
    private steps = 1;

    /** One that is cut short says nothing of what more steps would cost. */
    private slice(take: (steps: number) => boolean): boolean {
        const start = performance.now();
        const isCutShort = take(this.steps);
        const elapsed = performance.now() - start;
        if (elapsed < SHORTEST_MS && !isCutShort)
            this.steps = Math.min(2 * this.steps, MOST_STEPS);
        else if (elapsed > SLICES_MS)
            this.steps = Math.ceil(this.steps / 2);
        return isCutShort;
    }

    /** Takes slices until one returns true or it is time to look for messages. Returns which. */
    slices(take: (steps: number) => boolean): boolean {
        const deadline = performance.now() + SLICES_MS;
        while (!this.slice(take)) {
            if (performance.now() >= deadline)
                return false;
        }
        return true;
    }
}

/** Lets waiting messages in, without the delay of a timer. */
export function breathe(): Promise<void> {
    return new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
            port1.close();
            resolve();
        };
        port2.postMessage(null);
    });
}

/**
 * A program's time. A timer that came late is made up for by the next waits, so short ones add up,
 * and until then the clock is behind by as much.
 */
export class Clock {
    private readonly beganMs = performance.now();
    private lateMs = 0;
    private endsMs = 0;
    private ring: () => void = () => undefined;

    get ms(): number {
        return performance.now() - this.beganMs - this.lateMs;
    }

    async sleep(ms: number): Promise<void> {
        this.endsMs = performance.now() - this.lateMs + ms;
        let left;
        while ((left = this.endsMs - performance.now()) > 0) {
            const timerMs = Math.min(left, LONGEST_TIMER_MS);
            await new Promise<void>((resolve) => setTimeout(this.ring = resolve, timerMs));
        }
        this.lateMs = Math.min(-left, MOST_LATE_MS);
    }

    wake(): void {
        this.endsMs = performance.now();
        this.ring();
    }
}
