import { Connection } from "./connection.js";

const $ = (selector) => document.querySelector(selector);
const connection = new Connection("ws/todo");
const items = new Map();

function call(operation, data) {
  $("#problem").textContent = "";
  return connection.call(`Todo:${operation}`, data).catch((error) => void ($("#problem").textContent = error.message));
}

function show({ id, title, done }) {
  if (!items.has(id)) {
    const item = $("#todo").content.firstElementChild.cloneNode(true);
    item.querySelector("input").onchange = () => call("toggle", { id });
    item.querySelector("button").onclick = () => call("delete", { id });
    items.set(id, item);
    $("#todos").append(item);
  }
  items.get(id).querySelector("span").textContent = title;
  items.get(id).querySelector("input").checked = done;
}

function remove({ id }) {
  items.get(id)?.remove();
  items.delete(id);
}

connection.on("Todo:created", show);
connection.on("Todo:updated", show);
connection.on("Todo:deleted", remove);
connection.on("close", () => ($("#status").textContent = $("#status").className = "reconnecting"));

// Changes may have been missed while the connection was down, so each new one reads the list again.
connection.on("open", async () => {
  [...items.keys()].forEach((id) => remove({ id }));
  for (let skip = 0, page; (page = await call("list", { $skip: skip }))?.length; skip += page.length) {
    page.forEach(show);
  }
  $("#status").textContent = $("#status").className = "online";
});

$("#compose").onsubmit = async (event) => {
  event.preventDefault();
  if (await call("create", { title: event.target.elements.todo.value })) {
    event.target.reset();
  }
};
