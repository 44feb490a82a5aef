from pathlib import Path

from ssvep_stimulator import _lettering


def test_letters_that_the_font_lacks_come_from_another_or_draw_a_warning(monkeypatch, caplog):
    other = str(Path(_lettering._own_face()).with_name("STIXGeneral.ttf"))
    monkeypatch.setattr(_lettering, "_SYSTEM_FACES", ("no-such-font.ttf", other))
    assert _lettering._face_for("Größe λ ж") == _lettering._own_face()
    assert _lettering._face_for("\N{MATHEMATICAL BOLD FRAKTUR CAPITAL A}") == other
    assert caplog.text == ""
    assert _lettering.lettering("a 左", 20, 100, "center").getbbox()
    assert 'No font here has "左"' in caplog.text
