"""Burgers' equation as an external solver for Subspan. Usage: solver.py CELLS

To connect your own code, replace the four functions above `serve`.
"""

import math
import struct
import sys

CELLS = int(sys.argv[1])
HELLO, INITIAL, RATE, JACOBIAN, SPARSITY, SAMPLE = range(1, 7)


def initial(cell, mu):
    return 1.0


def rate(cell, mu, time, w):
    """f_i = -(w_i^2 - w_(i-1)^2) / (2 dx) + 0.02 exp(source x_i)"""
    inflow, source = mu
    upwind = w[cell - 1] if cell > 0 else inflow
    forcing = 0.02 * math.exp(source * (cell + 0.5) / CELLS)
    return 0.5 * CELLS * (upwind * upwind - w[cell] * w[cell]) + forcing


def derivative(cell, mu, time, w, v):
    """Row `cell` of (df/dw) v."""
    upwind = w[cell - 1] * v[cell - 1] if cell > 0 else 0.0
    return CELLS * (upwind - w[cell] * v[cell])


def reads(cell):
    return [cell - 1, cell] if cell > 0 else [cell]


def serve(requests, answers):
    parts = {0: (range(CELLS), range(CELLS))}  # number: (rows, stencil)
    while header := requests.read(8):
        code, count = struct.unpack("<II", header)
        numbers = struct.unpack(f"<{count}d", requests.read(8 * count))
        if code == HELLO:
            parameter_count = int(numbers[1])
            answer = [1, CELLS, True, True, True]
        elif code == SPARSITY:
            answer = [k for row in range(CELLS) for read in reads(row) for k in (row, read)]
        elif code == SAMPLE:
            part, row_count, *indices = map(int, numbers)
            parts[part] = indices[:row_count], indices[row_count:]
            answer = []
        else:
            mu, rest = numbers[1 : 1 + parameter_count], numbers[1 + parameter_count :]
            answer = evaluate(code, *parts[int(numbers[0])], mu, rest)
        answers.write(struct.pack(f"<II{len(answer)}d", code, len(answer), *answer))
        answers.flush()


def evaluate(code, rows, stencil, mu, numbers):
    if code == INITIAL:
        return [initial(cell, mu) for cell in stencil]
    time, size = numbers[0], len(stencil)
    w, *directions = (
        dict(zip(stencil, numbers[start : start + size])) for start in range(1, len(numbers), size)
    )
    if code == RATE:
        return [rate(cell, mu, time, w) for cell in rows]
    return [derivative(cell, mu, time, w, v) for v in directions for cell in rows]


if __name__ == "__main__":
    serve(sys.stdin.buffer, sys.stdout.buffer)
