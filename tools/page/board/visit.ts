// One errand's use of a session. Whatever it would destroy on the board goes to the bin first.
import { encode, type NamedBytes } from '../bytes';
import { Refusal } from '../engine/core';
import type { Bin } from '../work/bin';
import { HAS_STORAGE } from '../work/records';
import { LinkFailure, type Session } from './sessions';
import * as store from './store';
import type { BoardFile, Progress } from './store';

/** A copy in the bin, and what took its place on the board. */
export interface Undo {
    id: string;
    replacement?: Uint8Array;
}

export class Visit {
    /** Whether the board has been asked for the change, and has yet to answer. */
    isInDoubt = false;

    constructor(readonly session: Session, readonly progress: Progress,
                private readonly bin: Bin) {}

    async stored(name: string): Promise<(BoardFile & NamedBytes) | undefined> {
        const file = (await store.list(this.session))
            .find((one) => one.name === name && one.origin === 'stored');
        return file && { ...file, bytes: await store.get(this.session, file, this.progress) };
    }

    /** Returns the id that `doomed` has in the bin. */
    async change(request: () => Promise<unknown>, doomed: NamedBytes | undefined,
        reason: 'replaced' | 'removed'): Promise<string | undefined> {
        const id = doomed && this.bin.add({ file: doomed }, 'copied');
        if (id && HAS_STORAGE && !this.bin.isSaved(id)) {
            this.bin.takeOut(id);
            throw new Refusal('This browser has no room for a copy of the board’s file. Empty ' +
                'the bin, or Download the file and type rm for it at the console.');
        }
        try {
            await request();
        } catch (error) {
            this.isInDoubt = error instanceof LinkFailure || store.leavesDoubt(error);
            if (id && !this.isInDoubt)
                this.bin.takeOut(id);
            throw error;
        }
        if (id)
            this.bin.put(id, { file: doomed }, reason);
        return id;
    }

    async put({ name, bytes }: NamedBytes, older?: NamedBytes): Promise<Undo | undefined> {
        await store.upload(this.session, bytes, this.progress);
        const id = await this.change(() => store.keepUpload(this.session, encode(name)), older,
            'replaced');
        return id ? { id, replacement: bytes } : undefined;
    }

    async lasts(name: string): Promise<boolean | undefined> {
        // The change stands whether or not this is answered.
        const files = await store.list(this.session).catch(() => []);
        return files.find((file) => file.name === name)?.lasts;
    }
}
