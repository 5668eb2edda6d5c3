/** The panels of concurrent programs and of robots. */

import type { Scenes } from "../workbench";

export const scenes: Scenes = {
  async "the timeline has the threads and the verdict, and leads to a step"(w) {
    await w.borrow("concurrency/Reversal.curry");
    await w.open("Reversal.curry");
    await w.command("Haldi: Show the Thread Timeline");
    await w.command("Haldi: Debug a Goal");
    await w.answer("listening");
    await w.see(".debug-top-stack-frame-line");
    await w.press("F5");
    await w.card("violated", ".verdict");
    await w.command("View: Toggle Panel Visibility");
    await w.screenshot("timeline");
    const event = w.panel.locator(".item.card").nth(-3);
    await event.click();
    await event.and(w.panel.locator(".current")).waitFor();
  },

  async "the robot's panel has its motors and sensors"(w) {
    await w.borrow("rcx-sorter/Sorter.curry", "rcx-sorter/Sorter.sensors");
    await w.open("Sorter.curry", 50);
    await w.command("Haldi: Show the Robot");
    await w.press("F9");
    await w.startDebugging();
    await w.card(/Out_C.*forward/);
    await w.card(/In_2.*light/);
    await w.screenshot("robot");
  },

  async "a robot is debugged on the simulator"(w) {
    await w.borrow("rcx-sorter/Sorter.curry", "rcx-sorter/Sorter.sensors");
    await w.open("Sorter.curry", 42);
    await w.press("F9");
    await w.command("Haldi: Debug on the RCX Simulator");
    await w.see(".debug-call-stack .monaco-list-row", "sortBrick");
    await w.card("BlueBrick", "text");
    await w.screenshot("simulator");
  },
};
