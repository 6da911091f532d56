"""Serves the package reedsolo over standard input and output, one request a line.

The arguments are the bits of a symbol and the number of parity symbols. `parity` with data is
answered by its parity. `correct` with a codeword is answered by its data, or by an empty line if
the decoder gives up. Symbols are decimal numbers with spaces between them.
"""

import sys

from reedsolo import ReedSolomonError, RSCodec  # type: ignore[import-untyped]


def answer(codec: RSCodec, request: str, symbols: list[int]) -> list[int]:
    if request == "parity":
        return list(codec.encode(symbols))[len(symbols) :]
    try:
        return list(codec.decode(symbols)[0])
    except ReedSolomonError:
        return []


def main() -> None:
    symbol_bits, parity_symbols = map(int, sys.argv[1:])
    codec = RSCodec(parity_symbols, nsize=2**symbol_bits - 1, c_exp=symbol_bits)
    for line in sys.stdin:
        request, *symbols = line.split()
        print(*answer(codec, request, list(map(int, symbols))), flush=True)


if __name__ == "__main__":
    main()
