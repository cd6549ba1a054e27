// The board's console, in xterm.js.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import type { Console } from '../board/sessions';
import { decode, encode } from '../bytes';

const PROMPT = 'tapedeck> ';
const LEAST_COLUMNS = 80; // which the board assumes
const ROWS = 24;
const FONT_SIZES = [14, 13, 12, 11, 10];
const MOST_UNDRAWN = 1 << 20; // bytes; a hidden tab draws slowly
const HYPERLINK = 8;

/** The largest type that gives enough columns. On a phone even the smallest has to scroll. */
function fitToWidth(terminal: Terminal, fit: FitAddon): void {
    const columns = () => fit.proposeDimensions()?.cols || 0;
    FONT_SIZES.some((size) => {
        terminal.options.fontSize = size;
        return columns() >= LEAST_COLUMNS;
    });
    terminal.resize(Math.max(columns(), LEAST_COLUMNS), ROWS);
}

export class BoardConsole implements Console {
    onKeys: (keys: Uint8Array) => void = () => undefined;
    onLeave: () => void = () => undefined;
    private terminal: Terminal | undefined;
    private undrawn = 0;
    private isDropping = false;
    private lastLine = '';
    /** What is left of a prompt that would only repeat the one on the screen. */
    private repeat = '';

    constructor(private readonly box: HTMLElement) {}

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
        terminal.attachCustomKeyEventHandler((event) => this.isForBoard(event));
    }

    private isForBoard(event: KeyboardEvent): boolean {
        const { key, ctrlKey, shiftKey } = event;
        if (ctrlKey && key === ']') {
            this.onLeave();
            return false;
        }
        const copies = key === 'c' && this.terminal?.hasSelection();
        return !(shiftKey && key === 'Tab') && !(ctrlKey && (key === 'v' || copies));
    }

    focus(): void {
        this.terminal?.focus();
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
