"""Saves one movie in every lossless form, with other people's writers wherever one exists.

    write_forms.py FOLDER FRAMES HEIGHT WIDTH

FOLDER/movie.f32 holds the movie as raw floats with whole values from 0 to 4095; forms too narrow for it are left out.
FOLDER/forms.tsv gets a row for each form: its name, whether it states 0.25 µm and 20 Hz, and the flags that select the movie.
"""

import json
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import raw_tiff
import tifffile
import vendor
from PIL import Image

folder = Path(sys.argv[1])
movie = np.fromfile(folder / "movie.f32", "<f4").reshape([int(size) for size in sys.argv[2:5]]).astype("u2")
frames, height, width = movie.shape
other = movie[::-1, ::-1] // 2
pair = np.stack([other, movie], axis=1)
volume = np.stack([np.stack([other, other], axis=1), pair, pair // 2], axis=1)
CHANNEL, PLANE = "--channel 1", "--channel 1 --plane 1"
IMAGEJ = dict(imagej=True, resolution=(4, 4))
SCALE = dict(PhysicalSizeX=250, PhysicalSizeXUnit="nm", TimeIncrement=50, TimeIncrementUnit="ms")
rows = []


def form(name, flags="", calibrated=False):
    rows.append(f"{name}\t{calibrated}\t{flags}\n")
    return folder / name


def subfolder(*arguments, **options):
    path = form(*arguments, **options)
    path.mkdir()
    return path


def save(path, data, **options):
    tifffile.imwrite(path, data, **{"photometric": "minisblack", "metadata": None, **options})


def pages(path, images, options, **file_options):
    with tifffile.TiffWriter(path, **file_options) as tiff:
        for index, image in enumerate(images):
            tiff.write(image, metadata=None, **options(index))


def storage():
    for kind in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "f2", "f4", "f8"]:
        if np.array_equal(movie.astype(kind), movie):
            save(form(f"{kind}-little.tif"), movie.astype(kind), byteorder="<")
            save(form(f"{kind}-big.tif"), movie.astype(kind), byteorder=">", rowsperstrip=5)
    for order, name in ["<", "little"], [">", "big"]:
        save(form(f"bigtiff-{name}.tif"), movie, bigtiff=True, byteorder=order)
        save(form(f"tiles-{name}.tif"), movie, tile=(16, 16), byteorder=order)
        save(form(f"deflate-{name}.tif"), movie, compression="zlib", predictor=True, bigtiff=True, byteorder=order)
    for name, source, options in [
            ("lzw", "u2", "-c lzw"), ("lzw-predictor", "u2", "-c lzw:2 -r 7 -B"), ("lzw-tiles", "i4", "-c lzw:2 -t -w 16 -l 32"),
            ("lzw-reversed-bits", "u2", "-c lzw -f lsb2msb"), ("packbits", "u2", "-c packbits -B"), ("zstd", "u2", "-c zstd"),
            ("zstd-predictor", "i2", "-c zstd:2 -8 -B"), ("deflate-float", "f4", "-c zip:3"),
            ("zstd-double-tiles", "f8", "-c zstd:3 -t -w 16 -l 16")]:
        subprocess.run(["tiffcp", *options.split(), folder / f"{source}-little.tif", form(f"{name}.tif")], check=True)
    for bits in 12, 14:
        raw_tiff.packed(form(f"packed-{bits}.tif"), movie, bits)
    subprocess.run(["tiffcp", "-c", "lzw", folder / "packed-12.tif", form("packed-lzw.tif")], check=True)
    pages(form("thumbnails.tif"), [image for frame in movie for image in (frame[:4, :4], frame)],
          lambda i: dict(subfiletype=1 - i % 2))


def colours():
    rgb = np.stack([movie] * 3, axis=-1)
    save(form("rgb.tif"), rgb, photometric="rgb")
    save(form("rgb-deflate.tif"), rgb, photometric="rgb", compression="zlib", predictor=True)
    save(form("rgb-planar.tif"), np.moveaxis(rgb, -1, 1), photometric="rgb", planarconfig="separate")
    save(form("rgba.tif"), np.stack([movie] * 3 + [0 * movie + 65535], axis=-1), photometric="rgb")
    save(form("green.tif", CHANNEL), np.stack([other, movie, other], axis=-1), photometric="rgb", metadata={})
    save(form("planar-tiles.tif", CHANNEL), pair, planarconfig="separate", tile=(16, 16), compression="zlib")
    save(form("white-is-zero.tif"), 65535 - movie, photometric="miniswhite")
    if movie.max() < 256:
        greys = np.random.default_rng(1).permutation(256)
        palette = np.stack([greys * 257] * 3).astype("u2")
        save(form("palette.tif"), np.argsort(greys).astype("u1")[movie], photometric="palette", colormap=palette)
        save(form("white-is-zero-8.tif"), (255 - movie).astype("u1"), photometric="miniswhite")


def imagej():
    def scale(axes):
        return dict(axes=axes, unit="micron", finterval=50, tunit="ms")

    save(form("imagej.tif", calibrated=True), movie, metadata=scale("TYX"), byteorder=">", **IMAGEJ)
    save(form("imagej-one-directory.tif", CHANNEL, True), pair, metadata=scale("TCYX"), truncate=True, **IMAGEJ)
    save(form("imagej-slices.tif", calibrated=True), movie, metadata=scale("ZYX"), **IMAGEJ)
    save(form("imagej-channels.tif", calibrated=True), movie, metadata=scale("CYX"), **IMAGEJ)
    save(form("imagej-slices-of-channels.tif", CHANNEL, True), pair, metadata=scale("ZCYX"), **IMAGEJ)
    save(form("imagej-hyperstack.tif", PLANE, True), volume, metadata=scale("TZCYX"), **IMAGEJ)


def shaped():
    save(form("shaped.tif", CHANNEL), np.moveaxis(pair, 1, 0), metadata=dict(axes="CTYX"))
    save(form("shaped-one-directory.tif"), movie, metadata={}, truncate=True)
    save(form("shaped-unnamed.tif", f"--axes TC {CHANNEL}"), pair, metadata={})
    save(form("interleaved.tif", f"--axes TC2 {CHANNEL}"), pair)
    path = form("appended.tif")
    for frame in movie:
        save(path, frame, metadata={}, append=True)


def ome():
    for order in "TZC", "CTZ", "ZCT":
        data = np.transpose(volume, ["TZC".index(letter) for letter in order] + [3, 4])
        save(form(f"ome-{order}.ome.tif", PLANE, True), data, metadata=dict(axes=f"{order}YX", **SCALE))
    with tifffile.TiffWriter(form("ome-positions.ome.tif", "--position 1", True)) as tiff:
        for data in other[:, :8], movie:
            tiff.write(data, metadata=dict(axes="TYX", **SCALE), photometric="minisblack")

    # The names are in no useful order: only the XML says how the files fit together.
    path, half = subfolder("ome-set", CHANNEL, True), frames // 2
    parts = {"c.ome.tif": (0, 0, half), "a.ome.tif": (0, half, frames), "d.ome.tif": (1, 0, half), "b.ome.tif": (1, half, frames)}
    root = '<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:uuid:{}">{}</OME>'
    image = (f'<Image ID="Image:0"><Pixels ID="Pixels:0" DimensionOrder="XYZTC" Type="uint16" SizeX="{width}" SizeY="{height}" '
             f'SizeZ="1" SizeC="2" SizeT="{frames}" PhysicalSizeX="0.25" TimeIncrement="0.05">')
    for name, (channel, start, end) in parts.items():
        image += (f'<TiffData FirstC="{channel}" FirstT="{start}" IFD="0" PlaneCount="{end - start}">'
                  f'<UUID FileName="{name}">urn:uuid:{name[0]}</UUID></TiffData>')
    for name, (channel, start, end) in parts.items():
        body = image + "</Pixels></Image>" if name == "c.ome.tif" else '<BinaryOnly MetadataFile="c.ome.tif" UUID="urn:uuid:c"/>'
        save(path / name, pair[start:end, channel], description=root.format(name[0], body), ome=False)
    assert np.array_equal(tifffile.imread(path / "c.ome.tif")[1], movie)


def microscopes():
    images = pair.reshape(-1, height, width)
    raw_tiff.stk(form("metamorph.stk", calibrated=True), movie, [488])
    raw_tiff.stk(form("metamorph-wavelengths.stk", CHANNEL, True), images, [340, 380])
    raw_tiff.lsm(form("zeiss.lsm", calibrated=True), movie[:, None])
    raw_tiff.lsm(form("zeiss-channels.lsm", CHANNEL, True), pair)

    def properties(i):
        values = {"spatial-calibration-x": 0.25, "spatial-calibration-units": "um", "_IllumSetting_": ["RFP", "GFP"][i % 2],
                  "acquisition-time-local": f"20240708 14:44:{i // 2 * 0.05:06.3f}"}
        lines = "".join(f'<prop id="{name}" type="string" value="{value}"/>' for name, value in values.items())
        return dict(description=f"<MetaData><PlaneInfo>{lines}</PlaneInfo></MetaData>", software="MetaSeries")

    pages(form("metaseries.tif", CHANNEL, True), images, properties)

    # Two cameras deliver their frames in either order.
    arrivals = [(t, c if t % 3 else 1 - c) for t in range(frames) for c in range(2)]
    tags = [json.dumps({"FrameIndex": t, "ChannelIndex": c, "ElapsedTime-ms": 50 * t, "PixelSizeUm": 0.25}) for t, c in arrivals]
    pages(form("micro-manager.tif", CHANNEL, True), [pair[t, c] for t, c in arrivals],
          lambda i: dict(extratags=[(51123, "s", 0, tags[i], True)]))

    def scanimage(path, data, settings, first=0):
        settings = f"SI.hChannels.channelSave = [1;3]\n{settings}"
        pages(path, data.astype("i2"), lambda i: dict(
            description=f"frameNumbers = {(first + i) // 2 + 1}\nframeNumberAcquisition = {(first + i) // 2 + 1}",
            software=settings, resolution=(40000, 40000), resolutionunit="CENTIMETER"), bigtiff=True)

    scanimage(form("scanimage.tif", CHANNEL, True), images, "SI.hRoiManager.scanFrameRate = 40\nSI.hScan2D.logAverageFactor = 2")
    volumes, path = volume.reshape(-1, height, width), subfolder("scanimage-volumes", PLANE, True)
    fast = ("SI.hFastZ.enable = true\nSI.hStackManager.numSlices = 2\nSI.hFastZ.numDiscardFlybackFrames = 1\n"
            "SI.hRoiManager.scanFrameRate = 60")
    scanimage(path / "cell_00001_00001.tif", volumes[:16], fast)
    scanimage(path / "cell_00001_00002.tif", volumes[16:], fast, first=16)


def series():
    singles, channels, chunks = subfolder("frames é"), subfolder("channel-files", CHANNEL), subfolder("chunks")
    for t in range(frames):
        save(singles / f"frame {t + 1}.tif", movie[t])
        for c in range(2):
            save(channels / f"cell_t{t}_ch{c + 1}.tif", pair[t, c])
    (singles / "._frame 1.tif").write_bytes(b"\0\5\x16\7")
    (singles / "notes.txt").write_text("notes")
    save(singles / "AVG_frames.tif", other[0])
    for index, chunk in enumerate(np.array_split(movie, 3)):
        save(chunks / f"movie_{index}.tif".replace("_0", ""), chunk)


def arrays():
    np.save(form("array.npy"), movie)
    np.save(form("array-big.npy"), movie.astype(">f8"))
    np.save(form("array-fortran.npy"), np.asfortranarray(movie))
    np.save(form("array-time-last.npy", "--axes YXT"), np.ascontiguousarray(np.moveaxis(movie, 0, -1)))
    np.save(form("array-channels-last.npy", f"--axes TYXC {CHANNEL}"), np.ascontiguousarray(np.moveaxis(pair, 1, -1)))
    np.save(form("array-interleaved.npy", f"--axes TC2 {CHANNEL}"), pair.reshape(-1, height, width))
    for name, data, flags, options in [
            ("plain", movie, "", {}), ("gzip", movie.astype("f4"), "", dict(chunks=(5, 8, 8), compression="gzip", shuffle=True)),
            ("lzf", movie.astype("i2"), "", dict(compression="lzf", fletcher32=True)),
            ("time-last", np.moveaxis(movie, 0, -1), "--axes YXT", dict(chunks=(8, 8, 5)))]:
        with h5py.File(form(f"hdf5-{name}.h5", flags), "w") as file:
            file.create_dataset("data", data=data, **options)
    with h5py.File(form("hdf5-labelled.h5", f"--dataset green/data {CHANNEL}", True), "w") as file:
        file["red"], file["green/data"], file["green/starting_time"] = other, pair, 0.0
        file["green/starting_time"].attrs["rate"] = np.float32(20)
        file["green/data"].attrs["element_size_um"] = [1, 0.25, 0.25]
        for axis, label in zip(file["green/data"].dims, "tcyx"):
            axis.label = label
    with h5py.File(form("hdf5-latest.h5"), "w", libver="latest") as file:
        file.create_dataset("data", data=movie, maxshape=(None, height, width), chunks=(1, height, width))
    with h5py.File(form("matlab.mat", "--axes TXY"), "w", userblock_size=512) as file:
        file.create_dataset("movie", data=np.swapaxes(movie, 1, 2), compression="gzip")
        file["movie"].attrs["MATLAB_class"] = np.bytes_("uint16")


def nikon():
    seconds = 4 + np.arange(frames) / 20
    timed = vendor.loop(1, dict(uiCount=frames, dPeriod=0.0))
    vendor.nd2(form("nikon.nd2", calibrated=True), movie[..., None], timed, seconds)
    vendor.nd2(form("nikon-float.nd2", calibrated=True), movie[..., None].astype("f4"), timed, seconds, packed=True)
    vendor.nd2(form("nikon-deflate.nd2", CHANNEL, True), np.moveaxis(pair, 1, -1), timed, seconds, compression=0)
    red_last = np.stack([other, other, movie], axis=-1)
    vendor.nd2(form("nikon-colour.nd2", "--channel 0", True), red_last, timed, seconds, samples=[3])

    # Two phases and two positions, with one more of each switched off, and three planes.
    images = np.moveaxis(np.stack([volume // 3, volume], axis=1), 3, -1).reshape(-1, height, width, 2)
    points = vendor.loop(2, dict(uiCount=3, Points=[dict(dPosX=0.0)] * 3), vendor.loop(6, dict(uiCount=2), vendor.loop(
        4, dict(uiCount=3))), pItemValid=b"\1\0\1")
    phases = [dict(uiCount=count, dPeriod=50.0) for count in (4, 7, frames - 4)]
    experiment = vendor.loop(8, dict(uiCount=frames + 7, pPeriod=phases, pPeriodValid=b"\1\0\1"), points)
    for version in 2, 3:
        path = form(f"nikon-loops-{version}.nd2", f"--position 1 {PLANE}", True)
        vendor.nd2(path, images, experiment, np.arange(len(images)) / 120, version=version)


def zeiss():
    single = [(dict(T=t), movie[t], 59.9 + t / 20) for t in range(frames)]
    vendor.czi(form("zeiss.czi", calibrated=True), single)
    vendor.czi(form("zeiss-directory-first.czi", calibrated=True), single, directory_first=True)
    vendor.czi(form("zeiss-parts.czi", calibrated=True), single, split=5)
    vendor.czi(form("zeiss-zstd0.czi", calibrated=True), [(at, image.astype("f4"), time) for at, image, time in single], 5)
    vendor.czi(form("zeiss-zstd1.czi", calibrated=True), single, 6)
    colour = [(dict(T=t + 3), np.stack([other[t], other[t], movie[t]], axis=-1), None) for t in range(frames)]
    vendor.czi(form("zeiss-colour.czi", "--channel 0", True), colour, stamps=300 + np.arange(frames) / 20)
    scenes = [(dict(S=s, M=s, T=t, Z=z, C=c, B=0), volume[t, z, c] // (2 - s), None)
              for z in (1, 0, 2) for c in range(2) for s in range(2) for t in range(frames)]
    increment = "<Dimensions><T><Positions><Interval><Increment>0.05</Increment></Interval></Positions></T></Dimensions>"
    vendor.czi(form("zeiss-scenes.czi", f"--position 1 {PLANE}", True), scenes, image_xml=increment)


def leica():
    seconds = np.arange(frames) / 20
    vendor.lif(form("leica.lif", calibrated=True), [dict(array=movie, axes="TYX", seconds=seconds, interval=0.04)])
    vendor.lif(form("leica-old.lif", CHANNEL, True), [dict(
        array=pair, axes="TCYX", seconds=seconds.repeat(2), interval=0.04, halves=True)], version=1)
    vendor.lif(form("leica-project.lif", f"--position 1 {PLANE}", True), [
        dict(array=other[0], axes="YX"), dict(array=np.swapaxes(volume, 1, 2).astype("f4"), axes="TCZYX")])
    vendor.lif(form("leica-colour.lif", "--channel 0", True), [dict(array=np.stack([other, other, movie], axis=-1), axes="TYXC")])
    vendor.lif(form("leica-vertical.lif", calibrated=True), [dict(array=movie, axes="TZX")])
    vendor.lof(form("leica.lof", calibrated=True), movie, "TYX")


def pictures():
    kinds = [("png-16", "png", "", lambda t: Image.fromarray(movie[t]))]
    if movie.max() < 256:
        def grey(t):
            return Image.fromarray(movie[t].astype("u1"))

        def green(t):
            return Image.fromarray(np.stack([other[t], movie[t], other[t]], axis=-1).astype("u1"))

        kinds += [("png-8", "png", "", grey), ("png-grey-as-colour", "png", "", lambda t: grey(t).convert("RGBA")),
                  ("png-colour", "png", CHANNEL, green), ("bmp-8", "bmp", "", grey), ("bmp-colour", "bmp", CHANNEL, green)]
    for name, extension, flags, draw in kinds:
        path = subfolder(name, flags)
        for t in range(frames):
            draw(t).save(path / f"frame{t}.{extension}")


def nwb():
    with h5py.File(form("neurodata.nwb", calibrated=True), "w") as file:
        group = file.create_group("acquisition/cell")
        group.attrs["neurodata_type"] = "TwoPhotonSeries"
        group["data"], group["timestamps"] = np.swapaxes(2 * (movie + 900), 1, 2), 7 + np.arange(frames) / 20
        group["data"].attrs.update(conversion=0.5, offset=-900.0)
        file["processing/ophys/image_mask"] = np.ones((3, width, height))
        for name, spacing in ("other", 1.0), ("this", 0.25):
            file[f"general/optophysiology/{name}/grid_spacing"] = np.float32([spacing, spacing])
            file[f"general/optophysiology/{name}/grid_spacing"].attrs["unit"] = "micrometers"
        group["imaging_plane"] = h5py.SoftLink("/general/optophysiology/this")


for write in storage, colours, imagej, shaped, ome, microscopes, series, arrays, nikon, zeiss, leica, pictures, nwb:
    write()
(folder / "forms.tsv").write_text("".join(rows), encoding="utf-8")
