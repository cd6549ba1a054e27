// The command line: QEMU's arguments as the project uses them, and some of our own.
import { FLASH_CHIPS, FLASH_TIMINGS } from './w25q.mjs';

const FLAGS = ['-nodefaults', '-S'];
const VALUED = ['-display', '-kernel', '-flash', '-revision', '-crystal', '-serial', '-usb', '-mon',
    '-gdb'];
const CHOICES = new Map([['-flash-chip', FLASH_CHIPS], ['-timing', FLASH_TIMINGS]]);

function choose(name, word) {
    const choices = CHOICES.get(name);
    if (!Object.keys(choices).includes(word))
        throw new Error(`${name} takes one of: ${Object.keys(choices).join(' ')}`);
    return choices[word];
}

export function parseOptions(words) {
    const options = { devices: new Map() };
    while (words.length > 0) {
        const name = words.shift();
        if (name === '-chardev') {
            const device = /id=(\w+),fd=(\d+)/.exec(words.shift());
            if (!device)
                throw new Error('-chardev takes KIND,id=NAME,fd=NUMBER');
            options.devices.set(device[1], Number(device[2]));
        } else if (CHOICES.has(name)) {
            options[name.slice(1)] = choose(name, words.shift());
        } else if (FLAGS.includes(name) || VALUED.includes(name)) {
            options[name.slice(1)] = FLAGS.includes(name) || words.shift();
        } else {
            throw new Error(`unknown option '${name}'`);
        }
    }
    return options;
}
