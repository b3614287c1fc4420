"""The benchmark's inputs: its own, drawn by ffmpeg's generators, or clips unpacked to frames."""
import subprocess
import tempfile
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


def make_clip(name: str, folder: Path) -> Path:
    ffmpeg("-filter_complex", f"{SCENES[name][0]},trim=end=2,format=rgb24", clip := folder / f"{name}.apng")
    return clip


def make_clips(folder: Path) -> list[Path]:
    return [make_clip(name, folder) for name in ("cartoon", "fractal", "video")]


def make_stills(folder: Path) -> list[Path]:
    names = "fractal", "video"
    for name in names:
        ffmpeg("-filter_complex", f"{SCENES[name][0]},format=rgb24", "-frames:v", "1", folder / f"{name}.png")
    return [folder / f"{name}.png" for name in names]


def make_large_gifs(folder: Path) -> list[Path]:
    """Stills of 24 megapixels."""
    scenes = {"photo": ("mandelbrot=s=1500x1000:start_scale=0.3:maxiter=200,scale=6000:4000,noise=alls=6", "sierra2_4a"),
              "drawing": ("testsrc=s=6000x4000", "none")}
    for name, (source, dither) in scenes.items():
        ffmpeg("-filter_complex", f"{source},trim=end_frame=1,split[a][b];[a]scale=600:400:flags=neighbor,palettegen[p];"
               f"[b][p]paletteuse=dither={dither}", folder / f"{name}.gif")
    return [folder / f"{name}.gif" for name in scenes]


def make_videos(folder: Path) -> list[Path]:
    zoom = "mandelbrot=s=640x360:r=20:start_scale=0.3:maxiter=200,gblur=sigma=1,noise=alls=4:allf=t"
    ffmpeg("-filter_complex", f"{zoom},trim=end=10,format=yuv420p", "-crf", "18", video := folder / "zoom.mp4")
    return [video]


def make_screens(folder: Path) -> list[Path]:
    ffmpeg("-filter_complex", f"{SCENES['screen'][0]},trim=end=10,format=yuv420p", video := folder / "screen.mp4")
    return [video]


def start_of(video: Path, seconds: float, folder: Path) -> Path:
    (start := folder / "starts" / video.name).parent.mkdir(exist_ok=True)
    ffmpeg("-i", video, "-t", str(seconds), "-an", "-c", "copy", start)
    return start


def clip_of(video: Path, folder: Path) -> Path:
    """Three seconds from the video's second on, at 20 frames a second. One over 1600 wide is halved."""
    ffmpeg("-ss", "1", "-i", video, "-t", "3", "-vf", "fps=20,scale='if(gt(iw,1600),iw/2,iw)':-1:flags=area,format=rgb24",
           "-compression_level", "1", clip := folder / f"{video.stem}.apng")
    return clip


def unpack(clip: Path, folder: Path) -> list[Path]:
    """Returns the frames of a PNG or APNG as PNG files in a new folder.

    They have one bit of alpha and no profile, so that every converter aims at the same pixels.
    """
    frames = Path(tempfile.mkdtemp(dir=folder))
    plain = ("format=rgba,lut=a='255*gte(val,128)',sidedata=delete,"
             "setparams=color_primaries=unknown:color_trc=unknown:colorspace=unknown")
    ffmpeg("-i", clip, "-vf", plain, "-fps_mode", "passthrough", "-compression_level", "1", frames / "%03d.png")
    return sorted(frames.iterdir())
