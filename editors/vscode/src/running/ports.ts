import { readdir } from "node:fs/promises";

import { type Suggestion, pickOrType } from "../pick";

/** Where the systems that have such folders list their towers. */
const DEVICES = [
  { folder: "/dev/usb", name: /^legousbtower/, description: "USB tower" },
  { folder: "/dev", name: /^(ttyUSB|ttyACM|cu\.usbserial)/, description: "serial adapter" },
];

let latest = process.env.RCXTTY;

export async function askForPort(): Promise<string | undefined> {
  const ports: Suggestion[] = latest ? [{ value: latest, description: "as before" }] : [];
  for (const { folder, name, description } of DEVICES) {
    const names = await readdir(folder).catch(() => []);
    const paths = names.filter((it) => name.test(it)).map((it) => `${folder}/${it}`);
    ports.push(...paths.filter((it) => it !== latest).map((value) => ({ value, description })));
  }
  const placeholder = "Such as /dev/ttyS0, COM3, or the port that the simulator printed";
  const port = await pickOrType("The port of the infrared tower", placeholder, ports);
  latest = port ?? latest;
  return port;
}
