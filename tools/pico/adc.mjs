// The package's ADC, and what it measures: three pins, each kind of board's GP29, and the heat.
import { RPADC } from './node_modules/rp2350js/dist/esm/peripherals/adc.js';
import { insist } from './events.mjs';
import { HOST } from './rom_devices.mjs';

const FIRST_PIN = 26, SUPPLY_CHANNEL = 3, THERMOMETER_CHANNEL = 4;
const FULL_SCALE = 3.3, STEPS = 4096, PULL_OHMS = 32e3, SOURCE_OHMS = 10e3;

export const ROOM_CELSIUS = 21;

// As a voltage behind a resistance. A Pico shows a third of its supply, which is here its lowest.
// An open pin reads anything, and here what a W does.
export const WIRINGS = {
    plain: { volts: 1.8 / 3, ohms: 67e3 },
    w: { volts: 0.02, ohms: 10e3, hasRadio: true },
    open: { volts: 0.02, ohms: 1e9 },
};

export class Adc {
    constructor(registers, chip) {
        const adc = new RPADC(HOST, 'ADC');
        Object.assign(this, { chip, adc });
        adc.onADCRead = (channel) => {
            if (chip.world.stuck !== 'ADC')
                adc.completeADCRead(this.convert(channel), false);
        };
        registers.define(chip.model.bases.adc, {
            control: {
                at: 0,
                read: () => adc.readUint32(0),
                write: (value) => adc.writeUint32(0, value),
            },
            result: { at: 4, read: () => adc.readUint32(4) },
        }, chip.resets.guard('ADC'));
    }

    get isOn() {
        return Boolean(this.adc.enabled || this.adc.temperatueEnable);
    }

    convert(channel) {
        const { clocks } = this.chip;
        insist(clocks.adcHz() === 48e6, `the ADC is clocked at ${clocks.adcHz()} Hz`);
        insist(channel <= THERMOMETER_CHANNEL, `the ADC has no channel ${channel}`);
        const volts = channel === THERMOMETER_CHANNEL ? this.sensorVolts() : this.pinVolts(channel);
        return Math.min(Math.round(STEPS * volts / FULL_SCALE), STEPS - 1);
    }

    sensorVolts() {
        insist(this.adc.temperatueEnable, 'the thermometer was read while it was off');
        return 0.706 - (this.chip.world.celsius - 27) * 0.001721;
    }

    pinVolts(channel) {
        const { pins, wiring, world } = this.chip, pin = FIRST_PIN + channel;
        const { volts, ohms } = channel === SUPPLY_CHANNEL ? wiring
            : { volts: world.volts[channel], ohms: SOURCE_OHMS };
        insist('^v-'.includes(pins.state(pin)), `GP${pin} was measured while it was driven`);
        const pulledTo = { '^': FULL_SCALE, 'v': 0 }[pins.state(pin)];
        return pulledTo === undefined ? volts
            : (volts * PULL_OHMS + pulledTo * ohms) / (ohms + PULL_OHMS);
    }
}
