// The board's console, in xterm.js.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import type { Screen } from '../board/board';
import { PROMPT } from '../board/lookout';
import { decode, encode } from '../bytes';
import { IS_APPLE, keyOf, withCtrl } from './keys';

const LEAST_COLUMNS = 80; // which the board assumes
const ROWS = 24;
const FONT_SIZES = [14, 13, 12, 11, 10];
const MOST_UNDRAWN = 1 << 20; // bytes; a hidden tab draws slowly
const HYPERLINK = 8;
const CONTROL_BITS = 0x1F;
/** With Ctrl, these close and open tabs and windows, and no page can stop that. */
const KEPT_BY_BROWSER = ['w', 'n', 't'];

/** The largest type that gives enough columns. On a phone even the smallest has to scroll. */
function fitToWidth(terminal: Terminal, fit: FitAddon): void {
    const columns = () => fit.proposeDimensions()?.cols || 0;
    FONT_SIZES.some((size) => {
        terminal.options.fontSize = size;
        return columns() >= LEAST_COLUMNS;
    });
    terminal.resize(Math.max(columns(), LEAST_COLUMNS), ROWS);
}

export class BoardConsole implements Screen {
    onKeys: (keys: Uint8Array) => void = () => undefined;
    onLeave: () => void = () => undefined;
    private terminal: Terminal | undefined;
    private undrawn = 0;
    private isDropping = false;
    private isCtrlDown = false;
    private lastLine = '';
    /** What is left of a prompt that would only repeat the one on the screen. */
    private repeat = '';

    constructor(private readonly box: HTMLElement) {
        box.addEventListener('focusout', () => this.isCtrlDown = false);
        // Ctrl-W, meant for a word, would take the tab.
        addEventListener('beforeunload', (event) => this.isCtrlDown && event.preventDefault());
    }

    /** It can be measured only once it is in sight. */
    open(): void {
        if (this.terminal)
            return;
        Terminal.strings.promptLabel = 'Console';
        const { fontFamily, backgroundColor, color } = getComputedStyle(this.box);
        const terminal = this.terminal = new Terminal({
            cols: LEAST_COLUMNS, rows: ROWS, scrollback: 5000, fontFamily,
            theme: { background: backgroundColor, foreground: color },
        });
        const fit = new FitAddon();
        terminal.loadAddon(fit);
        terminal.open(this.box);
        new ResizeObserver(() => fitToWidth(terminal, fit)).observe(this.box);
        terminal.onData((keys) => this.onKeys(encode(keys)));
        terminal.parser.registerOscHandler(HYPERLINK, () => true);
        terminal.attachCustomKeyEventHandler((event) => this.isForTerminal(event));
    }

    /** xterm.js goes by a key's code, which not every layout gives. So Ctrl is dealt with here. */
    private isForTerminal(event: KeyboardEvent): boolean {
        const { type, altKey, ctrlKey, metaKey, shiftKey } = event;
        const key = keyOf(event);
        this.isCtrlDown = ctrlKey;
        const isStandIn = altKey && !ctrlKey && !IS_APPLE && KEPT_BY_BROWSER.includes(key);
        const isControl = withCtrl(event) && !metaKey && /^[a-z\]]$/.test(key);
        if (!isControl && !isStandIn)
            return !(shiftKey && key === 'Tab');
        if (type === 'keydown')
            this.pressControl(key, event);
        return false;
    }

    private pressControl(key: string, event: KeyboardEvent): void {
        // The browser pastes and copies. Once it has copied, the next Ctrl-C is the board's.
        if (key === 'v')
            return;
        if (key === 'c' && !IS_APPLE && this.terminal?.hasSelection()) {
            setTimeout(() => this.terminal?.clearSelection());
            return;
        }
        event.preventDefault();
        if (key === ']') {
            this.onLeave();
        } else {
            this.terminal?.scrollToBottom();
            this.onKeys(Uint8Array.of(key.charCodeAt(0) & CONTROL_BITS));
        }
    }

    focus(): void {
        this.terminal?.focus();
    }

    note(text: string, isAtFoot = false): void {
        const start = isAtFoot ? `\x1B[${ROWS}H\r\n` : this.lastLine && '\r\n';
        const lines = text.replace(/\p{Cc}/gu, '?').match(/\S.{0,76}(?=\s|$)|\S+/g) ?? [];
        this.terminal?.write(`${start}\x1B[33m${lines.join('\r\n')}\x1B[m\r\n`);
        this.lastLine = this.repeat = '';
    }

    resume(): void {
        this.repeat = this.lastLine === PROMPT ? `\r\n${PROMPT}` : '';
    }

    show(received: Uint8Array): void {
        let skipped = 0;
        while (received[skipped] === this.repeat.charCodeAt(skipped))
            skipped++;
        const bytes = received.subarray(skipped);
        this.repeat = bytes.length > 0 ? '' : this.repeat.slice(skipped);
        if (bytes.length === 0)
            return;
        const ending = this.lastLine + decode(bytes.subarray(-2 * PROMPT.length));
        this.lastLine = ending.slice(ending.lastIndexOf('\n') + 1).slice(-2 * PROMPT.length);

        const wasDropping = this.isDropping;
        this.isDropping = this.undrawn > MOST_UNDRAWN;
        if (!this.isDropping) {
            this.undrawn += bytes.length;
            this.terminal?.write(bytes, () => this.undrawn -= bytes.length);
        } else if (!wasDropping) {
            this.terminal?.write('<output lost here>');
        }
    }
}
