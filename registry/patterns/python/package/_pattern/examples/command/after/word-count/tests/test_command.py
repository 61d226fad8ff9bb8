import pytest

from word_count.__main__ import main


def test_greets_the_world_by_default(capsys: pytest.CaptureFixture[str]) -> None:
    main([])
    assert capsys.readouterr().out == "Hello, world!\n"
