// Bytes to and from a descriptor, with back-pressure both ways. Without one, output is dropped.
export class Line {
    constructor(stream, wake) {
        this.stream = stream;
        this.input = Buffer.alloc(0);
        this.output = [];
        this.congested = false;
        if (!stream)
            return;
        stream.on('data', (data) => {
            this.input = Buffer.concat([this.input, data]);
            stream.pause();
            wake();
        });
        stream.on('drain', () => {
            this.congested = false;
            wake();
        });
    }

    take(count) {
        const taken = this.input.subarray(0, count);
        this.input = this.input.subarray(count);
        if (this.stream && this.input.length === 0)
            this.stream.resume();
        return taken;
    }

    flush() {
        if (this.stream && this.output.length > 0)
            this.congested = !this.stream.write(Buffer.from(this.output));
        this.output = [];
    }
}
