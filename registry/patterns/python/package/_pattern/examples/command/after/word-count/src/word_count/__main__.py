"""The word-count command."""

import argparse

from word_count import greet


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="word-count",
        description="Counts \"words\"",
    )
    parser.add_argument("name", nargs="?", default="world", help="who to greet")
    print(greet(parser.parse_args(argv).name))


if __name__ == "__main__":
    main()
