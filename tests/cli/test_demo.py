def test_the_demo_decodes_a_simulated_subject_and_overwrites_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ssvep-demo").mkdir()
    (tmp_path / "ssvep-demo" / "model.json").write_text("mine", encoding="utf-8")
    printed = cli("demo").out
    assert "Simulated result" in printed
    assert printed.count("hit after") >= 11
    assert (tmp_path / "ssvep-demo-2" / "timeline.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "ssvep-demo" / "model.json").read_text(encoding="utf-8") == "mine"
