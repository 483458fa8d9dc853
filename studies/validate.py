"""Sets the results of studies/paper.toml beside the paper's tables, and checks them.

    python3 studies/validate.py paper/results.csv [docs/validation.md]

The tables are printed, or written between the two markers of the page. The exit code is 1 if a check fails.
"""
import csv
import math
import re
import statistics
import sys
from pathlib import Path

Row = dict[str, str]
Setting = tuple[int, float, float]
Results = dict[tuple[str, Setting], Row]

# Above this, a condition number taken from W only says that W is singular.
SINGULAR = 1e15
WANTED = {"gra": 0.6, "ogra": 1.0, "random": None}
NAMES = {"gra": "GRA", "ogra": "OGRA", "random": "Random"}


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def number(text: str) -> float:
    return float(text) if text else math.inf


def short(text: str, digits: int = 1) -> str:
    value = number(text)
    if math.isinf(value):
        return "singular"
    return f"{value:.3g}" if value < 999 else re.sub(r"e\+0?", "e", f"{value:.{digits}e}")


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def checks(paper: dict[Setting, Row], ours: Results) -> list[list[str]]:
    rows = []
    for method, wanted in WANTED.items():
        ratios = [number(ours[method, at]["condition_number"]) / float(row[f"{method}_condition"])
                  for at, row in paper.items() if float(row[f"{method}_condition"]) < SINGULAR]
        mean = statistics.geometric_mean(ratios)
        verdict = "" if wanted is None else "yes" if mean <= wanted else "NO"
        rows.append([f"{NAMES[method]} condition number, ours over the paper's, geometric mean", str(len(ratios)),
                     f"{mean:.2g}", "" if wanted is None else f"at most {wanted:g}", verdict])
    shots = {at: (int(ours["ogra", at]["shots"]), int(row["ogra_shots"]))
             for at, row in paper.items() if float(row["ogra_condition"]) < SINGULAR}
    misses = [at for at, (mine, theirs) in shots.items() if mine - theirs > max(2, 0.03 * theirs)]
    rows.append(["OGRA shots beyond the paper's, worst cell", str(len(shots)),
                 f"{max(mine - theirs for mine, theirs in shots.values()):+d}", "at most 2, or 3%",
                 f"NO: (K, Δ1, t_f) = {misses}" if misses else "yes"])
    return rows


def cells(points: int, paper: dict[Setting, Row], ours: Results) -> str:
    rows = []
    for at, theirs in paper.items():
        if at[0] == points:
            optimal = ours.get(("optimal", at))
            rows.append([
                f"{at[1]:g}", f"{at[2]:g}", f"{ours['ogra', at]['shots']} ({theirs['ogra_shots']})",
                *(f"{short(ours[method, at]['condition_number'])} ({short(theirs[method + '_condition'], 0)})"
                  for method in WANTED),
                short(optimal["condition_number"]) if optimal else "",
                short(ours["ogra", at]["noise_gain"]), short(optimal["noise_gain"]) if optimal else ""])
    header = ["Δ1", "t_f", "OGRA shots", *NAMES.values(), "Optimal", "OGRA noise gain", "Optimal noise gain"]
    return f"### K = {points}\n\n{table(header, rows)}"


def main(results: str, page: str | None = None) -> int:
    ours = {(row["method"], (int(row["alpha_points"]) * int(row["offset_points"]), float(row["delta1"]),
                             float(row["tf"]))): row for row in read(Path(results)) if row["status"] == "done"}
    sizes = sorted({at[0] for _, at in ours})
    paper = {(int(row["K"]), float(row["delta1"]), float(row["tf"])): row
             for row in read(Path(__file__).with_name("paper-tables.csv")) if int(row["K"]) in sizes}
    if not paper or any((method, at) not in ours for method in WANTED for at in paper):
        sys.exit(f"{results} lacks cells of the paper's tables. Run spired sweep studies/paper.toml.")
    verdicts = checks(paper, ours)
    text = "\n\n".join([table(["Check", "Cells", "Found", "Wanted", "Met"], verdicts),
                        *(cells(points, paper, ours) for points in sizes)])
    if page is None:
        print(text)
    else:
        before, _, after = re.split(r"<!-- /?tables -->", Path(page).read_text(encoding="utf-8"))
        Path(page).write_text(f"{before}<!-- tables -->\n\n{text}\n\n<!-- /tables -->{after}", encoding="utf-8")
    return int(any(row[-1].startswith("NO") for row in verdicts))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
