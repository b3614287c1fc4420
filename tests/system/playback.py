"""Has Chromium play the MP4, WebM and WebP that `gifwright convert` makes of a GIF.

usage: playback.py     the programs come from PATH
"""
import base64
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

WIDTH, HEIGHT = 65, 33
COLORS = [(200, 40, 40), (40, 180, 60), (30, 60, 220), (230, 200, 40)]
DELAYS_MS = [40, 500, 60, 700]
MIDDLES_S = [(sum(DELAYS_MS[:n]) + delay / 2) / 1000 for n, delay in enumerate(DELAYS_MS)]
MOST_COLOR_ERROR = 4

# For each file: its length, its size, and at each time a pixel on the left and one on the right.
PAGE = """<script type="module">
const sample = (source) => {
  const context = new OffscreenCanvas(64, 32).getContext("2d");
  context.drawImage(source, 0, 0);
  return [4, 56].map((x) => [...context.getImageData(x, 16, 1, 1).data]);
};
async function play(url, times) {
  const video = Object.assign(document.createElement("video"), {src: url, muted: true});
  const until = (event) => new Promise((done, fail) => {
    video.addEventListener(event, done, {once: true});
    video.onerror = () => fail(video.error.message);
  });
  document.body.append(video);
  await Promise.all([until("ended"), video.play()]);
  const seen = {seconds: video.currentTime, size: [video.videoWidth, video.videoHeight], pixels: []};
  for (video.currentTime of times) {
    await until("seeked");
    await new Promise((done) => setTimeout(done, 50));
    seen.pixels.push(sample(video));
  }
  return seen;
}
async function decode(url) {
  const decoder = new ImageDecoder({data: await (await fetch(url)).arrayBuffer(), type: "image/webp"});
  await decoder.tracks.ready;
  const seen = {seconds: 0, size: [], pixels: []};
  for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
    const {image} = await decoder.decode({frameIndex});
    seen.seconds += image.duration / 1e6;
    seen.size = [image.displayWidth, image.displayHeight];
    seen.pixels.push(sample(image));
  }
  return seen;
}
const {urls, times} = INPUT;
const all = urls.map((url) => (url.startsWith("data:video") ? play : decode)(url, times));
console.log("SEEN", btoa(JSON.stringify(await Promise.all(all).catch(String))));
</script><body>"""


def in_chromium(folder: Path, urls: list[str]) -> str:
    (page := folder / "page.html").write_text(PAGE.replace("INPUT", json.dumps({"urls": urls, "times": MIDDLES_S})))
    command = ["chromium", "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
               "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr",
               "--remote-debugging-port=0", f"--user-data-dir={folder}/profile", *["--no-sandbox"] * (os.geteuid() == 0)]
    with subprocess.Popen([*command, page.as_uri()], stderr=subprocess.PIPE, text=True, start_new_session=True) as browser:
        deadline = threading.Timer(180, os.killpg, (browser.pid, signal.SIGKILL))
        deadline.start()
        found = next(filter(None, (re.search(r"SEEN ([\w+/=]+)", line) for line in browser.stderr or ())), None)
        deadline.cancel()
        if not found:
            raise SystemExit("Chromium did not get to the end")
        os.killpg(browser.pid, signal.SIGKILL)
    return base64.b64decode(found[1]).decode()


def main(folder: Path) -> bool:
    frames = b"".join((bytes(4 * 16) + bytes([*color, 255]) * (WIDTH - 16)) * HEIGHT for color in COLORS)
    subprocess.run(["png2gif", "-", "--raw", f"{WIDTH}x{HEIGHT}", "--delay", ",".join(map(str, DELAYS_MS)), "-o", folder / "in.gif"],
                   input=frames, check=True)
    kinds = ["video/mp4", "video/webm", "image/webp"]
    files = [subprocess.check_output(["gifwright", "convert", folder / "in.gif", "--format", kind.split("/")[1], "-o", "-"]) for kind in kinds]
    answers = json.loads(in_chromium(folder, [f"data:{kind};base64,{base64.b64encode(file).decode()}" for kind, file in zip(kinds, files, strict=True)]))
    if isinstance(answers, str):
        raise SystemExit(f"Chromium refuses a file: {answers}")
    failed = 0
    for kind, seen in zip(kinds, answers, strict=True):
        is_mp4 = kind == "video/mp4"
        wanted = [value for color in COLORS for value in (*[255 * is_mp4] * 4, *color, 255)]
        got = [value for frame in seen["pixels"] for pixel in frame for value in pixel]
        error = max(abs(a - b) for a, b in zip(wanted, got, strict=True))
        if (error > (0 if kind == "image/webp" else MOST_COLOR_ERROR) or seen["size"] != [WIDTH + is_mp4, HEIGHT + is_mp4]
                or round(seen["seconds"] * 1000) != sum(DELAYS_MS)):
            print(f"FAIL {kind}: {seen}")
            failed += 1
    print(f"{len(kinds) - failed} passed, {failed} failed")
    return failed == 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        sys.exit(not main(Path(name)))
