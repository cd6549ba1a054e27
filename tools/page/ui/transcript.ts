// One stream of output. It keeps only the latest, in blocks that are laid out only when in sight.
import { KEPT_OUTPUT, type Printed } from '../engine/messages';
import { make } from './dom';

const BLOCK_LENGTH = 4096;
const BLOCK_LINES = 128;
const NEWLINE = 10;
const MOST_LINES = 100_000; // a browser cannot scroll through many more
const USUAL_COLUMNS = 80;

interface Block {
    text: string;
    lines: number;
    element?: HTMLElement;
}

/** Ends at a line's end if it can, and never within a character. */
function blockAt(text: string, start: number): Block {
    const most = text.slice(start, start + BLOCK_LENGTH).replace(/[\uD800-\uDBFF]$/, '');
    let [end, lines] = [0, 0];
    for (let next; lines < BLOCK_LINES && (next = most.indexOf('\n', end) + 1) > 0; lines++)
        end = next;
    const taken = most.slice(0, end) || most;
    return { text: taken, lines: Math.max(lines, Math.ceil(taken.length / USUAL_COLUMNS)) };
}

/** Leaves out the lines that would only be dropped again. */
function lastLines(printed: Printed): Printed {
    const { bytes } = printed;
    let start = bytes.length;
    for (let lines = 0; start > 0 && lines < MOST_LINES;)
        lines += Number(bytes[--start] === NEWLINE);
    return start > 0 ? { bytes: bytes.subarray(start + 1), afterGap: true } : printed;
}

function newDecoder() {
    return new TextDecoder('utf-8', { ignoreBOM: true });
}

/** A gap may have cut a character in two. */
function decodePiece(decoder: TextDecoder, { bytes, afterGap }: Printed): string {
    const firstWhole = afterGap ? bytes.findIndex((byte) => (byte & 0xC0) !== 0x80) : 0;
    return decoder.decode(bytes.subarray(firstWhole), { stream: true });
}

export class Transcript {
    private blocks: Block[] = [];
    private rest = '';
    private readonly restNode = new Text();
    private decoder = newDecoder();
    private frame = 0;

    constructor(private readonly box: HTMLElement, private readonly droppedNote: HTMLElement) {
        box.append(this.restNode);
        // The browser would put a line break between the blocks of one long line.
        document.addEventListener('copy', (event) => {
            const range = getSelection()?.rangeCount ? getSelection()?.getRangeAt(0) : undefined;
            if (range && !range.collapsed && box.contains(range.commonAncestorContainer)) {
                event.clipboardData?.setData('text/plain', range.toString());
                event.preventDefault();
            }
        });
    }

    get text(): string {
        return this.blocks.map(({ text }) => text).join('') + this.rest;
    }

    get isEmpty(): boolean {
        return this.rest === '';
    }

    clear(): void {
        this.blocks.splice(0).forEach(({ element }) => element?.remove());
        this.rest = this.restNode.data = '';
        this.decoder = newDecoder();
        this.droppedNote.hidden = true;
    }

    add(printed: Printed): void {
        const { bytes, afterGap } = lastLines(printed);
        if (afterGap) {
            this.clear();
            this.droppedNote.hidden = false;
        }
        this.endWith(this.rest + decodePiece(this.decoder, { bytes, afterGap }));
    }

    /** For output that comes whole each time. What is on the screen already is left there. */
    replace(printed: Printed): void {
        const text = decodePiece(newDecoder(), printed);
        let [kept, start] = [0, 0];
        for (const { text: { length }, text: old } of this.blocks) {
            if (start + length >= text.length || !text.startsWith(old, start))
                break;
            [kept, start] = [kept + 1, start + length];
        }
        this.blocks.splice(kept).forEach(({ element }) => element?.remove());
        this.droppedNote.hidden = !printed.afterGap;
        this.endWith(text.slice(start));
    }

    /** Takes all that follows the blocks. Little is left as the rest, which is laid out whole. */
    private endWith(text: string): void {
        let start = 0;
        for (let block; (block = blockAt(text, start)); start += block.text.length) {
            const isFull = text.length - start > BLOCK_LENGTH || block.lines >= BLOCK_LINES;
            if (!isFull || start + block.text.length === text.length)
                break;
            this.blocks.push(block);
        }
        this.rest = text.slice(start);
        if (start > 0)
            this.dropEarliest();
        this.frame ||= requestAnimationFrame(() => this.draw());
    }

    private dropEarliest(): void {
        let [length, lines, first] = [0, 0, this.blocks.length];
        for (let block; (block = this.blocks[first - 1]); first--) {
            length += block.text.length;
            lines += block.lines;
            if (length > KEPT_OUTPUT || lines > MOST_LINES)
                break;
        }
        this.blocks.splice(0, first).forEach(({ element }) => element?.remove());
        this.droppedNote.hidden &&= first === 0;
    }

    draw(): void {
        const { box } = this;
        cancelAnimationFrame(this.frame);
        this.frame = 0;
        const followsEnd = box.scrollHeight - box.scrollTop < 1.5 * box.clientHeight;
        for (const block of this.blocks.filter(({ element }) => !element)) {
            block.element = make('span', { className: 'block' }, block.text);
            block.element.style.setProperty('--lines', String(block.lines));
            this.restNode.before(block.element);
        }
        if (this.restNode.data !== this.rest)
            this.restNode.data = this.rest;
        if (followsEnd)
            box.scrollTop = box.scrollHeight;
    }
}
