// A coarse bitmap of the canvas, for finding room.

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** In points. */
export const GRID_CELL = 3;

export class Grid {
  /** @param {{width: number, height: number}} canvas */
  constructor({ width, height }) {
    this.columns = Math.ceil(width / GRID_CELL);
    this.rows = Math.ceil(height / GRID_CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /**
   * Calls `visit` with the range of cells in each row of `box`.
   * @param {Box} box @param {(start: number, end: number) => void} visit
   */
  eachRow({ left, top, right, bottom }, visit) {
    const start = Math.max(Math.floor(left / GRID_CELL), 0);
    const end = Math.min(Math.ceil(right / GRID_CELL), this.columns);
    if (start >= end) return;
    const rows = Math.min(Math.ceil(bottom / GRID_CELL), this.rows);
    for (let row = Math.max(Math.floor(top / GRID_CELL), 0); row < rows; row++) {
      visit(row * this.columns + start, row * this.columns + end);
    }
  }

  /** @param {Box} box @param {number} value */
  fill(box, value) {
    this.eachRow(box, (start, end) => this.cells.fill(value, start, end));
  }

  /** @param {Box} box */
  total(box) {
    let total = 0;
    this.eachRow(box, (start, end) => {
      for (let cell = start; cell < end; cell++) total += this.cells[cell];
    });
    return total;
  }
}

/** @type {(x: number, y: number, halfWidth: number, halfHeight: number) => Box} */
export const boxAround = (x, y, halfWidth, halfHeight) => ({
  left: x - halfWidth,
  top: y - halfHeight,
  right: x + halfWidth,
  bottom: y + halfHeight,
});
