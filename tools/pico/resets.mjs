// The register that holds blocks in reset, and the one that says which have come out.
import { insist } from './events.mjs';
import { Delay } from './registers.mjs';

const BITS = [...Array(29).keys()];
const FLASH_PINS = ['IO_QSPI', 'PADS_QSPI'];

export class Resets {
    constructor(registers, chip) {
        this.chip = chip;
        this.blocks = chip.model.blocks;
        this.waits = new Map();
        registers.define(chip.model.bases.resets, {
            reset: { at: 0, value: 2 ** BITS.length - 1, write: (held) => this.hold(held) },
            done: {
                at: 8,
                read: () => [...this.waits].reduce((done, [bit, wait]) =>
                    this.canFinish(bit) && wait.poll() ? done | 1 << bit : done, 0),
            },
        });
    }

    canFinish(bit) {
        return bit !== this.blocks[this.chip.world.stuck] && this.hasClock(bit);
    }

    // An RP2350's ROM uses USB's RAM long before USB has a clock.
    hasClock(bit) {
        const { blocks, chip: { clocks, cpu } } = this;
        return cpu.inRom || (bit === blocks.UART0 ? clocks.periHz() > 0
            : bit === blocks.USB ? clocks.usbHz() > 0 : bit !== blocks.ADC || clocks.adcHz() > 0);
    }

    hold(held) {
        const { inRom } = this.chip.cpu;
        insist(inRom || !FLASH_PINS.some((name) => held >> this.blocks[name] & 1),
            'the flash\'s pins were reset');
        for (const bit of BITS) {
            if (held >> bit & 1)
                this.waits.delete(bit);
            else if (!this.waits.has(bit))
                this.waits.set(bit, new Delay(inRom)); // which may wait by counting cycles
        }
    }

    // Returns the check to make before each access to that block.
    guard(name) {
        const bit = this.blocks[name];
        return () => insist(this.waits.has(bit) && this.waits.get(bit).over,
            `${name} was used while in reset`);
    }
}
