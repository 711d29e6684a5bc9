// The GLSL counterparts of the fragment shaders in `draw_graph.wgsl` and `draw_compose.wgsl`.
// Lengths are in pixels, and colours are gamma-encoded and premultiplied.

/** @import { Data } from "./data.js" */

export const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec2 corner;
layout(location = 1) in vec4 cornerShape;
layout(location = 2) in vec4 cornerColour;
uniform vec2 canvasSize;
out vec4 shape;
out vec4 colour;
void main() {
  shape = cornerShape;
  colour = cornerColour;
  gl_Position = vec4((2.0 * corner / canvasSize - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}`;

/** @typedef {keyof ReturnType<typeof fragmentShaders>} Shader */

/** @param {Data} data */
export function fragmentShaders({ constants, hasEdgeColours }) {
  /** @param {string} body */
  const shader = (body) => `#version 300 es
precision highp float;
in vec4 shape;
in vec4 colour;
uniform vec3 background;
uniform highp sampler2D layer;
out vec4 result;
float saturate(float value) { return clamp(value, 0.0, 1.0); }
void main() {
  vec2 place = shape.xy;
  float size = shape.z;
  float strength = shape.w;
  ${body}
}`;
  const densest = `float(${constants.densestOpacity})`;
  const edgeOpacity = hasEdgeColours
    ? "1.0 - exp(-density * (1.0 + 2.0 * density))"
    : `${densest} * density / (${densest} + density)`;
  return {
    band: shader("result = vec4(colour.rgb, 1.0) * strength * saturate(size - abs(place.y));"),
    arrowhead: shader(`
      float inside = min(float(${constants.arrowheadSpread}) * place.x - abs(place.y), size - place.x);
      result = vec4(colour.rgb, 1.0) * strength * saturate(inside + 0.5);`),
    // Here strength is half the line's width.
    loop: shader(`
      float inside = strength - abs(length(place) - size);
      result = vec4(colour.rgb, 1.0) * colour.a * saturate(inside + 0.5);`),
    disc: shader(`
      float inside = size - length(place);
      float rim = saturate(1.6 - inside) * saturate(0.3 * size - 0.6);
      vec3 faded = mix(background, colour.rgb, strength * (1.0 - 0.6 * rim));
      result = vec4(faded, 1.0) * colour.a * saturate(inside + 0.5);`),
    // Turns the summed intensity of the edges into an opacity.
    compose: shader(`
      vec4 edges = texelFetch(layer, ivec2(gl_FragCoord.xy), 0);
      float density = edges.a + float(${constants.loneEdgeBoost}) * sqrt(edges.a);
      result = vec4(mix(background, edges.rgb / max(edges.a, 1e-6), ${edgeOpacity}), 1.0);`),
    copy: shader(`
      vec3 picture = texelFetch(layer, ivec2(gl_FragCoord.xy), 0).rgb;
      result = vec4(mix(background, picture, strength), 1.0);`),
  };
}
