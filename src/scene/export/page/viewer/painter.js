// Everything that lives in the WebGL context. After a lost context, a new painter is made.

/** @import { Data } from "./data.js" */
/** @import { Shader } from "./shaders.js" */
import { channels } from "./data.js";
import { MAX_QUADS, Quads, VERTEX_WORDS } from "./quads.js";
import { VERTEX_SHADER, fragmentShaders } from "./shaders.js";

/** @typedef {"edges" | "picture" | "canvas"} Target */

export class Painter {
  quads = new Quads();
  background = 0;
  /** @type {Map<Shader, WebGLProgram>} */
  programs = new Map();
  /** @type {Map<Target, {texture: WebGLTexture, framebuffer: WebGLFramebuffer}>} */
  layers = new Map();
  /** @type {WebGLSync | null} */
  fence = null;
  size = [0, 0];

  /** @param {WebGL2RenderingContext} gl @param {Data} data */
  constructor(gl, data) {
    this.gl = gl;
    this.sources = fragmentShaders(data);
    // Eight bits would do for sparse edges only, so they are the last resort.
    const hasFloats =
      gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float");
    this.edgeFormat = hasFloats ? gl.RGBA16F : gl.RGBA8;
    /** @type {number} */
    this.maxSide = gl.getParameter(gl.MAX_TEXTURE_SIZE);

    const corners = [0, 1, 2, 2, 1, 3];
    const indices = new Uint16Array(6 * MAX_QUADS).map(
      (_, at) => 4 * Math.floor(at / 6) + corners[at % 6],
    );
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 4 * VERTEX_WORDS, 0);
    gl.vertexAttribPointer(1, 4, gl.FLOAT, false, 4 * VERTEX_WORDS, 8);
    gl.vertexAttribPointer(2, 4, gl.UNSIGNED_BYTE, true, 4 * VERTEX_WORDS, 24);
    for (const location of [0, 1, 2]) gl.enableVertexAttribArray(location);
  }

  /**
   * Starts a picture, with no edges yet.
   * @param {number} width @param {number} height @param {number} background
   */
  begin(width, height, background) {
    const { gl } = this;
    this.background = background;
    if (width !== this.size[0] || height !== this.size[1]) {
      this.size = [width, height];
      this.makeLayer("edges", this.edgeFormat);
      this.makeLayer("picture", gl.RGBA8);
      gl.viewport(0, 0, width, height);
    }
    this.bind("edges");
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  /**
   * Draws the quads that were added, and forgets them.
   * @param {Shader} shader @param {Target} target @param {Target} [source]
   */
  draw(shader, target, source) {
    const { gl, quads } = this;
    if (!quads.length) return;
    const program = this.programs.get(shader) ?? this.link(shader);
    this.bind(target);
    gl.useProgram(program);
    gl.uniform2fv(gl.getUniformLocation(program, "canvasSize"), this.size);
    const background = channels(this.background).map((channel) => channel / 255);
    gl.uniform3fv(gl.getUniformLocation(program, "background"), background);
    gl.bindTexture(gl.TEXTURE_2D, (source && this.layers.get(source)?.texture) ?? null);
    if (source) gl.disable(gl.BLEND);
    else gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, target === "edges" ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA);
    gl.bufferData(gl.ARRAY_BUFFER, quads.words.subarray(0, quads.length), gl.STREAM_DRAW);
    gl.drawElements(gl.TRIANGLES, (1.5 * quads.length) / VERTEX_WORDS, gl.UNSIGNED_SHORT, 0);
    quads.length = 0;
  }

  /** Replaces the picture with the summed edges over the background. */
  compose() {
    this.quads.addSquare(0, 0, Math.max(...this.size), 0, 1, 0);
    this.draw("compose", "picture", "edges");
  }

  /** Copies the picture to the canvas. @param {number} strength */
  present(strength) {
    const { canvas } = this.gl;
    // Resizing clears the canvas, so it waits until there is something to show.
    if (canvas.width !== this.size[0]) canvas.width = this.size[0];
    if (canvas.height !== this.size[1]) canvas.height = this.size[1];
    this.quads.addSquare(0, 0, Math.max(...this.size), 0, strength, 0);
    this.draw("copy", "canvas", "picture");
  }

  submit() {
    this.fence = this.gl.fenceSync(this.gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.gl.flush();
  }

  /** Whether the GPU is still working on what was submitted. */
  isBusy() {
    const { gl, fence } = this;
    if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return true;
    if (fence) gl.deleteSync(fence);
    this.fence = null;
    return false;
  }

  /** @param {Target} target */
  bind(target) {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, this.layers.get(target)?.framebuffer ?? null);
  }

  /** @param {Target} target @param {number} format */
  makeLayer(target, format) {
    const { gl } = this;
    gl.deleteTexture(this.layers.get(target)?.texture ?? null);
    const texture = gl.createTexture();
    const framebuffer = this.layers.get(target)?.framebuffer ?? gl.createFramebuffer();
    this.layers.set(target, { texture, framebuffer });
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, this.size[0], this.size[1]);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    this.bind(target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  }

  /** @param {Shader} name */
  link(name) {
    const { gl } = this;
    const program = gl.createProgram();
    for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
      const shader = gl.createShader(type);
      // Only a lost context gives none, and that ignores all further calls.
      if (!shader) return program;
      gl.shaderSource(shader, type === gl.VERTEX_SHADER ? VERTEX_SHADER : this.sources[name]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    this.programs.set(name, program);
    return program;
  }
}
