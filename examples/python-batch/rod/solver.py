"""A cooling fin: a rod whose base is heated from t = 0, and whose tip is insulated.

dT/dt = diffusivity d2T/dx2 - cooling T, where T is the rise above the ambient temperature.
The script knows nothing of Subspan. It reads settings.ini, and writes two tables.
"""

import configparser
import csv

LENGTH, CELLS = 1.0, 50
END, SAVES, STEPS_PER_SAVE = 1.0, 20, 20
DX = LENGTH / CELLS
DT = END / (SAVES * STEPS_PER_SAVE)


def step(temperature, diffusivity, cooling):
    """Backward Euler on finite volumes, solved by the Thomas algorithm. The base is at T = 1."""
    r = diffusivity * DT / DX**2
    diagonal = [1 + 2 * r + cooling * DT] * CELLS
    right = list(temperature)
    diagonal[0] += r
    right[0] += 2 * r
    diagonal[-1] -= r
    for i in range(1, CELLS):
        diagonal[i] -= r * r / diagonal[i - 1]
        right[i] += r * right[i - 1] / diagonal[i - 1]
    right[-1] /= diagonal[-1]
    for i in reversed(range(CELLS - 1)):
        right[i] = (right[i] + r * right[i + 1]) / diagonal[i]
    return right


def write(name, header, rows):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


config = configparser.ConfigParser()
config.read("settings.ini")
settings = {name: float(text) for name, text in config["fin"].items()}

temperature = [0.0] * CELLS
field, history = [], []
for save in range(SAVES + 1):
    time = END * save / SAVES
    field += [(time, (i + 0.5) * DX, value) for i, value in enumerate(temperature)]
    history.append((time, sum(temperature) * DX))
    for _ in range(STEPS_PER_SAVE):
        temperature = step(temperature, **settings)

write("temperature.csv", ["time", "x", "T"], field)
write("history.csv", ["time", "heat"], history)
