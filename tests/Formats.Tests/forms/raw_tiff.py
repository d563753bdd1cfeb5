"""Writes little-endian TIFFs tag by tag, for the layouts that tifffile reads but does not write."""

import struct

import numpy as np
import tifffile

BYTE, ASCII, SHORT, LONG, RATIONAL = 1, 2, 3, 4, 5


class RawTiff:
    def __init__(self):
        self.data = bytearray(b"II*\0\0\0\0\0")
        self.link = 4

    def append(self, block):
        self.data += b"\0" * (len(self.data) % 2)
        self.data += block
        return len(self.data) - len(block)

    def page(self, shape, bits, strips, extra=()):
        """A tag is (code, type, count, bytes). Strips are (offset, size), one for each sample."""
        count = len(strips)
        tags = {code: (kind, len(values), struct.pack(f"<{len(values)}{'H' if kind == SHORT else 'I'}", *values))
                for code, kind, values in [
                    (256, LONG, [shape[1]]), (257, LONG, [shape[0]]), (258, SHORT, [bits] * count), (259, SHORT, [1]),
                    (262, SHORT, [1]), (273, LONG, [s[0] for s in strips]), (277, SHORT, [count]),
                    (279, LONG, [s[1] for s in strips]), (284, SHORT, [2 if count > 1 else 1])]}
        tags.update({code: rest for code, *rest in extra})
        entries = b"".join(
            struct.pack("<HHI", code, kind, n)
            + (struct.pack("<I", self.append(value)) if len(value) > 4 else value.ljust(4, b"\0"))
            for code, (kind, n, value) in sorted(tags.items()))
        struct.pack_into("<I", self.data, self.link, self.append(struct.pack("<H", len(tags)) + entries + b"\0" * 4))
        self.link = len(self.data) - 4

    def strip(self, block):
        return self.append(block), len(block)


def packed(path, movie, bits):
    tiff = RawTiff()
    for frame in movie:
        digits = (frame[..., None] >> np.arange(bits - 1, -1, -1)) & 1
        tiff.page(frame.shape, bits, [tiff.strip(np.packbits(digits.reshape(len(frame), -1), axis=1).tobytes())])
    path.write_bytes(tiff.data)


def stk(path, planes, wavelengths):
    """0.25 µm pixels, and 20 time points a second."""
    tiff, count = RawTiff(), len(planes)
    start = tiff.append(planes.astype("<u2").tobytes())
    scale, unit = tiff.append(struct.pack("<II", 1, 4)), tiff.append(struct.pack("<I", 3) + b"um\0")
    times = [3_600_000 + i * 50 // len(wavelengths) for i in range(count)]
    tiff.page(planes.shape[1:], 16, [(start, planes[0].size * 2)], [
        (33628, LONG, 4, struct.pack("<8I", 3, 1, 4, scale, 5, scale, 6, unit)),
        (33629, RATIONAL, count, b"".join(struct.pack("<6I", 0, 1, 2460000, time, 2460000, time) for time in times)),
        (33630, RATIONAL, count, b"".join(struct.pack("<II", wavelengths[i % len(wavelengths)], 1) for i in range(count)))])
    path.write_bytes(tiff.data)
    with tifffile.TiffFile(path) as check:
        assert check.is_stk and check.stk_metadata["XCalibration"] == 0.25 and np.array_equal(check.asarray(), planes)


def lsm(path, movie):
    """Frames × channels × rows × columns, with 0.25 µm pixels at 20 Hz."""
    tiff, (frames, channels, height, width) = RawTiff(), movie.shape
    record = np.zeros(1, tifffile.TIFF.CZ_LSMINFO)
    stamps = tiff.append(struct.pack(f"<ii{frames}d", 8 + 8 * frames, frames, *(100 + 0.05 * np.arange(frames))))
    for name, value in dict(
            MagicNumber=0x0400494C, StructureSize=record.nbytes, DimensionX=width, DimensionY=height, DimensionZ=1,
            DimensionChannels=channels, DimensionTime=frames, DataType=2, VoxelSizeX=0.25e-6, VoxelSizeY=0.25e-6, ScanType=3,
            OffsetTimeStamps=stamps).items():
        record[name] = value

    # With two channels, Zeiss points to three bit depths while counting two.
    depths = [(258, SHORT, 2, struct.pack("<3H", 16, 16, 0)), (262, SHORT, 1, b"\2")] if channels == 2 else []
    for index, frame in enumerate(movie.astype("<u2")):
        header = [(34412, BYTE, record.nbytes, record.tobytes())] if index == 0 else []
        tiff.page((height, width), 16, [tiff.strip(channel.tobytes()) for channel in frame], header + depths)
        tiff.page((8, 8), 8, [tiff.strip(bytes(64)) for _ in range(3)], [(254, LONG, 1, b"\1"), (262, SHORT, 1, b"\2")])
    path.write_bytes(tiff.data)
    with tifffile.TiffFile(path) as check:
        assert check.is_lsm and np.array_equal(check.asarray().squeeze(), movie.squeeze())
