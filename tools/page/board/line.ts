// A serial port as a stream of bytes. It knows nothing of what they mean.
import { Refusal } from '../engine/core';

export const BAUD = 115200;
const BUFFER_SIZE = 1 << 20; // the default of 255 overruns as soon as the page is busy

/** After one of these the port has a new stream to read. After any other it has gone. */
const LINE_ERRORS = ['BreakError', 'BufferOverrunError', 'FramingError', 'ParityError'];
/** The system's own error leaves a new stream too, but some drivers then fail every read. */
const SYSTEM_ERROR = 'UnknownError';
const MOST_SYSTEM_ERRORS = 3;

export interface Listener {
    receive(bytes: Uint8Array): void;
    noticeDamage(): void;
    noticeLoss(): void;
}

export class Line {
    hasBeenHeard = false;
    private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
    private writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
    private reading: Promise<void> | undefined;
    private closing: Promise<void> | undefined;
    private writesUnderWay = 0;

    constructor(readonly port: SerialPort) {}

    async open(listener: Listener): Promise<void> {
        try {
            await this.port.open({ baudRate: BAUD, bufferSize: BUFFER_SIZE });
        } catch {
            throw new Refusal('The port could not be opened. Another program or tab may be ' +
                'using it: close that, and try again. On Linux, you must also be in the group ' +
                'that owns the port, which is usually dialout.');
        }
        // A Pico sends nothing without DTR. Some ports have no such signal.
        await this.port.setSignals({ dataTerminalReady: true }).catch(() => undefined);
        this.reading = this.read(listener).then(() => {
            if (!this.closing)
                listener.noticeLoss();
        });
    }

    private async read(listener: Listener): Promise<void> {
        for (let systemErrors = 0; !this.closing && this.port.readable;) {
            const reader = this.reader = this.port.readable.getReader();
            try {
                for (let piece; !(piece = await reader.read()).done; systemErrors = 0) {
                    this.hasBeenHeard = true;
                    listener.receive(piece.value);
                }
                return;
            } catch (error) {
                const { name } = error as Error;
                const mayPass = name === SYSTEM_ERROR && ++systemErrors < MOST_SYSTEM_ERRORS;
                if (!mayPass && !LINE_ERRORS.includes(name))
                    return;
                listener.noticeDamage();
            } finally {
                reader.releaseLock();
            }
        }
    }

    /** Whether the port has yet to take some earlier bytes. */
    get isBlocked(): boolean {
        return this.writesUnderWay > 0;
    }

    /** A write can succeed with the cable out, so only a reply shows that bytes have arrived. */
    write(bytes: Uint8Array): void {
        const writer = this.closing ? undefined : this.writer ??= this.port.writable?.getWriter();
        if (!writer)
            return;
        this.writesUnderWay++;
        void writer.write(bytes).catch(() => {
            writer.releaseLock();
            if (this.writer === writer)
                this.writer = undefined;
        }).finally(() => this.writesUnderWay--);
    }

    close(): Promise<void> {
        return this.closing ??= this.release();
    }

    /** A port cannot be closed while its streams are locked. One that has gone refuses it all. */
    private async release(): Promise<void> {
        await Promise.allSettled([this.reader?.cancel(), this.reading]);
        // An abort waits for the write under way, which may never end if the board is stuck.
        this.writer?.abort().catch(() => undefined);
        this.writer?.releaseLock();
        await this.port.close().catch(() => undefined);
    }
}
