// Follows what passes on the console, to tell what the board is doing without asking it.
import { decode } from '../bytes';
import { after } from './clock';

export const PROMPT = 'tapedeck> ';

const BANNER = /\ntapedeck \S+ on [^\n]+; try help\r?\n/;
const CURSOR_PLACEMENT = /\[[\d;]*H/;
const KEPT_LENGTH = 100;
/** Long enough for a command that was typed ahead to show itself. */
const QUIET_MS = 300;
const LINE_ENDS = [10, 13];

export class Lookout {
    onReset: () => void = () => undefined;
    /** A line was entered, which may change the board's files. */
    onCommand: () => void = () => undefined;
    /** The board is at an empty prompt, so that a session would disturb nothing. */
    onIdle: () => void = () => undefined;
    /** Whether the board's editor or debugger has the screen. */
    isFullScreen = false;
    private latest = '';
    private cancelIdle: () => void = () => undefined;

    hear(bytes: Uint8Array): void {
        if (bytes.length === 0)
            return;
        const text = this.latest + decode(bytes);
        const [beforeBanner, ...afterBanners] = text.split(BANNER);
        this.latest = (afterBanners.at(-1) ?? beforeBanner ?? '').slice(-KEPT_LENGTH);
        this.cancelIdle();
        if (afterBanners.length > 0)
            this.onReset();
        this.isFullScreen ||= CURSOR_PLACEMENT.test(text);
        if (text.endsWith(PROMPT)) {
            this.isFullScreen = false;
            this.latest = '';
            this.cancelIdle = after(QUIET_MS, () => this.onIdle());
        }
    }

    noteKeys(keys: Uint8Array): void {
        this.cancelIdle();
        if (keys.some((key) => LINE_ENDS.includes(key)))
            this.onCommand();
    }
}
