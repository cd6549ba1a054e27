// A host that holds the device to USB 2.0: addresses, toggles, packet sizes and time-outs. It
// makes the requests that the monitor asks for, and joins two bulk endpoints to a line.
import { performance } from 'perf_hooks';
import { hex, insist } from './events.mjs';
import { ACK, NAK, SILENCE, STALL } from './usb_controller.mjs';

export const IN = 0x80, PACKET = 64;
const RESET_FRAMES = 10, RECOVERY_FRAMES = 10, ADDRESS_FRAMES = 2, PATIENCE_FRAMES = 5000;
const READ_SIZE = 1024;
const CLEAR_HALT = 0x0102, SET_ADDRESS = 0x0500, SET_CONFIGURATION = 0x0900, SET_INTERFACE = 0x0B01;
const SET_LINE_STATE = 0x2221;

class Stalled {}

// Jobs are generators, which yield to wait for the next frame.
function* wait(frames) {
    for (let i = 0; i < frames; i++)
        yield;
}

export class UsbHost {
    constructor(device, line) {
        Object.assign(this, { device, line, jobs: [], pluggedIn: false, address: 0, pipe: null });
        this.attached = false;
        device.onDisconnect = () => this.detach();
        this.toggles = new Map();
        this.unfinishedRead = [];
        this.seen = { bytesRead: 0, emptyPackets: 0, refusedWrites: 0, stalls: 0 };
    }

    detach() {
        Object.assign(this, { attached: false, pipe: null });
    }

    // Resolves to what the job returns.
    schedule(job) {
        this.pluggedIn = true;
        return new Promise((resolve) => this.jobs.push({ job, resolve }));
    }

    frame() {
        if (!this.pluggedIn)
            return;
        insist(this.device.pulledUp || !this.attached, 'the USB device let go of its pull-up');
        this.device.beginFrame();
        if (this.jobs.length > 0) {
            const { done, value } = this.jobs[0].job.next();
            if (done)
                this.jobs.shift().resolve(value);
        }
    }

    slot() {
        if (this.pipe)
            this.movePipe();
    }

    checkToggle(endpoint, toggle) {
        const expected = this.toggles.get(endpoint) || 0;
        insist(toggle === expected, `endpoint ${hex(endpoint)} used DATA${toggle} out of turn`);
        this.toggles.set(endpoint, expected ^ 1);
    }

    transact(endpoint, transfer) {
        const answer = this.device.token(this.address, endpoint, (buffer, toggle) => {
            this.checkToggle(endpoint, toggle);
            return transfer(buffer);
        });
        insist(answer !== SILENCE, `endpoint ${hex(endpoint)} did not answer`);
        return answer;
    }

    read(endpoint, into, most) {
        return this.transact(endpoint, (buffer) => {
            insist(buffer.length <= Math.min(most, PACKET), `endpoint ${hex(endpoint)} babbled`);
            into.push(...buffer);
            return buffer.length;
        });
    }

    write(endpoint, bytes) {
        return this.transact(endpoint, (buffer) => {
            insist(bytes.length <= buffer.length, `endpoint ${hex(endpoint)} overflowed`);
            buffer.set(bytes);
            return bytes.length;
        });
    }

    // As on a real host, a read ends only with a short packet or a full buffer.
    movePipe() {
        const { pipe, line, seen, unfinishedRead } = this;
        if (line.input.length > 0) {
            const answer = this.write(pipe.out, line.input.subarray(0, PACKET));
            if (answer === ACK)
                line.take(PACKET);
            seen.refusedWrites += answer === NAK;
            seen.stalls += answer === STALL;
        }
        const before = unfinishedRead.length;
        const answer = pipe.reading ? this.read(pipe.in, unfinishedRead, PACKET) : NAK;
        const size = unfinishedRead.length - before;
        seen.stalls += answer === STALL;
        seen.bytesRead += size;
        if (size > 0 && seen.quietAfterOpeningMs === null)
            seen.quietAfterOpeningMs = performance.now() - this.openedAt;
        seen.emptyPackets += answer === ACK && size === 0;
        if (answer === ACK && (size < PACKET || unfinishedRead.length >= READ_SIZE))
            line.output.push(...unfinishedRead.splice(0));
    }

    * reset() {
        this.pipe = null;
        for (let frames = 0; !this.device.pulledUp; frames++) {
            insist(frames < PATIENCE_FRAMES, 'no USB device appeared');
            yield;
        }
        this.attached = true;
        this.device.setReset(true);
        yield* wait(RESET_FRAMES);
        this.device.setReset(false);
        this.address = 0;
        yield* wait(RECOVERY_FRAMES);
    }

    * persist(attempt) {
        for (let frames = 0; ; frames++) {
            yield;
            const answer = attempt();
            if (answer === STALL)
                throw new Stalled();
            if (answer === ACK)
                return;
            insist(frames < PATIENCE_FRAMES, 'a USB request timed out');
        }
    }

    * stages(setup, data, packets) {
        const length = setup.readUInt16LE(6), reply = [];
        if (setup[0] & IN && length > 0) {
            for (let count = 0; reply.length === count * PACKET && reply.length < length &&
                count < packets; count++)
                yield* this.persist(() => this.read(IN, reply, length - reply.length));
            yield* this.persist(() => this.write(0, []));
        } else {
            for (let at = 0; at < data.length; at += PACKET)
                yield* this.persist(() => this.write(0, data.subarray(at, at + PACKET)));
            yield* this.persist(() => this.read(IN, reply, 0));
        }
        return Buffer.from(reply);
    }

    // Returns the reply, or null for a stall. It stops reading after that many packets.
    * control(setup, data, packets) {
        const { pipe } = this, request = setup.readUInt16LE(0);
        const resetsToggles = [CLEAR_HALT, SET_CONFIGURATION, SET_INTERFACE].includes(request);
        insist(this.device.setup(this.address, setup) === ACK, 'the USB device ignored a SETUP');
        this.toggles.set(0, 1).set(IN, 1);
        if (resetsToggles)
            this.pipe = null;
        if (request === SET_LINE_STATE) {
            this.openedAt = performance.now();
            this.seen.quietAfterOpeningMs = null;
        }
        try {
            const reply = yield* this.stages(setup, data, packets);
            yield* this.follow(request, setup);
            return reply;
        } catch (event) {
            if (event instanceof Stalled)
                return null;
            throw event;
        } finally {
            if (resetsToggles)
                this.pipe = pipe;
        }
    }

    // Does the host's half of a request that was accepted. Interface 1 has the bulk endpoints.
    * follow(request, setup) {
        if (request === SET_ADDRESS) {
            this.address = setup[2];
            yield* wait(ADDRESS_FRAMES);
        } else if (request === CLEAR_HALT) {
            this.toggles.delete(setup[4]);
        } else if (request === SET_CONFIGURATION || request === SET_INTERFACE && setup[4] === 1) {
            this.toggles.clear();
        }
    }
}
