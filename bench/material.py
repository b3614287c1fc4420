"""The benchmark's inputs: its own, drawn by ffmpeg's generators, or clips unpacked to frames."""
import subprocess
from pathlib import Path

# Name: a generator, and the dither that its GIF gets.
SCENES = {
    "cartoon": ("testsrc2=s=480x270:r=20", "none"),
    "screen": ("testsrc=s=800x600:r=20", "none"),
    "fractal": ("mandelbrot=s=400x226:r=20", "sierra2_4a"),
    "video": ("mandelbrot=s=400x226:r=20:start_scale=0.3,gblur=sigma=2,noise=alls=4:allf=t", "bayer"),
    "pixels": ("life=s=80x60:r=20:seed=1:mold=10:life_color=lime,scale=320:240:flags=neighbor", "none"),
    "icon": ("testsrc2=s=64x64:r=20", "none"),
}


def ffmpeg(*arguments: str | Path) -> None:
    subprocess.run(["ffmpeg", "-v", "error", "-y", *arguments], stdin=subprocess.DEVNULL, check=True)


def make_gifs(folder: Path) -> list[Path]:
    for name, (scene, dither) in SCENES.items():
        graph = f"{scene},trim=end=2,split[a][b];[a]palettegen[p];[b][p]paletteuse=dither={dither}"
        ffmpeg("-filter_complex", graph, folder / f"{name}.gif")
    return [folder / f"{name}.gif" for name in SCENES]


def make_clips(folder: Path) -> list[Path]:
    for name in ("cartoon", "fractal", "video"):
        ffmpeg("-filter_complex", f"{SCENES[name][0]},trim=end=2,format=rgb24", folder / f"{name}.apng")
    return sorted(folder.glob("*.apng"))


def unpack(clip: Path, folder: Path) -> list[Path]:
    """Returns the frames of an APNG, as PNG files in a new folder."""
    (frames := folder / clip.stem).mkdir()
    ffmpeg("-i", clip, "-fps_mode", "passthrough", frames / "%03d.png")
    return sorted(frames.iterdir())
