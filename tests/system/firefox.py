"""Has Firefox judge the GIFs that we write, and the pictures that we make of other people's.

usage: firefox.py SHARED_FOLDER     the programs come from PATH

Firefox opens one local file, and works offline.
"""
import base64
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from corpus import SMALL_BYTES, View, in_gifwright, merged, run

DEADLINE_S = 300

# Each is written with and without --careful.
JOBS = {
    "video": "png2gif video/live-dog.mp4 --end 0.5 --width 320",
    "screen": "png2gif video/screen-table.mp4 --end 2 --fps 5 --max-width 480",
    "sticker": "png2gif clips/alpha-elephant.apng --width 100 --plays 2",
    "four-colors": "png2gif clips/film-bunny.apng --frames 0-5 --colors 4 --plays 1",
    "interlaced": "png2gif clips/live-juggle.apng --frames 0 --interlace",
    "optimized": "gifwright optimize wild/still-hibiscus-regular.gif",
    "reversed": "gifwright edit wild/pixel-gopher-coffee.gif --reverse",
}

PREFERENCES: dict[str, bool | int | str] = {
    "browser.dom.window.dump.enabled": True,  # The page answers on standard output.
    "gfx.color_management.mode": 0,
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.manage-offline-status": False,
    "network.trr.mode": 5,  # No names are looked up over HTTPS either.
}

# For each file: the CRC-32 of each picture as RGBA, the delays and the plays. Or else an error.
PAGE = """<script type="module">
const table = Int32Array.from({length: 256}, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xEDB88320 ^ value >>> 1 : value >>> 1;
  return value;
});
function checksum(bytes) {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ crc >>> 8;
  return (~crc >>> 0).toString(16).padStart(8, "0");
}
async function decode(text) {
  const decoder = new ImageDecoder({data: Uint8Array.from(atob(text), (c) => c.charCodeAt(0)), type: "image/gif"});
  await decoder.tracks.ready;
  await decoder.completed;
  const track = decoder.tracks.selectedTrack;
  const seen = {pictures: [], delays_ms: [], plays: track.repetitionCount == Infinity ? 0 : track.repetitionCount + 1};
  for (let frameIndex = 0; frameIndex < track.frameCount; frameIndex++) {
    const {image} = await decoder.decode({frameIndex});
    const {displayWidth: width, displayHeight: height} = image;
    const context = new OffscreenCanvas(width, height).getContext("2d", {willReadFrequently: true});
    context.drawImage(image, 0, 0);
    seen.pictures.push(checksum(context.getImageData(0, 0, width, height).data));
    seen.delays_ms.push(Math.round(image.duration / 1000));
    image.close();
  }
  decoder.close();
  return seen;
}
const answers = [];
for (const text of FILES) answers.push(await decode(text).catch(String));
dump(`\\nSEEN ${JSON.stringify(answers)}\\n`);
</script>"""


def in_firefox(scratch: Path, gifs: list[Path]) -> list[View | str]:
    """What Firefox shows of each file, or why it refuses that."""
    page, profile = scratch / "page.html", scratch / "profile"
    page.write_text(PAGE.replace("FILES", json.dumps([base64.b64encode(gif.read_bytes()).decode() for gif in gifs])))
    profile.mkdir()
    (profile / "user.js").write_text("".join(f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items()))
    command = ["firefox-esr", "--headless", "--offline", "--no-remote", "--profile", str(profile), page.as_uri()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          env=os.environ | {"HOME": str(scratch)}, start_new_session=True) as browser:
        deadline = threading.Timer(DEADLINE_S, os.killpg, (browser.pid, signal.SIGKILL))
        deadline.start()
        answer = next((line for line in browser.stdout or () if line.startswith("SEEN ")), None)
        deadline.cancel()
        if not answer:
            raise SystemExit("Firefox did not get to the end")
        os.killpg(browser.pid, signal.SIGKILL)
    return [seen if isinstance(seen, str) else merged(**seen) for seen in json.loads(answer.removeprefix("SEEN "))]


def our_files(shared: Path, scratch: Path) -> list[Path]:
    gifs = []
    for name, job in JOBS.items():
        for careful in (False, True):
            flags = ["--careful"] if careful else []
            gifs.append(scratch / f"{name}{''.join(flags)}.gif")
            subprocess.run([*job.split(), *flags, "--quiet", "-o", gifs[-1]], cwd=shared / "corpus", check=True)
    return gifs


def other_files(shared: Path) -> list[Path]:
    """Browsers differ on files that depart from the specification. For those, Chromium alone is the judge."""
    gifs = [gif for folder in ("cases", "corpus/edge", "corpus/pygif", "corpus/wild") for gif in sorted((shared / folder).glob("*.gif"))]
    return [gif for gif in gifs if gif.stat().st_size < SMALL_BYTES and run("gifwright", "check", "--strict", gif).returncode == 0]


def main() -> int:
    shared = Path(sys.argv[1]).resolve()
    failed = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        gifs = our_files(shared, Path(name)) + other_files(shared)
        for gif, seen in zip(gifs, in_firefox(Path(name), gifs), strict=True):
            ours = in_gifwright(gif)
            # Of several loop blocks, Firefox obeys the first. We obey the last, as Chromium does.
            if isinstance(seen, View) and gif.parent != Path(name) and gif.read_bytes().count(b"NETSCAPE2.0") > 1:
                seen.plays = ours.plays
            if seen != ours:
                print(f"FAIL {gif.name}: Firefox has {str(seen)[:200]}, and we have {str(ours)[:200]}")
                failed += 1
    print(f"{len(gifs) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
