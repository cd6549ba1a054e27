const SHORTEST_MS = 2;
export const SLICES_MS = 10;
const MOST_STEPS = 1 << 24;
export const FRAME_MS = 15;
export const REPORT_EVERY_MS = 60;
const LONGEST_TIMER_MS = 2 ** 30;

/** Cuts a run into slices of a few milliseconds, whatever its steps cost. */
export class Pace {
    private steps = 1;

    slice<Result>(take: (steps: number) => Result): Result {
        const start = performance.now();
        const result = take(this.steps);
        const elapsed = performance.now() - start;
        if (elapsed < SHORTEST_MS)
            this.steps = Math.min(2 * this.steps, MOST_STEPS);
        else if (elapsed > SLICES_MS)
            this.steps = Math.ceil(this.steps / 2);
        return result;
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

/** A program's waits. A timer that came late is made up for by the next, so short ones add up. */
export class Sleeper {
    private endsMs = -Infinity;
    private ring: () => void = () => undefined;

    async sleep(ms: number): Promise<void> {
        const now = performance.now();
        this.endsMs = (now - this.endsMs < FRAME_MS ? this.endsMs : now) + ms;
        for (let left; (left = this.endsMs - performance.now()) > 0;) {
            await new Promise<void>((resolve) =>
                setTimeout(this.ring = resolve, Math.min(left, LONGEST_TIMER_MS)));
        }
    }

    wake(): void {
        this.endsMs = -Infinity;
        this.ring();
    }
}
