// What must be known to make a run with pins again.
import { newNoise } from './core';

/** An answer that differed from the last of its source. */
export interface Change {
    /** Of the request, among all that the run makes. */
    index: number;
    source: string;
    value: number;
}

export interface PinRecord {
    /** What the dice start from, if there is no --seed. */
    noise: number;
    /** How far it has been, and how many requests it has carried out. */
    steps: number;
    requests: number;
    /** Before this step, a press or a slide would come too late for the next read. */
    lastReadStep: number;
    /** In order. */
    changes: Change[];
}

export function newPinRecord(): PinRecord {
    return { noise: newNoise(), steps: 0, requests: 0, lastReadStep: 0, changes: [] };
}

/** Finds what a source answered. A clock that is watched changes a thousand times a second. */
export class History {
    private readonly bySource = new Map<string, Change[]>();

    add(change: Change): void {
        const changes = this.bySource.get(change.source) ?? [];
        changes.push(change);
        this.bySource.set(change.source, changes);
    }

    /** Nothing, if it had not changed by then. */
    valueAt(source: string, index: number): number | undefined {
        const changes = this.bySource.get(source) ?? [];
        let [low, high] = [0, changes.length];
        while (low < high) {
            const middle = low + high >> 1;
            if ((changes[middle]?.index ?? 0) <= index)
                low = middle + 1;
            else
                high = middle;
        }
        return changes[low - 1]?.value;
    }
}
