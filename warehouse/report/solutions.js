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

function drawLane(timeline, { name, colour, length, marks, waits, services, windows, end }, y) {
  const fill = ([from, to], fill) => add(timeline, "rect", { x: from, y, width: Math.max(to - from, 1), height: 44, fill });
  add(timeline, "text", { x: -16, y: y + 33, "text-anchor": "end", "font-size": 32 }, name);
  if (length) fill([0, length], colour);
  const stops = marks.map((x) => `M${x},${y}v44`).join("");
  add(timeline, "path", { d: stops, stroke: "white", "stroke-width": Math.min(3, 120 / (marks.length + 1)) });
  for (const span of waits) fill(span, "#e3e6ea");
  for (const span of services) fill(span, "#f0e442");
  windows.forEach(([opens, cx, closes], turn) => {
    const cy = y - 9 * (5 - (turn % 5));
    add(timeline, "path", { class: "window", d: `M${opens},${cy}H${closes}`, stroke: "#666", "stroke-width": 1.5 });
    add(timeline, "circle", { cx, cy, r: 4.5, fill: colour });
  });
  add(timeline, "text", { x: 1016, y: y + 33, "font-size": 32 }, end);
}

function drawTimeline(timeline, { lanes, ticks }) {
  const pitch = lanes.some((lane) => lane.windows.length) ? 112 : 64;
  const bottom = lanes.length * pitch + 10;
  timeline.setAttribute("viewBox", `-170 0 1400 ${bottom + 50}`);
  lanes.forEach((lane, place) => drawLane(timeline, lane, (place + 1) * pitch - 54));
  add(timeline, "path", { d: `M1000,0v${bottom}`, stroke: "black", "stroke-width": 2, "stroke-dasharray": "8 6" });
  add(timeline, "path", { d: `M0,${bottom}h1000` + ticks.map(([x]) => `M${x},${bottom}v10`).join(""), stroke: "black", "stroke-width": 2 });
  for (const [x, text] of ticks) add(timeline, "text", { x, y: bottom + 42, "text-anchor": "middle", "font-size": 28 }, text);
}

function showSolution() {
  const solution = solutions[element("instance").selectedIndex];
  const { lanes } = solution;

  element("caption").textContent = solution.caption;
  element("routes").textContent = [...solution.trucks, ...solution.drones]
    .map((nodes, place) => `${lanes[place].name}: ${nodes.map((node) => solution.ids[node]).join(", ") || "idle"}`)
    .join("\n");
  element("map").replaceChildren();
  element("timeline").replaceChildren();
  element("chart").hidden = !solution.points;
  if (solution.points) drawMap(element("map"), solution);
  drawTimeline(element("timeline"), solution);
  element("rules").hidden = !lanes.some((lane) => lane.waits.length + lane.services.length + lane.windows.length);
}

if (solutions.length) {
  element("instance").addEventListener("change", showSolution);
  showSolution();
}
