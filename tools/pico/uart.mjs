// UART0, wired to an adapter at 115200 8N1. It sends at any speed, and never overruns.
import { insist } from './events.mjs';
import { field } from './registers.mjs';

const UART_FUNCTION = 2, TX_PIN = 0, RX_PIN = 1;
const RX_EMPTY = 1 << 4, TX_EMPTY = 1 << 7;
const HALF_FULL = 1 << 4, RX_PAUSED = 1 << 6;

export class Uart {
    constructor(registers, { clocks, pins }, line) {
        Object.assign(this, { clocks, pins, line, divisor: 0 });
        this.is = registers.define(0x40034000, {
            data: { at: 0, read: () => this.receive(), write: (value) => this.send(value) },
            flags: { at: 0x18, read: () => TX_EMPTY | (this.waiting() > 0 ? 0 : RX_EMPTY) },
            whole: { at: 0x24 },
            fraction: { at: 0x28 },
            format: {
                at: 0x2C,
                write: () => { this.divisor = this.is.whole.value + this.is.fraction.value / 64; },
            },
            control: { at: 0x30, value: 0x300 },
            mask: { at: 0x38 },
        }, clocks.resets.guard('UART0'));
    }

    baud() {
        return this.clocks.periHz() / 16 / this.divisor;
    }

    checkLine(pin) {
        insist(this.is.control.value === 0x301, 'UART0 is not enabled');
        insist(Math.abs(this.baud() / 115200 - 1) < 0.01, `UART0 runs at ${this.baud()} baud`);
        insist(this.is.format.value === 0x70, 'UART0 is not set to 8N1 with FIFOs');
        insist(this.pins.serves(pin, UART_FUNCTION), `GP${pin} is not given to UART0`);
    }

    send(value) {
        this.checkLine(TX_PIN);
        this.line.output.push(value & 0xFF);
    }

    waiting() {
        return field(this.is.control.value, 0, 1) * this.line.input.length;
    }

    receive() {
        this.checkLine(RX_PIN);
        insist(this.pins.isPulledUp(RX_PIN), 'GP1 would read as a break with nothing wired to it');
        insist(this.waiting() > 0, 'UART0 was read while empty');
        return this.line.take(1)[0];
    }

    get interrupting() {
        const waiting = this.waiting();
        const causes = (waiting > 0 ? RX_PAUSED : 0) | (waiting >= 16 ? HALF_FULL : 0);
        return (causes & this.is.mask.value) !== 0;
    }
}
