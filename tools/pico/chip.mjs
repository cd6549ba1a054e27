// A chip and its flash. A restart makes everything afresh but the flash's contents, and begins in
// the chip's own boot ROM.
import { Adc, ROOM_CELSIUS, WIRINGS } from './adc.mjs';
import { Bus } from './bus.mjs';
import { Clocks } from './clocks.mjs';
import { PowerCut, WatchdogReset } from './events.mjs';
import { Pins } from './pins.mjs';
import { Pwm } from './pwm.mjs';
import { Registers } from './registers.mjs';
import { Resets } from './resets.mjs';
import { Time } from './time.mjs';
import { Uart } from './uart.mjs';
import { UsbController } from './usb_controller.mjs';
import { FLASH_CHIPS, W25q } from './w25q.mjs';
import { Watchdog } from './watchdog.mjs';

const LED_SAMPLES = 100, SMALL_PACKAGE = 1;

export class Chip {
    // `model` is that of rp2040.mjs or rp2350.mjs. The other parts are a Pico's by default.
    constructor(model, serialLine, { revision = 2, crystalMs = 6, wiring = WIRINGS.plain,
        flashChip = FLASH_CHIPS[model.flashChip], flashTiming } = {}) {
        Object.assign(this, { model, serialLine, revision, crystalMs, wiring, led: '', starts: 0 });
        this.afterReset = model.afterReset(revision);
        this.errata = model.errata(revision);
        this.time = new Time(model.megahertz);
        this.ram = new Uint8Array(model.ramSize);
        this.flash = new W25q(this.time, flashChip, flashTiming);
        this.usb = new UsbController(this);
        this.breakpoints = new Set();
        // What the tests can change: the volts on GP26 to GP28, and a block that never answers.
        this.world = { volts: [1.65, 1.65, 1.65], celsius: ROOM_CELSIUS, stuck: null };
    }

    restart(byWatchdog = false) {
        const registers = new Registers(), { model } = this;
        this.starts++;
        this.byWatchdog = byWatchdog;
        this.ram.fill(0xA5);
        this.flash.powerUp();
        this.resets = new Resets(registers, this);
        this.clocks = new Clocks(registers, this);
        this.watchdog = new Watchdog(registers, this, byWatchdog && this.watchdog);
        this.pins = new Pins(registers, this);
        this.adc = new Adc(registers, this);
        this.pwm = new Pwm(registers, this);
        this.xip = new model.Xip(registers, this);
        this.uart = new Uart(registers, this, this.serialLine);
        this.usb.restart(registers);
        this.bus = new Bus(registers, this);
        this.cpu = new model.Cpu(registers, this);
        registers.define(0x40000000, {
            id: { at: 0, value: this.revision << 28 | model.part },
            package: { at: 4, value: SMALL_PACKAGE },
        }, this.resets.guard('SYSINFO'));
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
        this.pwm.follow();
        try {
            this.watchdog.follow();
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
            if (!(event instanceof PowerCut || event instanceof WatchdogReset))
                throw event;
            this.restart(event instanceof WatchdogReset);
        }
        return false;
    }
}
