// A Quest 2, emulated by iwer. With `display.obeys`, frames follow the rate that a page asks for.

window.quest = new IWER.XRDevice(IWER.metaQuest2, { stereoEnabled: true });
quest.installRuntime({ forceInstall: true });
display.obeys = true;
(() => {
  const update = XRSession.prototype.updateTargetFrameRate;
  XRSession.prototype.updateTargetFrameRate = function (hz) {
    if (display.obeys) display.hz = hz;
    return update.call(this, hz);
  };
  // iwer stamps a frame when its callback runs. A display stamps it with the time of its slot.
  const request = XRSession.prototype.requestAnimationFrame;
  XRSession.prototype.requestAnimationFrame = function (callback) {
    return request.call(this, (_, frame) => {
      Object.defineProperty(frame, "predictedDisplayTime", { value: display.time, configurable: true });
      callback(display.time, frame);
    });
  };
})();
