// The packets of usbredir, by which QEMU's usb-redir device reaches a USB device elsewhere.
export const HELLO = 0, CONNECT = 1, DISCONNECT = 2, RESET = 3, INTERFACES = 4, ENDPOINTS = 5,
    SET_CONFIGURATION = 6, GET_CONFIGURATION = 7, CONFIGURATION = 8, SET_ALTERNATE = 9,
    GET_ALTERNATE = 10, ALTERNATE = 11, START_POLLING = 15, STOP_POLLING = 16, POLLING = 17,
    CANCEL = 21, CONTROL = 100, BULK = 101;
export const OK = 0, CANCELLED = 1, STALLED = 4;

// What QEMU's xHCI asks for: the device's version, packet sizes, 64-bit ids and 32-bit lengths.
const CAPABILITIES = 0b1110010;
// A hello has a 32-bit id, since it is what agrees on longer ones.
const HELLO_HEADER = 12, HEADER = 16;
const FULL_SPEED = 1, INTERFACE_DESCRIPTOR = 4, ENDPOINT_DESCRIPTOR = 5;
const TABLE_ROWS = 32, NO_ENDPOINT = 255;

export class Redirection {
    constructor(line) {
        Object.assign(this, { line, unread: Buffer.alloc(0), greeted: false });
    }

    send(type, id, ...parts) {
        const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
        const header = Buffer.alloc(type === HELLO ? HELLO_HEADER : HEADER);
        header.writeUInt32LE(type);
        header.writeUInt32LE(body.length, 4);
        if (type !== HELLO)
            header.writeBigUInt64LE(BigInt(id), 8);
        this.line.output.push(...header, ...body);
    }

    // Gives the packets that have come whole, and answers the hello itself.
    * receive() {
        this.unread = Buffer.concat([this.unread, this.line.take(this.line.input.length)]);
        for (;;) {
            const { unread } = this, start = this.greeted ? HEADER : HELLO_HEADER;
            if (unread.length < start || unread.length < start + unread.readUInt32LE(4))
                return;
            const body = unread.subarray(start, start + unread.readUInt32LE(4));
            this.unread = unread.subarray(start + body.length);
            if (this.greeted)
                yield { type: unread.readUInt32LE(0), id: unread.readBigUInt64LE(8), body };
            else
                this.send(HELLO, 0, Buffer.alloc(64), [CAPABILITIES, 0, 0, 0]);
            this.greeted = true;
        }
    }

    // Takes the two descriptors. QEMU wants their contents as tables, with a column for each field.
    connect(device, configuration) {
        const interfaces = Buffer.alloc(4 + 4 * TABLE_ROWS);
        const endpoints = Buffer.alloc(5 * TABLE_ROWS).fill(NO_ENDPOINT, 0, TABLE_ROWS);
        endpoints[0] = endpoints[TABLE_ROWS / 2] = 0;
        const fill = (table, row, values) =>
            values.forEach((value, column) => { table[column * TABLE_ROWS + row] = value; });

        let owner = 0;
        for (let rest = configuration; rest.length > 0; rest = rest.subarray(rest[0])) {
            if (rest[1] === INTERFACE_DESCRIPTOR) {
                owner = rest[2];
                fill(interfaces.subarray(4), interfaces[0]++, [owner, ...rest.subarray(5, 8)]);
            } else if (rest[1] === ENDPOINT_DESCRIPTOR) {
                const [, , address, attributes, packetSize, , interval] = rest;
                const row = address >> 3 & 16 | address & 15;
                fill(endpoints, row, [attributes & 3, interval, owner]);
                endpoints.writeUInt16LE(packetSize, 3 * TABLE_ROWS + 2 * row);
            }
        }
        this.send(INTERFACES, 0, interfaces);
        this.send(ENDPOINTS, 0, endpoints);
        this.send(CONNECT, 0, [FULL_SPEED], device.subarray(4, 7), device.subarray(8, 14));
    }

    // Answers a CONTROL or BULK packet, of whose data that much was moved.
    finish({ type, id, body }, status, moved) {
        const header = Buffer.from(body.subarray(0, 10));
        header[type === CONTROL ? 3 : 1] = status;
        header.writeUInt16LE(moved.length, type === CONTROL ? 8 : 2);
        this.send(type, id, header, body[0] & 0x80 ? moved : []);
    }
}
