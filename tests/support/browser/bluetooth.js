// Stands in for Web Bluetooth, which headless Chromium lacks. `radio.say` sends a notification.

window.radio = Object.assign(new EventTarget(), {
  uuids: [],
  written: [],
  say(bytes) {
    radio.value = new DataView(Uint8Array.from(bytes).buffer);
    display.heard.push({ type: "radio", frame: display.frames.length });
    radio.dispatchEvent(new Event("characteristicvaluechanged"));
  },
  requestDevice: async () => Object.assign(new EventTarget(), { gatt: radio }),
  connect: async () => radio,
  getPrimaryService: async (uuid) => radio.uuids.push(uuid) && radio,
  getCharacteristic: async (uuid) => radio.uuids.push(uuid) && radio,
  startNotifications: async () => radio,
  writeValueWithoutResponse: async (bytes) => radio.written.push([...bytes]),
});
Object.defineProperty(navigator, "bluetooth", { value: radio });
