"""Writes the test fonts beside this file. Needs fontTools. Every letter is a bar, as wide as the face is heavy."""

from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from fontTools.ttLib.tables.TupleVariation import TupleVariation

HERE: Path = Path(__file__).parent
RESTRICTED: int = 2


def font(family: str, weight: int = 400, letters: str = "x", fs_type: int = 0, is_blank: bool = False) -> FontBuilder:
    bar = TTGlyphPen(None)
    bar.moveTo((0, 0))
    for corner in [(0, 700), (weight, 700), (weight, 0)]:
        bar.lineTo(corner)
    bar.closePath()
    ink, blank = bar.glyph(), TTGlyphPen(None).glyph()
    builder = FontBuilder(1000)
    builder.updateHead(created=0, modified=0)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder([".notdef", "space", "letter", "layer"])
    builder.setupCharacterMap({32: "space"} | {ord(letter): "letter" for letter in letters})
    builder.setupGlyf({".notdef": blank, "space": blank, "letter": blank if is_blank else ink, "layer": ink})
    builder.setupHorizontalMetrics({name: (weight + 100, 0) for name in builder.font.getGlyphOrder()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": f"{family}-{weight}".replace(" ", "")})
    builder.setupOS2(usWeightClass=weight, fsType=fs_type)
    builder.setupPost()
    return builder


def variable() -> FontBuilder:
    builder = font("Bars", weight=100)
    builder.setupFvar([("wght", 100, 100, 900, "Weight")], [])
    stay, move = (0, 0), (800, 0)
    builder.setupGvar({"letter": [TupleVariation({"wght": (0, 1, 1)}, [stay, stay, move, move, stay, move, stay, stay])]})
    return builder


def colour() -> FontBuilder:
    builder = font("Paint", is_blank=True)
    builder.setupCOLR({"letter": [("layer", 0)]})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    return builder


def collection() -> TTCollection:
    faces = TTCollection()
    faces.fonts = [font(f"Bars CJK {region}", letters="直").font for region in ["SC", "JP", "KR", "TC"]]
    return faces


variable().save(HERE / "variable.ttf")
colour().save(HERE / "colour.ttf")
font("Locked", fs_type=RESTRICTED).save(HERE / "locked.ttf")
font("Bars Thai", letters="".join(map(chr, range(0xE01, 0xE5C)))).save(HERE / "thai.ttf")
collection().save(HERE / "regions.ttc")
