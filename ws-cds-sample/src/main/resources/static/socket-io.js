/**
 * Just enough of Socket.IO for this page, in the shape of a WebSocket that carries JSON envelopes. An application
 * with a build step would use the official client, socket.io-client.
 */
export class SocketIo {
  readyState = WebSocket.CONNECTING;
  #prefix;
  #write;

  /** The transport is "polling" or "websocket". */
  constructor(url, transport) {
    this.#prefix = `${url.pathname},`;
    const endpoint = new URL(`socket.io/?EIO=4&transport=${transport}&${url.searchParams}`, location.href);
    if (transport === "polling") {
      this.#poll(endpoint).catch(() => this.#closed());
    } else {
      const socket = new WebSocket(endpoint.href.replace(/^http/, "ws"));
      socket.onmessage = ({ data }) => this.#receive(data);
      socket.onclose = () => this.#closed();
      this.#write = (packet) => socket.send(packet);
    }
  }

  send(frame) {
    const { event, data, id } = JSON.parse(frame);
    this.#write(`42${this.#prefix}${id}${JSON.stringify([event, data])}`);
  }

  async #poll(endpoint) {
    const request = async (options) => {
      const response = await fetch(endpoint, options);
      return response.ok ? response.text() : Promise.reject(new Error(`HTTP ${response.status}`));
    };
    // The server takes one POST at a time.
    let posts = Promise.resolve();
    this.#write = (body) => (posts = posts.then(() => request({ method: "POST", body })).catch(() => this.#closed()));
    const greeting = await request();
    endpoint.searchParams.set("sid", JSON.parse(greeting.slice(1)).sid);
    this.#receive(greeting);
    while (this.readyState !== WebSocket.CLOSED) {
      (await request()).split("\x1e").forEach((packet) => this.#receive(packet));
    }
  }

  #receive(packet) {
    const [, type, id, json] = /^(4\d|\d)(?:\/[^,]*,)?(\d*)(.*)$/s.exec(packet);
    const payload = json && JSON.parse(json);
    const deliver = (message) => this.onmessage({ data: JSON.stringify(message) });
    const actions = {
      0: () => this.#write(`40${this.#prefix}`),
      2: () => this.#write("3"),
      6: () => {},
      40: () => {
        this.readyState = WebSocket.OPEN;
        this.onopen();
      },
      42: () => deliver({ event: payload[0], data: payload[1], offset: payload.slice(2).find((last) => typeof last === "string") }),
      43: () => deliver({ id: Number(id), event: payload[0]?.error ? "wsError" : "wsResult", data: payload[0]?.error ?? payload[0] }),
    };
    (actions[type] ?? (() => this.#closed()))();
  }

  #closed() {
    if (this.readyState !== WebSocket.CLOSED) {
      this.readyState = WebSocket.CLOSED;
      this.onclose();
    }
  }
}
