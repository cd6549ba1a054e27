// A Raspberry Pi Pico. It takes the arguments that the project gives to QEMU: see docs/pico.md.
const ADVICE = 'the emulator lacks the package rp2040js; `make run BOARD=pico` fetches it';

import('./session.mjs').then(({ start }) => start(process.argv.slice(2))).catch((error) => {
    console.error(`pico: error: ${error.code === 'ERR_MODULE_NOT_FOUND' ? ADVICE : error.message}`);
    process.exit(74);
});
