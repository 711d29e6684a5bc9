// A batch of quads. Each has its own four vertices, since software renderers are slow at instancing.

/** A position, the place within the shape, the shape's size and strength, and a colour. */
export const VERTEX_WORDS = 7;
/** Indices have 16 bits, and the highest restarts a primitive. */
export const MAX_QUADS = 16383;

export class Quads {
  floats = new Float32Array(MAX_QUADS * 4 * VERTEX_WORDS);
  words = new Uint32Array(this.floats.buffer);
  /** How many words are filled. */
  length = 0;

  /**
   * Adds two corners, `reach` to either side of a point on a shape's axis. Two calls make a quad.
   * @param {number} x @param {number} y
   * @param {number} sideX The unit vector to the side. @param {number} sideY
   * @param {number} along The point's place on the axis.
   * @param {number} reach @param {number} size @param {number} strength @param {number} colour
   */
  addEnd(x, y, sideX, sideY, along, reach, size, strength, colour) {
    const { floats, words } = this;
    for (let sign = -1; sign <= 1; sign += 2) {
      const at = this.length;
      floats[at] = x + sign * reach * sideX;
      floats[at + 1] = y + sign * reach * sideY;
      floats[at + 2] = along;
      floats[at + 3] = sign * reach;
      floats[at + 4] = size;
      floats[at + 5] = strength;
      words[at + 6] = colour;
      this.length += VERTEX_WORDS;
    }
  }

  /**
   * @param {number} x @param {number} y @param {number} reach Half the side.
   * @param {number} size @param {number} strength @param {number} colour
   */
  addSquare(x, y, reach, size, strength, colour) {
    this.addEnd(x - reach, y, 0, 1, -reach, reach, size, strength, colour);
    this.addEnd(x + reach, y, 0, 1, reach, reach, size, strength, colour);
  }
}
