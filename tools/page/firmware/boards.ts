// How each board takes its firmware. The stores are where docs/store.md puts them.
export interface Board {
    name: string;
    title: string;
    format: 'uf2' | 'hex' | 'bin' | 'elf';
    /** The address of the image. */
    origin: number;
    store?: { address: number, bankSize: number };
    /** How to know it from a board that looks much the same. */
    howToTell?: string;
    /** FILE stands for the download's name. */
    steps: string[];
    /** What flashing does to stored programs, if the file brings none. */
    caution?: string;
}

const K = 1024;
const STM32_FLASH = 0x08000000;
const CONNECT = 'Press Connect on this page, or open the board’s serial port at 115200 baud.';
const ST_FLASH = 'Run st-flash --format ihex write FILE, from the stlink tools.';

const MICROBIT: Omit<Board, 'name' | 'title'> = {
    format: 'hex',
    origin: 0,
    howToTell: 'A v2 has notches in its gold edge, a gold logo, and a speaker in the middle of ' +
        'its back. A v1 has a straight edge and no speaker. Each needs its own file.',
    steps: [
        'Plug the micro:bit in. A drive named MICROBIT appears.',
        'Drop FILE on that drive, and wait until the yellow light stops flashing.',
        CONNECT,
    ],
    caution: 'Dropping any file on a micro:bit erases the programs stored on it.',
};

export const BOARDS: Board[] = [{
    name: 'pico',
    title: 'Raspberry Pi Pico',
    format: 'uf2',
    origin: 0x10000000,
    store: { address: 0x10100000, bankSize: 512 * K },
    steps: [
        'Check that it is an RP2040, and not a Pico 2. To hold programs it needs 2 MiB of flash, ' +
            'as the Pico has.',
        'Hold BOOTSEL while you plug it in. A drive named RPI-RP2 appears.',
        'Drop FILE on that drive. The drive goes away, and tapedeck starts.',
        CONNECT,
    ],
}, {
    ...MICROBIT,
    name: 'microbit-v2',
    title: 'micro:bit v2',
    store: { address: 0x40000, bankSize: 128 * K },
}, {
    ...MICROBIT,
    name: 'microbit',
    title: 'micro:bit v1',
    store: { address: 0x30000, bankSize: 32 * K },
}, {
    name: 'nucleo-f4',
    title: 'Nucleo F401RE, F411RE or F446RE',
    format: 'bin',
    origin: STM32_FLASH,
    store: { address: 0x08040000, bankSize: 128 * K },
    steps: [
        'Plug the Nucleo in. A drive with a name like NODE_F401RE appears.',
        'Drop FILE on that drive, and wait until the ST-LINK’s light stops flashing.',
        CONNECT,
    ],
    caution: 'Dropping any file on a Nucleo may erase the programs stored on it.',
}, {
    name: 'stm32vldiscovery',
    title: 'STM32VLDISCOVERY',
    format: 'hex',
    origin: STM32_FLASH,
    store: { address: 0x08010000, bankSize: 32 * K },
    steps: [
        'Plug the board in. Its drive takes no firmware, so its ST-LINK must write the file.',
        ST_FLASH,
        'Wire a 3.3 V serial adapter: its RX to PA9, TX to PA10, and ground.',
        CONNECT,
    ],
}, {
    name: 'netduinoplus2',
    title: 'Netduino Plus 2',
    format: 'hex',
    origin: STM32_FLASH,
    store: { address: 0x08080000, bankSize: 256 * K },
    steps: [
        'Put an ST-LINK on the debug header. The file replaces the Netduino’s boot loader.',
        ST_FLASH,
        'Wire a 3.3 V serial adapter: its RX to D3, TX to D2, and ground.',
        CONNECT,
    ],
}, {
    name: 'pc',
    title: 'A PC, or QEMU',
    format: 'elf',
    origin: 0,
    steps: [
        'Run qemu-system-i386 -kernel FILE, or give the file to GRUB’s multiboot command.',
        'A PC has no store. To bring programs, add -initrd one.3c,two.8 or GRUB’s module command.',
    ],
}];
