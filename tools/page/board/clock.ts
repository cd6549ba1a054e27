// Timers that keep time in a hidden tab. The page's own slow down until the board gives up on us.
const SCRIPT = 'onmessage = ({ data: [id, ms] }) => setTimeout(() => postMessage(id), ms);';

const pending = new Map<number, () => void>();
let worker: Worker | undefined;
let lastId = 0;

function startWorker(): Worker {
    const blob = new Blob([SCRIPT], { type: 'text/javascript' });
    const started = new Worker(URL.createObjectURL(blob));
    started.onmessage = ({ data: id }: MessageEvent<number>) => {
        pending.get(id)?.();
        pending.delete(id);
    };
    return started;
}

/** Returns what cancels it. */
export function after(ms: number, action: () => void): () => void {
    const id = ++lastId;
    pending.set(id, action);
    (worker ??= startWorker()).postMessage([id, ms]);
    return () => pending.delete(id);
}

export function pause(ms: number): Promise<void> {
    return new Promise((resolve) => after(ms, resolve));
}
