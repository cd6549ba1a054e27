// The Pico's emulator, with -usb leading to QEMU's usb-redir. It runs from build/linux.
import { parseOptions } from '../pico/emulator/options.mjs';
import { Session } from '../pico/emulator/session.mjs';
import { LinuxHost } from './linux_host.mjs';

class LinuxSession extends Session {
    // The boot ROM's drive is not modelled, so the board is just away until its power is cycled.
    enterBootsel() {
        this.inBootsel = true;
        this.host.detach();
    }
}

const options = parseOptions(process.argv.slice(2));
new LinuxSession(options, LinuxHost).start(options);
