const { colours, solutions } = JSON.parse(document.getElementById("data").textContent);
const DRONE_COLOUR = "#8a8a8a";
const element = (id) => document.getElementById(id);
const truckColour = (truck) => colours[truck % colours.length];

function add(parent, tag, attributes, text = "") {
  const child = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return parent.appendChild(child);
}

function drawMap(map, { points, trucks, drones, eligible, ids }) {
  const at = points.map(([x, y]) => [x, -y]);
  const size = Math.max(3, Math.min(9, 75 / Math.sqrt(at.length)));
  const mark = (node, tag, attributes) => add(add(map, tag, attributes), "title", {}, ids[node]);
  for (const node of drones.flat()) {
    add(map, "path", { d: `M${at[0]}L${at[node]}`, stroke: DRONE_COLOUR, "stroke-width": 1.5, "stroke-dasharray": "3 6" });
  }
  trucks.forEach((tour, truck) => {
    const stroke = truckColour(truck);
    const dashes = Math.floor(truck / colours.length) % 2 ? "14 7" : "none";
    const corners = [0, ...tour].map((node) => at[node]).join(" ");
    add(map, "polygon", { points: corners, fill: "none", stroke, "stroke-width": 3, "stroke-dasharray": dashes, "stroke-linejoin": "round" });
    for (const node of tour) {
      const [cx, cy] = at[node];
      mark(node, "circle", { cx, cy, r: size, stroke, "stroke-width": 2.5, fill: eligible[node] ? "white" : stroke });
    }
  });
  for (const node of drones.flat()) {
    mark(node, "path", { d: `M${at[node]}m0,${-1.3 * size}l${1.2 * size},${2.2 * size}h${-2.4 * size}z`, fill: "#555" });
  }
  mark(0, "rect", { x: at[0][0] - 14, y: at[0][1] - 14, width: 28, height: 28, stroke: "white", "stroke-width": 2 });
}

function drawTimeline(timeline, lanes) {
  timeline.setAttribute("viewBox", `-170 0 1400 ${lanes.length * 64}`);
  lanes.forEach(({ name, colour, marks, end }, lane) => {
    const y = lane * 64 + 10;
    add(timeline, "text", { x: -16, y: y + 33, "text-anchor": "end", "font-size": 32 }, name);
    add(timeline, "rect", { y, width: marks.at(-1) ?? 0, height: 44, fill: colour });
    const stops = marks.slice(0, -1).map((x) => `M${x},${y}v44`).join("");
    add(timeline, "path", { d: stops, stroke: "white", "stroke-width": Math.min(3, 120 / (marks.length || 1)) });
    add(timeline, "text", { x: 1016, y: y + 33, "font-size": 32 }, end);
  });
  add(timeline, "path", { d: `M1000,0v${lanes.length * 64}`, stroke: "black", "stroke-width": 2, "stroke-dasharray": "8 6" });
}

function showSolution() {
  const solution = solutions[element("instance").selectedIndex];
  const lanes = [
    ...solution.trucks.map((nodes, truck) => ({ name: `truck ${truck + 1}`, colour: truckColour(truck), nodes })),
    ...solution.drones.map((nodes, drone) => ({ name: `drone ${drone + 1}`, colour: DRONE_COLOUR, nodes })),
  ].map((lane, place) => ({ ...lane, marks: solution.marks[place], end: solution.ends[place] }));

  element("caption").textContent = solution.caption;
  element("routes").textContent = lanes
    .map(({ name, nodes }) => `${name}: ${nodes.map((node) => solution.ids[node]).join(", ") || "idle"}`)
    .join("\n");
  element("map").replaceChildren();
  element("timeline").replaceChildren();
  element("chart").hidden = !solution.points;
  if (solution.points) drawMap(element("map"), solution);
  drawTimeline(element("timeline"), lanes);
}

if (solutions.length) {
  element("instance").addEventListener("change", showSolution);
  showSolution();
}
