from word_count import greet


def test_greet_uses_the_name() -> None:
    assert greet("Python") == "Hello, Python!"
