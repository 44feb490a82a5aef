from pathlib import Path
from xml.etree import ElementTree

from ssvep_boxes._catalogue import BOXES
from ssvep_boxes._designer.metaboxes import checksum, metabox_files
from ssvep_boxes._designer.parts import Kind, Stream


def test_the_checksum_is_designers():
    signal, number = [(Stream.SIGNAL, None)], (Kind.FLOAT, None)
    assert checksum(signal, signal, [number, number]) == 0xC5FF41E9_CCC59A01
    sides = [(Stream.SIGNAL, 6), (Stream.STIMULATIONS, 7)], [(Stream.FEATURE_VECTOR, 8), (Stream.STIMULATIONS, 9)]
    items = ([(kind, 1 << 32 | n) for kind, n in side] for side in (*sides, [(Kind.STRING, 1), (Kind.FILE, 2)]))
    assert checksum(*items) == 0x3FC3E95A_0A49E0B4


def test_each_metabox_is_described_and_hands_its_settings_on():
    for spec, text in zip(BOXES.values(), metabox_files().values(), strict=True):
        root = ElementTree.fromstring(text)
        assert {"SSVEP", spec.name, spec.summary, spec.description} < {
            v.text for v in root.findall("Attributes/*/Value")
        }
        inner = {s.findtext("Name"): s.findtext("Value") for s in root.findall("Boxes/Box/Settings/Setting")}
        assert [inner[s.name] for s in spec.settings] == [f"$var{{{s.text}}}" for s in root.findall("Settings/*/Name")]


def test_the_reference_names_every_box_port_and_setting():
    sections = (Path(__file__).parents[2] / "docs/boxes.md").read_text("utf-8").split("\n## ")
    by_title = {section.partition("\n")[0]: section for section in sections}
    for name, spec in BOXES.items():
        assert [p.name for p in (*spec.inputs, *spec.outputs, *spec.settings) if p.name not in by_title[name]] == []
