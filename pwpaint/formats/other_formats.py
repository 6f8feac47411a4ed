"""Formats that `import` knows but does not read, and what to do instead."""

import re

_AS_SVG = "save the drawing as SVG"
_PHOTO = "to paint it, use photo, or Paint a photo in the window"
_BY_CONTENT = {
    rb"SQLite format 3": ("a document or a database", "import reads what export writes"),
    rb"\xd0\xcf\x11\xe0": ("an Office file", "save the table as CSV"),
    rb"%PDF-": ("a PDF", _AS_SVG),
    rb"%!PS|\xc5\xd0\xd3\xc6": ("PostScript", _AS_SVG),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(hei|mif|avi)": (
        "an image",
        _PHOTO,
    ),
    rb"....ftyp|\x1aE\xdf\xa3": ("a film", _PHOTO),
    rb"8BPS": ("a Photoshop file", f"save it as PNG; {_PHOTO}"),
    rb"gimp xcf": ("a GIMP file", f"save it as PNG; {_PHOTO}"),
    rb"CSFCHUNK": ("a Clip Studio file", f"save it as PNG; {_PHOTO}"),
    rb"(note|mark)SN_FILE": ("a Supernote notebook", _AS_SVG),
    rb"\xe4R\\\{\x8c\xd8": ("a OneNote section", "export the ink as InkML"),
    rb"wrd\xf0": ("a PencilKit drawing", _AS_SVG),
    rb"\x93NUMPY|MATLAB \d|\x89HDF|PAR1": ("an array in binary form", "save it as CSV"),
    rb"\s*(999\s[^\n]*\n[^\n]*\n\s*)?0\s+SECTION\s|AC10\d\d": ("an AutoCAD drawing", _AS_SVG),
    rb"\s*(IN|DF);": ("HP-GL for a plotter", _AS_SVG),
    rb"([;(%][^\n]*\n|\s)*+(G\d\d?[ \r\n][^\n]*\n?\s*){2}": ("G-code", _AS_SVG),
    rb'\s*\{\s*"type"\s*:\s*"excalidraw': ("an Excalidraw drawing", _AS_SVG),
    rb'\s*\{\s*"tldrawFileFormatVersion': ("a tldraw drawing", _AS_SVG),
    rb"\s*\(character\s*\(": ("a Zinnia character", "save its points as CSV"),
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": ("compressed", "unpack it first"),
}
_BY_SUFFIX = {
    ".will": ("Wacom's older WILL", "convert it to .uim, or save it as SVG"),
    ".isf": ("Microsoft's Ink Serialized Format", "export the ink as InkML"),
    ".rnote": ("an Rnote notebook", "export it as .xopp"),
    ".goodnotes": ("a Goodnotes notebook", _AS_SVG),
    ".note": ("a Notability or Boox notebook", _AS_SVG),
    ".sdocx": ("a Samsung Notes notebook", _AS_SVG),
    ".nebo": ("a Nebo notebook", _AS_SVG),
    ".kra": ("a Krita file", f"save it as PNG; {_PHOTO}"),
    ".ora": ("an OpenRaster file", f"save it as PNG; {_PHOTO}"),
    ".procreate": ("a Procreate file", f"save it as PNG; {_PHOTO}"),
    ".npz": ("an archive of NumPy arrays", "save it as CSV"),
}
BY_ROOT = {
    "WhiteboardCaptureSession": "an IAM-OnDB recording",
    "gml": "Graffiti Markup Language",
    "mxfile": "a draw.io diagram",
    "html": "a web page",
}
"""XML, by its first element."""


def refusal(head: bytes, suffix: str) -> str | None:
    known = (cause for mark, cause in _BY_CONTENT.items() if re.match(mark, head, re.S))
    found = next(known, _BY_SUFFIX.get(suffix))
    return found and f"this is {found[0]}; {found[1]}"
