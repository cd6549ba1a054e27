// An RP2040 and its flash. A restart makes everything afresh but the flash's contents.
import { Bus, RAM_SIZE } from './bus.mjs';
import { Clocks } from './clocks.mjs';
import { Cpu } from './cpu.mjs';
import { Restart } from './events.mjs';
import { Pins } from './pins.mjs';
import { Registers } from './registers.mjs';
import { startBoot2 } from './rom.mjs';
import { Time } from './time.mjs';
import { Uart } from './uart.mjs';
import { UsbController } from './usb_controller.mjs';
import { W25q } from './w25q.mjs';
import { Xip } from './xip.mjs';

const USB_IRQ = 5, UART0_IRQ = 20;
const LED_SAMPLES = 100;

export class Chip {
    // `revision` is 1 for B0 and B1, and 2 for B2. The other parts are a Pico's by default.
    constructor(serialLine, revision, { crystalMs = 6, flashChip, flashTiming } = {}) {
        Object.assign(this, { serialLine, revision, crystalMs, led: '', starts: 0 });
        this.time = new Time();
        this.ram = new Uint8Array(RAM_SIZE);
        this.flash = new W25q(this.time, flashChip, flashTiming);
        this.usb = new UsbController(this);
        this.breakpoints = new Set();
    }

    restart() {
        const registers = new Registers();
        this.starts++;
        this.ram.fill(0xA5);
        this.flash.powerUp();
        this.bus = new Bus(registers, this);
        this.clocks = new Clocks(registers, this);
        this.pins = new Pins(registers, this);
        this.xip = new Xip(registers, this);
        this.uart = new Uart(registers, this, this.serialLine);
        this.usb.restart(registers);
        this.cpu = new Cpu(registers, this);
        registers.define(0x40000000, { id: { at: 0, value: this.revision << 28 | 0x2927 } },
            this.clocks.resets.guard('SYSINFO'));
        startBoot2(this);
    }

    interrupts() {
        return this.usb.interrupting << USB_IRQ | this.uart.interrupting << UART0_IRQ;
    }

    sampleLed() {
        this.led = (this.led + (this.pins.ledIsLit ? '#' : '.')).slice(-LED_SAMPLES);
    }

    // Runs what is left of a frame. Returns true if the CPU stopped at a breakpoint.
    runFrame(host) {
        const { time, cpu } = this;
        if (time.cycles >= time.frameEnd) {
            time.beginFrame();
            host.frame();
        }
        cpu.followWallClock();
        try {
            while (time.cycles < time.frameEnd) {
                const end = host.pluggedIn ? time.slotEnd() : time.frameEnd;
                if (cpu.run(end, this.breakpoints))
                    return true;
                if (cpu.asleep)
                    time.skipTowards(end);
                if (time.cycles >= end)
                    host.slot();
            }
        } catch (event) {
            if (!(event instanceof Restart))
                throw event;
            this.restart();
        }
        return false;
    }
}
