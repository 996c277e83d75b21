/** Choices that are the same for the same seed. */
export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    const more = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return ((more ^ (more >>> 14)) >>> 0) / 2 ** 32;
  };
  const pick = (...items) => items[Math.floor(next() * items.length)];
  return {
    pick,
    chance: (share) => next() < share,
    /** From `least` to `most` results of `make`. */
    some: (least, most, make) => Array.from({ length: least + Math.floor(next() * (most - least + 1)) }, make),
    /** Makes one choice for each `«a¦b»` in the text, the innermost first. */
    fill(template) {
      let text = template;
      while (text.includes('«')) text = text.replace(/«([^«»]*)»/g, (_, choices) => pick(...choices.split('¦')));
      return text;
    },
  };
}
