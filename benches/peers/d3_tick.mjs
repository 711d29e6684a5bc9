// Prints d3-force's milliseconds per tick. Arguments: POINTS EDGES TICKS.
import { readFileSync } from "node:fs";
import { forceLink, forceManyBody, forceSimulation } from "d3-force";

const [pointsPath, edgesPath, ticks] = process.argv.slice(2);

function readRecords(path, firstField, secondField) {
  const lines = readFileSync(path, "utf8").split("\n").filter(Boolean);
  return lines.map((line) => {
    const [first, second] = line.split(" ");
    return { [firstField]: Number(first), [secondField]: Number(second) };
  });
}

const simulation = forceSimulation(readRecords(pointsPath, "x", "y")).stop();
simulation.force("springs", forceLink(readRecords(edgesPath, "source", "target")));
simulation.force("repulsion", forceManyBody().theta(1));
// The first tick warms the compiler.
simulation.tick();
const started = performance.now();
simulation.tick(Number(ticks));
console.log((performance.now() - started) / Number(ticks));
