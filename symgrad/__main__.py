"""The `symgrad` command."""

import gc


def main() -> None:
    # Start-up makes many objects and little garbage: looking for it there, and again at exit, would
    # take a fifth of a short run.
    gc.set_threshold(200_000)
    from symgrad.cli.main import symgrad

    try:
        symgrad(prog_name="symgrad")
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
