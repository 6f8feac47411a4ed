import struct
import sys
import zlib

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms
from skimage import data

from pwpaint.colour.difference import delta_e
from pwpaint.colour.spaces import srgb_to_lab
from pwpaint.errors import InputError
from pwpaint.formats.images import read_image, read_scan
from pwpaint.formats.images_colour import in_srgb

RAMP = np.arange(256, dtype=np.uint8).reshape(8, 32)


def mean_difference(first, second):
    return delta_e(srgb_to_lab(first[..., :3] / 255), srgb_to_lab(second[..., :3] / 255)).mean()


def png(width, height, depth, kind, rows, **chunks):
    def chunk(name, body):
        return (
            struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        )

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, 0))
    head += b"".join(chunk(name.encode(), body) for name, body in chunks.items())
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


@pytest.mark.parametrize("longest", [None, 100])
def test_all_eight_orientations_come_out_upright(shared_data, longest):
    folder = shared_data / "images" / "exif"
    upright, *others = (read_image(folder / f"Landscape_{n}.jpg", longest) for n in range(1, 9))
    assert upright.shape == ((75, 100, 4) if longest else (450, 600, 4))
    flipped = np.abs(upright[:, ::-1].astype(int) - upright).mean()
    for other in others:
        assert np.abs(other.astype(int) - upright).mean() < flipped / 2.5


def test_a_wide_gamut_profile_is_honoured(shared_data):
    path = shared_data / "images" / "colour" / "coffee_displayp3.jpg"
    original = data.coffee()
    ignored = mean_difference(np.asarray(Image.open(path)), original)
    assert mean_difference(read_image(path), original) < 0.7 * ignored


def test_primaries_named_by_heif_agree_with_their_profile(shared_data):
    image = Image.open(shared_data / "images" / "colour" / "coffee_displayp3.jpg")
    by_code = in_srgb(image, {"nclx_profile": {"color_primaries": 12}})
    assert np.abs(np.asarray(by_code, int) - in_srgb(image, image.info)).mean() < 0.3


def test_heic_is_upright_and_ten_bits_are_scaled(shared_data):
    folder = shared_data / "images" / "heic"
    assert read_image(folder / "arrow.heic", 400).shape == (400, 300, 4)
    assert 40 < read_image(folder / "RGB_10__128x128.heif")[..., :3].mean() < 215


def test_interlacing_and_depth_do_not_change_a_png(shared_data):
    folder = shared_data / "images" / "pngsuite"
    for path in folder.glob("basi*.png"):
        pixels = read_image(path)
        assert np.array_equal(pixels, read_image(folder / path.name.replace("basi", "basn")))
        assert np.ptp(pixels[..., :3]) > 100 and pixels[..., :3].mean() < 240


def test_every_kind_of_transparent_key_is_found(shared_data):
    paths = list((shared_data / "images" / "pngsuite").glob("tb*.png"))
    assert len(paths) == 9
    for path in paths:
        alpha = read_image(path)[..., 3]
        assert (alpha[0, 0], alpha[16, 16]) == (0, 255), path.name


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("8.png", RAMP),
        ("16.png", RAMP.astype(np.uint16) * 257),
        ("16.tif", RAMP.astype(">u2") * 257),
        ("rgb16.tif", np.dstack([RAMP.astype(np.uint16) * 257] * 3)),
        ("float.tif", RAMP.astype(np.float32) / 255),
    ],
)
def test_grey_reads_the_same_at_every_depth(tmp_path, name, values):
    if name.endswith(".tif"):
        tifffile.imwrite(tmp_path / name, values)
    else:
        Image.fromarray(values).save(tmp_path / name)
    assert np.array_equal(read_image(tmp_path / name), np.dstack([RAMP] * 3 + [RAMP | 255]))


def test_linear_light_in_a_png_is_encoded(tmp_path):
    (tmp_path / "a.png").write_bytes(png(1, 1, 8, 0, [b"\x37"], gAMA=struct.pack(">I", 100_000)))
    assert read_image(tmp_path / "a.png")[0, 0, 0] == 127


@pytest.mark.parametrize("name", ["a.jpg", "a.tif"])
def test_cmyk_is_not_inverted(tmp_path, name):
    Image.new("CMYK", (8, 8), (0, 255, 255, 0)).save(tmp_path / name)
    assert np.abs(read_image(tmp_path / name)[4, 4] - np.array([255, 0, 0, 255])).max() < 3


def test_a_profile_keeps_alpha_and_a_spoilt_one_is_ignored(tmp_path):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    for profile in (srgb, b"not a profile"):
        Image.new("RGBA", (2, 2), (200, 90, 30, 77)).save(tmp_path / "a.png", icc_profile=profile)
        assert read_image(tmp_path / "a.png")[0, 0].tolist() == [200, 90, 30, 77]


def test_a_scan_is_white_where_the_image_is_clear(tmp_path):
    Image.fromarray(np.array([[[9, 0, 0, 0], [9, 0, 0, 255]]], np.uint8)).save(tmp_path / "a.png")
    assert read_scan(tmp_path / "a.png").pixels().tolist() == [[[255, 255, 255], [9, 0, 0]]]


def test_a_panorama_keeps_a_row_when_reduced(tmp_path):
    Image.new("RGB", (5000, 2), "red").save(tmp_path / "a.png")
    assert read_image(tmp_path / "a.png", 100).shape == (1, 100, 4)


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp", "gif", "bmp"])
@pytest.mark.parametrize("kept", [0, 0.002, 0.5])
def test_a_truncated_file_is_refused_by_name(tmp_path, suffix, kept):
    path = tmp_path / f"cut.{suffix}"
    Image.fromarray(data.astronaut()[:128, :128]).save(path)
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(InputError, match=rf"cut\.{suffix}: .*damaged"):
        read_image(path, 50)


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_that_lacks_only_its_end_mark_is_whole(tmp_path, progressive):
    path = tmp_path / "a.jpg"
    Image.fromarray(data.astronaut()[:64, :96]).save(path, progressive=progressive)
    whole, pixels = path.read_bytes(), read_image(path)
    for lost in (1, 2):
        path.write_bytes(whole[:-lost])
        assert np.array_equal(read_image(path), pixels)
    path.write_bytes(whole[:-40])
    with pytest.raises(InputError, match="truncated"):
        read_image(path)


def test_only_heic_needs_the_heic_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    (tmp_path / "a.heic").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
    with pytest.raises(InputError, match=r"a\.heic: .*\[heic\]"):
        read_image(tmp_path / "a.heic")
    Image.new("RGB", (9, 8), "red").save(tmp_path / "a.avif")
    assert read_image(tmp_path / "a.avif").shape == (8, 9, 4)


def test_a_truncated_heic_is_refused(shared_data, tmp_path):
    whole = (shared_data / "images" / "heic" / "arrow.heic").read_bytes()
    (tmp_path / "cut.heic").write_bytes(whole[:20_000])
    with pytest.raises(InputError, match="damaged"):
        read_image(tmp_path / "cut.heic")


@pytest.mark.parametrize("size", [(60_000, 60_000), (13_000, 13_000), (1, 5_000_000)])
def test_an_absurd_size_is_refused_before_decoding(tmp_path, size):
    (tmp_path / "a.png").write_bytes(png(*size, 8, 0, [b"\0"]))
    with pytest.raises(InputError, match="too large; the limit is 160 megapixels"):
        read_image(tmp_path / "a.png")


def test_a_missing_file_is_not_called_damaged(tmp_path):
    with pytest.raises(InputError, match=r"gone\.jpg: cannot read the image: No such file"):
        read_image(tmp_path / "gone.jpg")


@pytest.mark.parametrize("mode", ["RGBA", "P"])
def test_a_large_image_with_alpha_is_reduced_in_strips_to_what_the_whole_would_give(
    tmp_path, mode, monkeypatch
):
    monkeypatch.setattr("pwpaint.formats.images._STRIP_PIXELS", 20_000)
    image = Image.fromarray(data.astronaut()[:509, :451])
    image.putalpha(Image.fromarray(data.camera()[:509, :451] > 60))
    (image.quantize() if mode == "P" else image).save(path := tmp_path / "a.png")
    whole = Image.open(path).convert("RGBA").resize((35, 40), Image.Resampling.LANCZOS)
    small = Image.fromarray(read_image(path, 40))
    assert mean_difference(np.array(small.convert("RGBa")), np.array(whole.convert("RGBa"))) < 1.5
