const MAX_FRAMES = 500;
const $ = (selector) => document.querySelector(selector);
const api = await (await fetch("asyncapi.json")).json();
const resolve = (schema) => schema.$ref?.split("/").slice(1).reduce((node, key) => node[key], api) ?? schema;
const channel = () => api.channels[$("#service").value];
let socket;
let calls = 0;

function example(reference, depth = 0) {
  const schema = resolve(reference.anyOf?.find((option) => option.type !== "null") ?? reference);
  const type = [schema.type].flat()[0];
  if (type === "object" && depth < 3) {
    return Object.fromEntries(Object.entries(schema.properties ?? {}).map(([name, field]) => [name, example(field, depth + 1)]));
  }
  return schema.enum?.[0] ?? { string: "", integer: 0, number: 0, boolean: false, array: [] }[type] ?? null;
}

function frame(event, data) {
  const id = `c${++calls}`;
  switch (channel()["x-ws-format"]) {
    case "pcp":
      return `pcp-action:${event}\npcp-body-type:text\n${Object.entries(data ?? {}).map(([name, value]) => `${name}:${value}\n`).join("")}\n`;
    case "cloudevent":
      return JSON.stringify({ specversion: "1.0", type: event, source: "console", id, wsid: id, data });
    case "ws-kit":
      return JSON.stringify({ type: event, meta: { correlationId: id }, payload: data });
    default:
      return JSON.stringify({ event, id, data });
  }
}

function list() {
  socket?.close(1000);
  $("#outgoing").replaceChildren();
  $("#incoming").replaceChildren();
  const context = { type: "wsContext", direction: "outgoing", schema: { type: "object", properties: { context: { type: "string" } } } };
  for (const { type, direction, schema } of [...channel()["x-ws-messages"], context]) {
    const button = Object.assign(document.createElement("button"), { textContent: type });
    button.onclick = () => {
      $("#schema").textContent = JSON.stringify(resolve(schema), null, 2);
      if (direction === "outgoing") {
        $("#frame").value = frame(type, example(schema));
      }
    };
    $(`#${direction}`).appendChild(document.createElement("li")).append(button);
  }
}

function log(text) {
  $("#frames").prepend(Object.assign(document.createElement("li"), { textContent: text }));
  $("#frames").children[MAX_FRAMES]?.remove();
}

function show(status) {
  $("#status").textContent = status;
  $("#send").disabled = status !== "open";
  $("#connect").textContent = socket ? "Disconnect" : "Connect";
}

function connect() {
  const url = new URL(api.servers.default.pathname + channel().address, location);
  url.search = $("#query").value;
  socket = new WebSocket(url, $("#token").value ? [`bearer.${$("#token").value}`] : []);
  socket.onopen = () => show("open");
  socket.onmessage = ({ data }) => log(`← ${data.size === undefined ? data : `${data.size} bytes`}`);
  socket.onclose = ({ code, reason }) => {
    socket = undefined;
    show(`closed ${code} ${reason}`);
  };
  show("connecting");
}

$("#connect").onclick = () => (socket ? socket.close(1000) : connect());
$("#service").onchange = list;
$("form").onsubmit = (event) => {
  event.preventDefault();
  socket.send($("#frame").value);
  log(`→ ${$("#frame").value}`);
};
$("#service").append(...Object.entries(api.channels).map(([key, { address }]) => new Option(address, key)));
if (channel()) {
  list();
} else {
  $("#connect").disabled = true;
  $("#status").textContent = "There is no service that you may use";
}
