// Stands in for a display, and for a photometer in front of it.
//
// Headless Chromium has one refresh rate, so frames come from timers on the grid of `hz`. A late
// frame loses its slot, as on a real display. After each frame the canvas's pixels are read.

window.display = { hz: null, frames: [], heard: [], sounds: 0 };
(() => {
  let gl = null;
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    if (this.id !== "stage") return getContext.call(this, kind, options);
    gl = getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
    return gl;
  };

  // The upper part of each half, clear of the fixation mark and the caption.
  display.read = () => {
    if (gl === null || gl.canvas.hidden) return [0, 0];
    const [width, row] = [gl.drawingBufferWidth, Math.floor(gl.drawingBufferHeight * 0.8)];
    const pixels = new Uint8Array(4 * width);
    gl.readPixels(0, row, width, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return [0.25, 0.75].map((share) => {
      const at = 4 * Math.floor(width * share);
      return (pixels[at] << 16) | (pixels[at + 1] << 8) | pixels[at + 2];
    });
  };

  const realFrame = window.requestAnimationFrame.bind(window);
  let waiting = new Map();
  let [count, scheduled, latest, wasLit] = [0, false, 0, false];
  function run(time) {
    const due = waiting;
    [waiting, scheduled, latest] = [new Map(), false, time];
    display.time = time;
    const began = performance.now();
    for (const callback of due.values()) callback(time);
    const [left, right] = display.read();
    display.frames.push({ time, began, left, right });
    const lit = [0xffffff, 0xff0000, 0x0000ff].includes(left);
    if (lit && !wasLit) window.seeFlash?.(performance.timeOrigin + time);
    wasLit = lit;
  }
  window.requestAnimationFrame = (callback) => {
    waiting.set(++count, callback);
    if (scheduled) return count;
    scheduled = true;
    if (display.hz === null) {
      realFrame(run);
    } else {
      const period = 1000 / display.hz;
      const slots = () => Math.max(1, Math.floor((performance.now() - latest) / period));
      setTimeout(() => run(latest + slots() * period), latest + period - performance.now());
    }
    return count;
  };
  window.cancelAnimationFrame = (id) => waiting.delete(id);

  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", ({ data }) => {
        const event = JSON.parse(data);
        display.heard.push({ ...event, at: performance.now(), frame: display.frames.length });
      });
    }
  };

  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (...given) {
    if (this.buffer.getChannelData(0).some((level) => level > 0.1)) display.sounds += 1;
    return start.apply(this, given);
  };
})();
