// Keeps a WebRTC call to loopback, and measures the sound that it brings.

window.RTCPeerConnection = class extends RTCPeerConnection {
  constructor(...given) {
    super(...given);
    window.peer = this;
  }
  async addIceCandidate(given) {
    if (given.candidate.includes(" 127.0.0.1 ")) await super.addIceCandidate(given);
  }
  setRemoteDescription({ type, sdp }) {
    return super.setRemoteDescription({ type, sdp: sdp.replace(/^a=candidate.*\r\n/gm, "") });
  }
};

window.heardEnergy = async () => {
  const reports = [...((await window.peer?.getStats())?.values() ?? [])];
  return reports.find(({ type }) => type === "inbound-rtp")?.totalAudioEnergy ?? 0;
};
