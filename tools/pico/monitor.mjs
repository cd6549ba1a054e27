// The tests' way in: a few of QEMU's QMP commands, and some of our own.
import { writeFileSync } from 'fs';
import { FLASH } from './image.mjs';

function commands(session) {
    const { chip, host } = session;
    const duringErase = (action) => new Promise((resolve) => {
        chip.flash.onErase = () => {
            chip.flash.onErase = () => {};
            resolve(action());
        };
    });
    return {
        'qmp_capabilities': () => {},
        'stop': () => session.pause(),
        'human-monitor-command': (given) =>
            session.attachDebugger(given['command-line'].replace('gdbserver ', '')),
        'memsave': ({ val, size, filename }) => writeFileSync(filename,
            val >= FLASH && val + size <= FLASH + chip.flash.cells.length
                ? chip.flash.cells.subarray(val - FLASH, val - FLASH + size)
                : Uint8Array.from({ length: size }, (_, i) => chip.bus.readUint8(val + i))),

        'query-chip': () => ({
            cpuHz: chip.clocks.sysHz(),
            usbHz: chip.clocks.usbHz(),
            baud: chip.uart.baud(),
            tickMs: chip.cpu.tickMilliseconds(),
            led: chip.led,
            starts: chip.starts,
            milliseconds: chip.time.microseconds / 1000,
            erases: chip.flash.erases,
            programs: chip.flash.programs,
            leakingPins: chip.pins.leaking(),
            flashReadMode: chip.xip.readMode,
            pins: chip.pins.states(),
            pinChanges: chip.pins.changes,
            runningSlices: chip.pwm.runningSlices(),
            adcIsOn: chip.adc.isOn,
            inBootsel: session.inBootsel,
            ...host.seen,
        }),
        'ground': ({ pins }) => { chip.pins.grounded = pins; },
        'set-world': (changes) => { Object.assign(chip.world, changes); },
        'run-waves': ({ milliseconds }) => chip.pwm.runAhead(milliseconds),
        'take-edges': () => ({ edges: chip.pwm.edges.splice(0) }),
        'power-cycle': () => session.powerUp(),
        // Cuts the power in the middle of that write or erase, counting from 1.
        'power-cut': ({ change }) => { chip.flash.changesUntilCut = change; },

        'usb-reset': () => host.schedule(host.reset()),
        'usb-await-erase': () => duringErase(() => ({ ...host.seen })),
        'usb-pipe': (pipe) => { host.pipe = pipe; },
        // With `erasing`, the request is made as the next erase begins.
        'usb-control': async ({ setup, data = '', packets = Infinity, erasing = false }) => {
            const request = () => host.schedule(
                host.control(Buffer.from(setup, 'hex'), Buffer.from(data, 'hex'), packets));
            const reply = await (erasing ? duringErase(request) : request());
            return { reply: reply && reply.toString('hex') };
        },
    };
}

export function serveMonitor(stream, session) {
    const known = commands(session);
    const answer = (reply) => stream.write(`${JSON.stringify(reply)}\n`);
    let unread = '';
    stream.on('data', (data) => {
        const lines = (unread + data).split('\n');
        unread = lines.pop();
        lines.forEach(async (line) => {
            try {
                const request = JSON.parse(line);
                answer({ return: await known[request.execute](request.arguments) || {} });
            } catch (error) {
                answer({ error: String(error) });
            }
        });
        session.wake();
    });
}
