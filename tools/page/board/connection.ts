// The port that the user chose, through unplugging and resets, until they disconnect.
import { encode } from '../bytes';
import { Refusal } from '../engine/core';
import { pause } from './clock';
import { Line } from './line';
import { Link, type Console } from './sessions';

export type Phase = 'closed' | 'opening' | 'open' | 'away' | 'closing';

const PICO = { usbVendorId: 0x2E8A, usbProductId: 0x000A };
// The system may list a port a moment before it lets anyone open it.
const REOPEN_TRIES = 10;
const REOPEN_WAIT_MS = 300;
const FAREWELL_MS = 1000;

export const HAS_WEB_SERIAL = 'serial' in navigator && Boolean(navigator.serial);

function sameKind(a: SerialPortInfo, b: SerialPortInfo): boolean {
    return a.usbVendorId === b.usbVendorId && a.usbProductId === b.usbProductId;
}

export class Connection {
    phase: Phase = 'closed';
    onPhase: () => void = () => undefined;
    onFailure: (error: unknown) => void = () => undefined;
    private line: Line | undefined;
    private current: Link | undefined;

    constructor(private readonly console: Console) {
        if (!HAS_WEB_SERIAL)
            return;
        navigator.serial.addEventListener('connect', ({ target }) => {
            this.welcomeBack(target as SerialPort).catch(this.onFailure);
        });
        navigator.serial.addEventListener('disconnect', ({ target }) => {
            if (target === this.line?.port)
                this.lose();
        });
    }

    get link(): Link {
        if (!this.current || this.phase !== 'open')
            throw new Refusal('The board is not connected.');
        return this.current;
    }

    private enter(phase: Phase): void {
        this.phase = phase;
        this.onPhase();
    }

    /** Does nothing if the user chooses no port. */
    async connect(): Promise<void> {
        const port = await navigator.serial.requestPort().catch((error: unknown) => {
            if (!(error instanceof DOMException && error.name === 'NotFoundError'))
                throw error;
        });
        if (!port || this.phase !== 'closed')
            return;
        this.enter('opening');
        try {
            await this.open(port);
            this.enter('open');
        } catch (error) {
            this.enter('closed');
            throw error;
        }
    }

    private async open(port: SerialPort): Promise<void> {
        const line = new Line(port);
        const link = new Link(line, this.console, sameKind(port.getInfo(), PICO));
        await line.open({
            receive: (bytes) => link.receive(bytes),
            noticeDamage: () => link.receive(encode('<output lost here>')),
            noticeLoss: () => this.lose(),
        });
        [this.line, this.current] = [line, link];
    }

    private lose(): void {
        if (this.phase !== 'open')
            return;
        this.current?.end('The board was unplugged, or reset.');
        void this.line?.close();
        this.enter('away');
    }

    /** A board that comes back is a new port. */
    private async welcomeBack(port: SerialPort): Promise<void> {
        const { line } = this;
        if (this.phase !== 'away' || !line || !sameKind(port.getInfo(), line.port.getInfo()))
            return;
        this.enter('opening');
        await line.close();
        for (let tries = 1; ; tries++) {
            try {
                await this.open(port);
                return this.enter('open');
            } catch (error) {
                if (tries === REOPEN_TRIES) {
                    this.enter('away');
                    throw error;
                }
            }
            await pause(REOPEN_WAIT_MS);
        }
    }

    /** What is under way gets a moment to end, so that the board has its prompt back at once. */
    async disconnect(): Promise<void> {
        this.enter('closing');
        await Promise.race([this.current?.idle(), pause(FAREWELL_MS)]);
        this.current?.end('The board was disconnected.');
        await Promise.race([this.line?.close(), pause(FAREWELL_MS)]);
        this.enter('closed');
    }
}
