import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

const JAR = join(import.meta.dirname, "../../ws-cds-sample/target/ws-cds-sample.jar");

/** Starts the sample's jar on a free loopback port. */
export async function startSample(...settings) {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java";
  const forJvm = (setting) => setting.startsWith("-D");
  const options = ["-XX:TieredStopAtLevel=1", ...settings.filter(forJvm), "-jar", JAR, "--server.port=0", "--server.address=127.0.0.1", ...settings.filter((setting) => !forJvm(setting))];
  const server = spawn(java, options, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const log = [];
  const port = await new Promise((resolve, reject) => {
    createInterface({ input: server.stdout }).on("line", (line) => {
      log.push(line);
      if (line.includes("Started ChatApplication")) {
        resolve(/started on port (\d+)/.exec(log.join("\n"))[1]);
      }
    });
    ended.then(() => reject(new Error(`The sample did not start:\n${log.join("\n")}`)));
  });
  return { port, log, url: `http://127.0.0.1:${port}`, stop: () => server.kill() && ended };
}

/** Logs a user in, in a browser profile of their own, and returns the chat page once it is online. */
export async function openChat(browser, url, user, prepare = async () => {}) {
  const page = await (await browser.newContext({ viewport: { width: 960, height: 520 } })).newPage();
  await prepare(page);
  await page.goto(url);
  await page.getByLabel("Name").fill(user);
  await page.getByLabel("Password").fill(user);
  await page.getByRole("button", { name: "Log in" }).click();
  await page.locator("#status.online").waitFor();
  return page;
}
