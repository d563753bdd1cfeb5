"""Writes vendor files that are odd or cannot be read, into the current folder. Each image's pixels all equal its number."""

from pathlib import Path

import numpy as np
import vendor


def images(count, *shape):
    return (np.arange(count).reshape(-1, *[1] * len(shape)) * np.ones(shape)).astype("u2")


def nd2(name, count, experiment, channels=1, seconds=None, **options):
    vendor.nd2(Path(name), images(count, 5, 7, channels), experiment, seconds or np.arange(count) / 10, **options)


def czi(name, places, **options):
    vendor.czi(Path(name), [(place, image, None) for place, image in zip(places, images(len(places), 5, 7))], **options)


def time_loop(count, inner=None):
    return vendor.loop(1, dict(uiCount=count, dPeriod=100.0), inner)


planes = vendor.loop(4, dict(uiCount=2))
nd2("plain.nd2", 12, time_loop(6, planes), channels=2)
nd2("stopped.nd2", 7, time_loop(10, planes))
nd2("one-more.nd2", 4, time_loop(3))
nd2("ran-on.nd2", 6, time_loop(2))
nd2("no-loop.nd2", 3, None)
nd2("stack.nd2", 2, planes)
nd2("paused.nd2", 8, time_loop(8), seconds=[3, 3.1, 3.2, 3.3, 9, 9.1, 9.2, 9.3])
nd2("lossy.nd2", 2, time_loop(2), compression=1)
nd2("spectral.nd2", 2, time_loop(2), channels=32, samples=[32])
nd2("line.nd2", 2, time_loop(2), picture=dict(ePictureYAxis=2))
nd2("custom.nd2", 4, time_loop(2, vendor.loop(7, dict(uiCount=2))))
nd2("uncalibrated.nd2", 2, time_loop(2), picture=dict(bCalibrated=False))
Path("old.nd2").write_bytes(b"\0\0\0\x0cjP  \r\n\x87\n" + bytes(64))

times = [dict(T=t) for t in range(12)]
czi("plain.czi", times)
czi("directory-first.czi", times, directory_first=True)
czi("parts.czi", times, split=5)
Path("parts (1).czi").rename("later.czi")
czi("gap.czi", times[:3] + times[4:])
czi("oblong.czi", times, height_um=0.5)
czi("jpeg-xr.czi", times, compression=4)
czi("mosaic.czi", [dict(T=0, M=m, X=(7 * m, 7)) for m in range(2)])
czi("airyscan.czi", [dict(T=0, H=h) for h in range(4)])
czi("pyramid.czi", times[:2] + [dict(T=0, X=(0, 14), Y=(0, 10))])
bands = "<Dimensions><Channels><Channel><AcquisitionMode>SpectralImaging</AcquisitionMode></Channel></Channels></Dimensions>"
czi("spectral.czi", [dict(C=c) for c in range(32)], image_xml=bands)
vendor.czi(Path("line.czi"), [(dict(T=(0, 5), Y=(0, 1)), images(1, 7), None)])

movie = dict(array=images(12, 5, 7), axes="TYX")
vendor.lif(Path("plain.lif"), [movie])
vendor.lif(Path("oblong.lif"), [dict(movie, height_um=0.5)])
vendor.lif(Path("spectral.lif"), [dict(movie, axes="LYX"), movie])
vendor.lif(Path("mosaic.lif"), [dict(movie, axes="MYX")])
vendor.lif(Path("line.lif"), [dict(array=images(12, 7), axes="TX")])
