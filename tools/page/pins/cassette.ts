// The board itself, which is a cassette: the display is its window, and the buttons are its reels.
import { DISPLAY_SIDE } from '../engine/core';
import type { PinsPicture } from '../engine/pinboard';
import { make, part, setText } from '../ui/dom';
import { drawButton, wireButton, type Press } from './buttons';
import { DARK, OWN_BUTTONS, type State } from './state';

/** As `image` takes it, unless it is text. */
function describeDisplay({ pixels, text }: PinsPicture, hasEnded: boolean): string {
    if (!pixels.some(Boolean))
        return 'The display is dark';
    const rows = pixels.join('').match(new RegExp(`.{${DISPLAY_SIDE}}`, 'g')) ?? [];
    return `The display ${hasEnded ? 'showed' : 'shows'} ${text ? `“${text}”` : rows.join(':')}`;
}

export class Cassette {
    private readonly title = part('cassette-title', 'span');
    private readonly display = part('display', 'div');
    private readonly pixels = DARK.pixels.map(() => make('i', {}));
    private readonly led = part('led', 'span');
    private readonly mute = part('mute', 'button');
    private readonly reels =
        new Map(OWN_BUTTONS.map((pin) => [pin, part(`reel-${pin}`, 'button')]));

    constructor(press: Press, toggleMute: () => void) {
        this.display.append(...this.pixels);
        this.reels.forEach((reel, pin) => wireButton(reel, pin, press));
        this.mute.onclick = toggleMute;
    }

    draw(state: State): void {
        const { picture } = state;
        const hasEnded = state.phase === 'over';
        setText(this.title, state.title);
        this.pixels.forEach((pixel, index) =>
            pixel.style.setProperty('--level', String(picture.pixels[index])));
        this.display.ariaLabel = describeDisplay(picture, hasEnded);
        this.led.classList.toggle('lit', picture.led);
        this.led.ariaLabel = `The LED ${hasEnded ? 'was' : 'is'} ${picture.led ? 'lit' : 'out'}`;
        this.reels.forEach((reel, pin) => drawButton(reel, pin, state));
        this.mute.ariaPressed = String(state.isMuted);
    }
}
