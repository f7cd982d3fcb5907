import { Connection } from "./connection.js";

const KEPT_MESSAGES = 500;
const $ = (selector) => document.querySelector(selector);

const { account, colleagues, csrf } = await (await fetch("api/me")).json();
const transport = sessionStorage.getItem("transport") ?? "plain";
const rooms = new Set();
const contexts = () => [...rooms].flatMap((name) => [name, `who:${name}`]);
const connection = new Connection("ws/chat", transport, contexts);

const conversations = new Map();
let current;

/** Returns the conversation with a title, which gets a button in the sidebar when it is new. */
function conversation(title, section, send) {
  if (!conversations.has(title)) {
    const button = Object.assign(document.createElement("button"), { textContent: title });
    const created = { title, button, send, messages: [] };
    button.onclick = () => show(created);
    $(section).append(button);
    conversations.set(title, created);
  }
  return conversations.get(title);
}

function room(name) {
  rooms.add(name);
  return conversation(`# ${name}`, "#rooms", (text) => connection.call("message", { room: name, text }));
}

const person = (to) => conversation(`@ ${to}`, "#people", (text) => connection.call("whisper", { to, text }));
const notices = () => conversation("! notices", "#admin", (text) => connection.call("notice", { text }));

function show(chosen) {
  current?.button.removeAttribute("aria-current");
  current = chosen;
  current.button.setAttribute("aria-current", "true");
  delete current.button.dataset.unread;
  $("#title").textContent = current.title;
  $("#present").textContent = current.present ?? "";
  $("#messages").replaceChildren(...current.messages);
  current.messages.at(-1)?.scrollIntoView();
}

/** What users wrote only ever goes into textContent, so markup in it stays text. */
function add(target, { user, text }) {
  const item = $("#message").content.firstElementChild.cloneNode(true);
  item.classList.toggle("own", user === account.name);
  item.querySelector(".avatar").textContent = user[0];
  item.querySelector("b").textContent = user;
  item.querySelector("time").textContent = new Date().toLocaleTimeString([], { timeStyle: "short" });
  item.querySelector("p").textContent = text;
  if (target.messages.push(item) > KEPT_MESSAGES) {
    target.messages.shift().remove();
  }
  if (target === current) {
    $("#messages").append(item);
    item.scrollIntoView();
  } else {
    target.button.dataset.unread = Number(target.button.dataset.unread ?? 0) + 1;
  }
}

function showPresent({ room: name, users }) {
  room(name).present = users.join(", ");
  $("#present").textContent = current.present ?? "";
}

async function askWho(name) {
  showPresent({ room: name, users: await connection.call("who", { room: name }) });
}

function setStatus(status) {
  $("#status").textContent = $("#status").className = status;
}

/** Runs an action with a form's only value, and gives the value back if the action fails. */
function onSubmit(form, action) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    const { value } = form.elements[0];
    form.reset();
    $("#problem").textContent = "";
    try {
      await action(value);
    } catch (error) {
      form.elements[0].value ||= value;
      $("#problem").textContent = error.message;
    }
  };
}

connection.on("received", (message) => add(room(message.room), message));
connection.on("whispered", (message) => add(person(message.user === account.name ? message.to : message.user), message));
connection.on("present", showPresent);
connection.on("lost", () => ($("#problem").textContent = "Some messages may be missing."));
connection.on("noticed", (message) => add(notices(), message));

// Contexts belong to a connection, so each new one enters the rooms again.
connection.on("open", async () => {
  await connection.call("wsContext", { contexts: contexts() });
  await Promise.all([...rooms].map(askWho));
  setStatus("online");
});

// A browser does not tell why a handshake failed, so ask whether the login is still good.
connection.on("close", async () => {
  setStatus("reconnecting");
  const response = await fetch("api/me", { headers: { "X-Requested-With": "XMLHttpRequest" } }).catch(() => null);
  if (response?.status === 401) {
    location.assign("login");
  }
});

onSubmit($("#compose"), (text) => current.send(text));
onSubmit($("#join"), async (name) => {
  await connection.call("wsContext", { contexts: [name, `who:${name}`] });
  show(room(name));
  await askWho(name);
});

$("#transport").value = transport;
$("#transport").onchange = ({ target }) => {
  sessionStorage.setItem("transport", target.value);
  location.reload();
};

$("#me").textContent = `${account.name} · ${account.tenant}`;
$("#logout").elements._csrf.value = csrf;
show(room("general"));
room("random");
colleagues.forEach(person);
if (account.roles.includes("admin")) {
  $("#admin").hidden = false;
  notices();
}
