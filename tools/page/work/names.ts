// Keeps files that have the same name apart.

function split(name: string): [stem: string, extension: string] {
    const dot = name.lastIndexOf('.');
    return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

function numbered(name: string, number: number): string {
    const [stem, extension] = split(name);
    return `${stem}-${number}${extension}`;
}

/** The name itself if it is free, or else such as greet-2.3c. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
    let candidate = name;
    for (let number = 2; isTaken(candidate); number++)
        candidate = numbered(name, number);
    return candidate;
}

/** Whether freeName could have given it for that name. */
export function mayStandFor(given: string, name: string): boolean {
    return given === name || given === numbered(name, Number(/\d+$/.exec(split(given)[0])));
}
