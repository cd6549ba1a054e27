// Joins a chip to the descriptors named on the command line, and runs it a frame at a time.
import { readFileSync } from 'fs';
import { Socket } from 'net';
import { isatty, ReadStream } from 'tty';
import { Chip } from './chip.mjs';
import { Bootsel, Violation } from './events.mjs';
import { GdbStub } from './gdb.mjs';
import { loadImage } from './image.mjs';
import { Line } from './line.mjs';
import { serveMonitor } from './monitor.mjs';
import { UsbHost } from './usb_host.mjs';

const FLAGS = ['-nodefaults', '-S'];
const VALUED = ['-display', '-kernel', '-flash', '-revision', '-serial', '-usb', '-mon', '-gdb'];

function parse(words) {
    const options = { devices: new Map() };
    while (words.length > 0) {
        const name = words.shift();
        if (name === '-chardev') {
            const device = /id=(\w+),fd=(\d+)/.exec(words.shift());
            if (!device)
                throw new Error('-chardev takes KIND,id=NAME,fd=NUMBER');
            options.devices.set(device[1], Number(device[2]));
        } else if (FLAGS.includes(name) || VALUED.includes(name)) {
            options[name.slice(1)] = FLAGS.includes(name) || words.shift();
        } else {
            throw new Error(`unknown option '${name}'`);
        }
    }
    return options;
}

class Session {
    constructor(options) {
        this.devices = options.devices;
        this.paused = Boolean(options.S);
        this.ended = false;
        this.onStop = () => {};
        this.cancel = () => {};
        this.lines = [options.serial, options.usb].map(
            (device) => new Line(device && this.open(device), () => this.wake()));
        this.chip = new Chip(this.lines[0], Number(options.revision || 2));
        this.host = new UsbHost(this.chip.usb, this.lines[1]);
    }

    // Takes "chardev:NAME", or "NAME,..." as -mon has it. We end when its other end closes.
    open(reference) {
        const fd = this.devices.get(reference.replace(/^chardev:|,.*/g, ''));
        if (fd === undefined)
            throw new Error(`no -chardev for '${reference}'`);
        const stream = isatty(fd) ? new ReadStream(fd, { writable: true }) : new Socket({ fd });
        return stream.on('error', () => process.exit()).on('end', () => process.exit());
    }

    attachDebugger(reference) {
        const stub = new GdbStub(this.open(reference), this);
        this.onStop = () => stub.reportStop();
    }

    pause() {
        if (!this.paused) {
            this.paused = true;
            this.onStop();
        }
    }

    resume() {
        this.paused = false;
        this.wake();
    }

    wake(milliseconds = 0) {
        this.cancel();
        const [set, clear] = milliseconds > 0 ? [setTimeout, clearTimeout]
            : [setImmediate, clearImmediate];
        const timer = set(() => this.advance(), milliseconds);
        this.cancel = () => clear(timer);
    }

    advance() {
        const { chip, host, lines } = this;
        if (this.paused || this.ended || lines.some((line) => line.congested))
            return;
        this.guard(() => {
            if (chip.runFrame(() => host.frame()))
                this.pause();
        });
        lines.forEach((line) => line.flush());
        if (!chip.cpu.asleep)
            this.wake();
        else
            this.wake(host.pluggedIn ? 1 : chip.cpu.millisecondsToTick());
    }

    // Ends the session if the firmware breaks a rule of the chip, or leaves for the boot ROM.
    guard(action) {
        try {
            action();
        } catch (event) {
            if (event instanceof Bootsel)
                this.end(0, 'in BOOTSEL; a real board is now the drive RPI-RP2');
            else if (event instanceof Violation)
                this.end(70, `error: ${event.message}`);
            else
                throw event;
        }
    }

    // The monitor may have a last answer to give.
    end(status, message) {
        this.ended = true;
        console.error(`pico: ${message}`);
        setImmediate(() => process.exit(status));
    }
}

export function start(words) {
    const options = parse(words);
    const session = new Session(options);
    const { cells } = session.chip.flash;
    if (options.flash)
        cells.set(readFileSync(options.flash));
    if (options.kernel)
        loadImage(readFileSync(options.kernel), cells);
    session.guard(() => session.chip.restart());
    if (options.mon)
        serveMonitor(session.open(options.mon), session);
    if (options.gdb)
        session.attachDebugger(options.gdb);
    session.wake();
}
