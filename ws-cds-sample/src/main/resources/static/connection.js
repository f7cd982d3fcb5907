import { SocketIo } from "./socket-io.js";

/** A connection to a ws-cds service that answers calls with promises and reconnects by itself. */
export class Connection extends EventTarget {
  #url;
  #transport;
  #socket;
  #calls = new Map();
  #nextId = 1;
  #failures = 0;
  #offset = "";
  #contexts;

  /** The transport is "plain", or Socket.IO's "polling" or "websocket". With recovery, what was missed in the contexts is replayed. */
  constructor(path, transport = "plain", contexts = () => []) {
    super();
    this.#contexts = contexts;
    this.#transport = transport;
    this.#url = new URL(path, location.href.replace(/^http/, "ws"));
    this.#connect();
  }

  /** Listens to an event of the service, or to "open", "close" and "lost". */
  on(event, listener) {
    this.addEventListener(event, ({ detail }) => listener(detail));
  }

  call(event, data) {
    if (this.#socket.readyState !== WebSocket.OPEN) {
      return Promise.reject(new Error("Not connected"));
    }
    const id = this.#nextId++;
    this.#socket.send(JSON.stringify({ event, data, id }));
    return new Promise((resolve, reject) => this.#calls.set(id, { resolve, reject }));
  }

  #connect() {
    const contexts = this.#offset ? this.#contexts() : [];
    this.#url.search = new URLSearchParams([["resume", this.#offset], ...contexts.map((context) => ["context", context])]);
    this.#socket = this.#transport === "plain" ? new WebSocket(this.#url) : new SocketIo(this.#url, this.#transport);
    this.#socket.onopen = () => {
      this.#failures = 0;
      this.#tell("open");
    };
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    this.#socket.onclose = () => {
      this.#calls.forEach(({ reject }) => reject(new Error("The connection was lost")));
      this.#calls.clear();
      this.#tell("close");
      // The jitter keeps all clients of a restarted server from returning in the same instant.
      const backoff = Math.min(10_000, 500 * 2 ** this.#failures++);
      setTimeout(() => this.#connect(), backoff * (0.5 + Math.random() / 2));
    };
  }

  #receive({ event, data, id, offset }) {
    if (event === "wsResumed" && !data.recovered && this.#offset) {
      this.#tell("lost");
    }
    this.#offset = offset ?? this.#offset;
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (!call) {
      this.#tell(event, data);
    } else if (event === "wsError") {
      call.reject(new Error(data.message));
    } else {
      call.resolve(data);
    }
  }

  #tell(event, detail) {
    this.dispatchEvent(new CustomEvent(event, { detail }));
  }
}
