// The emulator's host, with Linux deciding every request. It still gives the address itself, which
// QEMU does not pass on, and holds the device to the same rules.
import { ACK, STALL } from '../pico/emulator/usb_controller.mjs';
import { IN, PACKET, UsbHost } from '../pico/emulator/usb_host.mjs';
import * as redir from './redirection.mjs';

const ADDRESS = 7, DEBOUNCE_FRAMES = 100;

export class LinuxHost extends UsbHost {
    constructor(device, line) {
        super(device, line);
        this.qemu = new redir.Redirection(line);
        this.pluggedIn = true;
        this.announced = false;
        this.transfers = new Map(); // a queue for each bulk endpoint
    }

    detach() {
        if (this.announced)
            this.qemu.send(redir.DISCONNECT, 0);
        super.detach();
        Object.assign(this, { announced: false, jobs: [], transfers: new Map() });
    }

    frame() {
        for (const packet of this.qemu.receive()) {
            if (this.announced)
                this.accept(packet);
        }
        if (this.qemu.greeted && !this.announced && this.jobs.length === 0)
            this.schedule(this.announce());
        super.frame();
    }

    slot() {
        for (const [endpoint, queue] of this.transfers) {
            if (queue.length > 0 && this.movePacket(endpoint, queue[0]))
                queue.shift();
        }
    }

    * request(type, code, value, index, length = 0, data = Buffer.alloc(0)) {
        const setup = [type, code, value, value >> 8, index, index >> 8, length, length >> 8];
        return yield* this.control(Buffer.from(setup), data, Infinity);
    }

    * resetAndAddress() {
        yield* this.reset();
        yield* this.request(0, 5, ADDRESS, 0);
    }

    * announce() {
        for (let frames = 0; frames < DEBOUNCE_FRAMES; frames++)
            yield;
        yield* this.resetAndAddress();
        this.qemu.connect(yield* this.request(IN, 6, 0x100, 0, 18),
            yield* this.request(IN, 6, 0x200, 0, 255));
        this.announced = true;
    }

    accept(packet) {
        const { type, id, body } = packet;
        if (type === redir.RESET) {
            this.schedule(this.resetAndAddress());
        } else if (type === redir.START_POLLING || type === redir.STOP_POLLING) {
            this.qemu.send(redir.POLLING, id, [redir.OK, body[0]]); // the firmware never notifies
        } else if (type === redir.CANCEL) {
            this.cancel(id);
        } else if (type === redir.BULK) {
            const length = body.readUInt16LE(2) | body.readUInt16LE(8) << 16;
            const queue = this.transfers.get(body[0]) || [];
            this.transfers.set(body[0], [...queue, { packet, length, moved: [] }]);
        } else {
            this.schedule(this.serve(packet));
        }
    }

    // A control request runs to its end, and QEMU ignores the answer.
    cancel(id) {
        for (const queue of this.transfers.values()) {
            const at = queue.findIndex(({ packet }) => packet.id === id);
            if (at >= 0)
                this.qemu.finish(queue.splice(at, 1)[0].packet, redir.CANCELLED, []);
        }
    }

    * serve(packet) {
        const { type, id, body } = packet;
        const statusOf = (reply) => reply ? redir.OK : redir.STALLED;
        if (type === redir.CONTROL) {
            const [value, index, length] = [4, 6, 8].map((at) => body.readUInt16LE(at));
            const data = body.subarray(10);
            const reply = yield* this.request(body[2], body[1], value, index, length, data);
            this.qemu.finish(packet, statusOf(reply), body[0] & IN ? reply || [] : data);
        } else if (type === redir.SET_CONFIGURATION) {
            const reply = yield* this.request(0, 9, body[0], 0);
            this.qemu.send(redir.CONFIGURATION, id, [statusOf(reply), body[0]]);
        } else if (type === redir.GET_CONFIGURATION) {
            const reply = yield* this.request(IN, 8, 0, 0, 1);
            this.qemu.send(redir.CONFIGURATION, id, [statusOf(reply)], reply || [0]);
        } else if (type === redir.SET_ALTERNATE) {
            const reply = yield* this.request(1, 11, body[1], body[0]);
            this.qemu.send(redir.ALTERNATE, id, [statusOf(reply), body[0], body[1]]);
        } else if (type === redir.GET_ALTERNATE) {
            const reply = yield* this.request(IN | 1, 10, 0, body[0], 1);
            this.qemu.send(redir.ALTERNATE, id, [statusOf(reply), body[0]], reply || [0]);
        }
    }

    // Returns true if that ends the transfer.
    movePacket(endpoint, { packet, length, moved }) {
        const before = moved.length;
        const outgoing = packet.body.subarray(10 + before, 10 + before + PACKET);
        const answer = endpoint & IN ? this.read(endpoint, moved, length - before)
            : this.write(endpoint, outgoing);
        if (answer === ACK)
            moved.push(...outgoing);
        const ended = answer === STALL ||
            answer === ACK && (moved.length - before < PACKET || moved.length === length);
        if (ended)
            this.qemu.finish(packet, answer === STALL ? redir.STALLED : redir.OK, moved);
        return ended;
    }
}
