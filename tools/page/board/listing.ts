// What a board holds, and whether its autorun program would start.
import { decode, encode, join } from '../bytes';
import { readOutcome, State } from '../engine/outcome';
import { Flag, setUpRuns } from './run';
import type { Session } from './sessions';
import { autorunKey, list, type BoardFile } from './store';

const NO_SUCH_FILE = 66;

export interface Listing {
    files: BoardFile[];
    /** The program's name, or '' for none. Undefined if the firmware cannot say. */
    autorun: string | undefined;
    /** Why that program would not start, or ''. */
    autorunFault: string;
}

/** The board loads it and takes no step, so its own languages and pool are the judge. */
async function faultOf(session: Session, key: Uint8Array): Promise<string> {
    await setUpRuns(session, Flag.Stored);
    const errors = [];
    let reply = await session.request('R', join([encode('--max-steps 0 '), key]));
    for (; reply.type !== 'r' && reply.type !== 'd'; reply = await session.request('S'))
        errors.push(reply.payload);
    if (reply.type === 'd') {
        return reply.payload[0] === NO_SUCH_FILE ? 'it is not on the board'
            : decode(join(errors)).replace(/^.*?error: /, '').trim();
    }
    const { state, at: { line, column }, message } = readOutcome(reply.payload);
    if (state !== State.Invalid && state !== State.OutOfMemory)
        return '';
    return line > 0 ? `at ${line}:${column}, ${message}` : message;
}

export async function survey(session: Session): Promise<Listing> {
    const files = await list(session);
    const key = await autorunKey(session);
    const autorunFault = key?.length ? await faultOf(session, key) : '';
    return { files, autorun: key && decode(key), autorunFault };
}
