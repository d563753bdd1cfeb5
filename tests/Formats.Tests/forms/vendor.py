"""Writes Nikon ND2, Zeiss CZI and Leica LIF files from their public descriptions, since no package here can."""

import struct
import subprocess
import zlib

import numpy as np


def lite(name, value):
    """One item of Nikon's binary metadata. A dict or a list is a list of items."""
    label = (name + "\0").encode("utf-16le")
    if isinstance(value, (dict, list)):
        items = [lite(*item) for item in (value.items() if isinstance(value, dict) else (("", each) for each in value))]
        length = 2 + len(label) + 12 + sum(map(len, items))
        kind, body = 11, struct.pack("<IQ", len(items), length) + b"".join(items) + bytes(8 * len(items))
    elif isinstance(value, bytes):
        kind, body = 9, struct.pack("<Q", len(value)) + value
    elif isinstance(value, str):
        kind, body = 8, (value + "\0").encode("utf-16le")
    else:
        kind, code = {bool: (1, "<?"), int: (3, "<I"), float: (6, "<d")}[type(value)]
        body = struct.pack(code, value)
    return bytes([kind, len(label) // 2]) + label + body


def variant(name, value):
    """The same, as the XML of version 2."""
    if isinstance(value, bytes):
        value = [bool(flag) for flag in value]
    if isinstance(value, (dict, list)):
        items = value.items() if isinstance(value, dict) else ((f"_{i:02}", each) for i, each in enumerate(value))
        return f'<{name} runtype="CLxListVariant">{"".join(variant(*item) for item in items)}</{name}>'
    return f'<{name} value="{str(value).lower() if isinstance(value, bool) else value}"/>'


def loop(kind, settings, inner=None, **more):
    return dict(eType=kind, uLoopPars=settings, **more, **({"ppNextLevelEx": [inner]} if inner else {}))


def nd2(path, frames, experiment, seconds, version=3, packed=False, compression=2, picture=(), samples=None, page=16):
    """frames is frames x rows x columns x channels, and seconds has a time for each."""
    count, height, width, channels = frames.shape
    row_bytes = -(-width * channels * frames.itemsize // 4) * 4
    planes = {f"a{i}": dict(uiCompCount=each, sDescription=f"dye {i}") for i, each in enumerate(samples or [1] * channels)}
    described = dict(sPicturePlanes=dict(uiCompCount=channels, sPlaneNew=planes),
                     dCalibration=0.25, dAspect=1.0, bCalibrated=True)
    attributes = dict(uiWidth=width, uiWidthBytes=row_bytes, uiHeight=height, uiComp=channels, uiBpcInMemory=8 * frames.itemsize,
                      uiSequenceCount=count, eCompression=compression, ePixelType=2 if frames.dtype.kind == "f" else 1)
    entries = []
    with open(path, "wb") as file:
        def chunk(name, body):
            entries.append(name.encode() + struct.pack("<QQ", file.tell(), len(body)))
            label = name.encode() + bytes(-(file.tell() + 16 + len(name)) % page)
            file.write(struct.pack("<IIQ", 0x0ABECEDA, len(label), len(body)) + label + body)

        def tree(name, suffix, value):
            if version == 2:
                return chunk(f"{name}{suffix}!", f'<variant version="1.0">{variant("no_name", value)}</variant>'.encode())
            body = lite("SLx" + name, value)
            return chunk(f"{name}LV{suffix}!", b"L" + bytes(11) + zlib.compress(body) if packed else body)

        chunk("ND2 FILE SIGNATURE CHUNK NAME01!", f"Ver{version}.0".encode().ljust(64, b"\0"))
        if experiment:
            tree("ImageMetadata", "", experiment)
        tree("ImageMetadataSeq", "|0", {**described, **dict(picture)})
        for index, frame in enumerate(frames):
            rows = b"".join(row.tobytes().ljust(row_bytes, b"\xee") for row in frame)
            stamp = struct.pack("<d", 1000 * seconds[index])
            chunk(f"ImageDataSeq|{index}!", stamp + (rows if compression else zlib.compress(rows)))
        tree("ImageAttributes", "", attributes)
        end = b"ND2 CHUNK MAP SIGNATURE 0000001!" + struct.pack("<Q", file.tell())
        chunk("ND2 FILEMAP SIGNATURE NAME 0001!", b"".join(entries) + end)


def segment(name, body):
    room = -(-len(body) // 32) * 32
    return name.ljust(16, b"\0") + struct.pack("<QQ", room, len(body)) + body.ljust(room, b"\0")


def zstd(image, compression):
    data, header = image.tobytes(), b""
    if compression == 6 and image.itemsize == 2:
        data, header = data[0::2] + data[1::2], bytes([3, 1, 1])
    elif compression == 6:
        header = bytes([1])
    command = ["zstd", "-1", f"--stream-size={len(data)}"]
    return header + subprocess.run(command, input=data, capture_output=True, check=True).stdout


def czi(path, blocks, compression=0, stamps=None, image_xml="", directory_first=False, split=None, height_um=0.25):
    """blocks lists (coordinates, image, time of day in seconds or None). Those from split on go to a second file."""
    def header(part, directory, metadata, attachments):
        fields = struct.pack("<II8x16s16sIQQIQ", 1, 0, b"document", b"file%d" % part, part, directory, metadata, 0, attachments)
        return segment(b"ZISRAWFILE", fields.ljust(512, b"\0"))

    def entry(place, image, position, part):
        extents = {"X": (0, image.shape[1]), "Y": (0, image.shape[0])}
        extents.update({letter: at if isinstance(at, tuple) else (at, 1) for letter, at in place.items()})
        pixel_type = {("u1", 2): 0, ("u2", 2): 1, ("f4", 2): 2, ("u1", 3): 3, ("u2", 3): 4}[image.dtype.str[1:], image.ndim]
        stored = {"X": image.shape[1], "Y": image.shape[0]}
        return struct.pack("<2sIQII6xI", b"DV", pixel_type, position, part, compression, len(extents)) + b"".join(
            struct.pack("<4siifi", letter.encode(), start, size, 0, stored.get(letter, size))
            for letter, (start, size) in extents.items())

    def directory(entries):
        return segment(b"ZISRAWDIRECTORY", struct.pack("<I124x", len(entries)) + b"".join(entries))

    scale = "".join(f'<Distance Id="{letter}"><Value>{um}E-06</Value></Distance>' for letter, um in zip("XY", [0.25, height_um]))
    xml = (f"<ImageDocument><Metadata><Information><Image>{image_xml}</Image></Information>"
           f"<Scaling><Items>{scale}</Items></Scaling></Metadata></ImageDocument>").encode()
    reserved = len(directory([entry(place, image, 0, 0) for place, image, _ in blocks])) if directory_first else 0
    files = [bytearray(header(0, 0, 0, 0) + bytes(reserved)), bytearray(header(1, 0, 0, 0))]
    metadata, entries, attachments = len(files[0]), [], 0
    files[0] += segment(b"ZISRAWMETADATA", struct.pack("<I252x", len(xml)) + xml)
    for index, (place, image, seconds) in enumerate(blocks):
        part = int(split is not None and index >= split)
        entries.append(entry(place, image, len(files[part]), part))
        minutes, rest = divmod(seconds or 0, 60)
        time = "" if seconds is None else f"<AcquisitionTime>2024-07-08T09:{minutes:02.0f}:{rest:010.7f}Z</AcquisitionTime>"
        tags = f"<METADATA><Tags>{time}</Tags></METADATA>".encode()
        data = zstd(image, compression) if compression in (5, 6) else image.tobytes()
        sizes = struct.pack("<IIQ", len(tags), 0, len(data))
        files[part] += segment(b"ZISRAWSUBBLOCK", (sizes + entries[-1]).ljust(256, b"\0") + tags + data)
    if stamps is not None:
        listed = struct.pack("<2s10xQI16x8s80s", b"A1", len(files[0]), 0, b"CZTIMS", b"TimeStamps")
        data = struct.pack(f"<II{len(stamps)}d", 8 + 8 * len(stamps), len(stamps), *stamps)
        files[0] += segment(b"ZISRAWATTACH", (struct.pack("<I12x", len(data)) + listed).ljust(256, b"\0") + data)
        attachments = len(files[0])
        files[0] += segment(b"ZISRAWATTDIR", struct.pack("<I252x", 1) + listed)
    start = 544 if directory_first else len(files[0])
    files[0][start:start + reserved] = directory(entries)
    files[0][:544] = header(0, start, metadata, attachments)
    path.write_bytes(files[0])
    if split is not None:
        path.with_name(f"{path.stem} (1).czi").write_bytes(files[1])


def series(index, array, axes, seconds=None, interval=0.05, halves=False, height_um=0.25):
    """The XML of one Leica series. axes has a letter for each axis: C, or one of XYZTLRM for Leica's dimensions."""
    ids = dict(X=1, Y=2, Z=3, T=4, L=5, R=6, M=10)
    array = np.ascontiguousarray(array)
    stride = array.strides[axes.index("C")] if "C" in axes else 0
    channels = "".join(
        f'<ChannelDescription DataType="{int(array.dtype.kind == "f")}" ChannelTag="{3 - c if axes[-1] == "C" else 0}" '
        f'Resolution="{12 if array.itemsize == 2 else 8 * array.itemsize}" BytesInc="{c * stride}"/>'
        for c in range(array.shape[axes.index("C")] if "C" in axes else 1))
    steps = dict(X=0.25e-6, T=interval)
    dimensions = "".join(
        f'<DimensionDescription DimID="{ids[letter]}" NumberOfElements="{size}" Unit="{"s" if letter == "T" else "m"}" '
        f'Length="{steps.get(letter, height_um * 1e-6) * (size - 1):e}" BytesInc="{step}"/>'
        for letter, size, step in list(zip(axes, array.shape, array.strides))[::-1] if letter != "C")
    ticks = [] if seconds is None else [0x1d71114eb8b44f0 + round(1e7 * each) for each in seconds]
    stamps = " ".join(f"{tick:x}" for tick in ticks)
    if halves:
        stamps = "".join(f'<TimeStamp HighInteger="{tick >> 32}" LowInteger="{tick & 0xFFFFFFFF}"/>' for tick in ticks)
    return (f'<Element Name="Series{index}"><Data><Image><ImageDescription><Channels>{channels}</Channels>'
            f'<Dimensions>{dimensions}</Dimensions></ImageDescription><TimeStampList>{stamps}</TimeStampList></Image></Data>'
            f'<Memory Size="{array.nbytes}" MemoryBlockID="MemBlock_{index}"/></Element>')


def text_field(text):
    return struct.pack("<BI", 0x2A, len(text)) + text.encode("utf-16le")


def leica_block(body):
    return struct.pack("<II", 0x70, len(body)) + body


def lif(path, everything, version=2):
    """everything lists the arguments of series, without the index."""
    children = "".join(series(index, **each) for index, each in enumerate(everything))
    xml = (f'<LMSDataContainerHeader Version="{version}"><Element Name="project"><Data><Experiment/></Data>'
           f'<Memory Size="0" MemoryBlockID="MemBlock_99"/><Children>{children}</Children></Element></LMSDataContainerHeader>')
    with open(path, "wb") as file:
        file.write(leica_block(text_field(xml)))
        for index, data in [(99, b"")] + [(index, each["array"].tobytes()) for index, each in enumerate(everything)]:
            size = struct.pack("<BQ" if version == 2 else "<BI", 0x2A, len(data))
            file.write(leica_block(size + text_field(f"MemBlock_{index}")) + data)


def lof(path, array, axes):
    xml = f'<LMSDataContainerHeader Version="2">{series(0, array, axes)}</LMSDataContainerHeader>'
    sizes = struct.pack("<BIBIBQ", 0x2A, 2, 0x2A, 1, 0x2A, array.nbytes)
    path.write_bytes(leica_block(text_field("LMS_Object_File")) + sizes + array.tobytes() + leica_block(text_field(xml)))
