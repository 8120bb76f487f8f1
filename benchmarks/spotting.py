"""Time, memory and cost of the spotting on real terrain, as Markdown tables.

python benchmarks/spotting.py TERRAIN_FOLDER [lines] [long] [standards] [shifted] [unpruned]
"""

import argparse
import itertools
import statistics
import tempfile
import time
from pathlib import Path

from measuring import LONG_DEM, LONG_ROUTE, design, print_table, write_route

# Each route of tests/support/real_routes.py, with the obstacles that the terrain folder has for it.
LINES = {
    "Plainfield, flat, lakes": ("plainfield_wi_10m.tif", "plainfield_wi_lakes.gpkg"),
    "Wake, rolling, streams": ("wake_nc_30m.tif", "wake_nc_streams.gpkg"),
    "Popayán plateau, ravines": ("popayan_cali_90m_epsg9377.tif", None),
    "La Unión, plain to mountain": ("la_union_valle_12m.tif", None),
    "Central Cordillera, mountain": ("N02W077.hgt", None),
}


def inputs(terrain, work, dem, obstacles):
    from real_routes import REAL_ROUTES

    route = write_route(work / "route.geojson", REAL_ROUTES[dem])
    return ["--route", route, "--dem", terrain / dem, *(["--obstacles", terrain / obstacles] if obstacles else [])]


def saving_pct(summary):
    return 100 - 100 * summary["cost"] / summary["template_cost"]


def gap_pct(summary):
    return 100 * summary["cost"] / summary["lower_bound"] - 100


HEADERS = ["Line", "km", "Supports", "Complies", "Spotting, s", "Bound, s", "Export, s", "Command, s", "MB"]
HEADERS += ["Below template, %", "Above bound, %"]


def row_of(name, run):
    summary, seconds = run.summary, run.summary["seconds"]
    times = [seconds["spotting"], seconds.get("bound", 0), seconds["export"], run.seconds]
    quality = [f"{saving_pct(summary):.1f}", f"{gap_pct(summary):.1f}" if summary["lower_bound"] else "none"]
    size = [f"{summary['length_m'] / 1000:.1f}", summary["supports"], "yes" if summary["compliant"] else "NO"]
    return [name, *size, *(f"{each:.2f}" for each in times), f"{run.megabytes:.0f}", *quality]


def lines(terrain, work):
    runs = {name: design(work / "out", *inputs(terrain, work, *files), repeats=2) for name, files in LINES.items()}
    print_table(HEADERS, [row_of(*each) for each in runs.items()])
    print(f"Mean saving: {statistics.mean(saving_pct(run.summary) for run in runs.values()):.1f} %\n")


def long(terrain, work):
    rows = []
    for name, vertices in (("First tenth", LONG_ROUTE[:3]), ("Popayán to Cali", LONG_ROUTE)):
        route = write_route(work / "route.geojson", vertices)
        rows.append(row_of(name, design(work / "out", "--route", route, "--dem", terrain / LONG_DEM)))
    print_table(HEADERS, rows)


def standards(terrain, work):
    from plantillado.core.standards.loader import standard_names

    files = inputs(terrain, work, "N02W077.hgt", None)
    print_table(HEADERS, [row_of(name, design(work / "out", *files, "--standard", name)) for name in standard_names()])


def shifted(terrain, work):
    """The gap on seeded variants of the five lines, without obstacles."""
    import numpy as np
    from plantillado import Surroundings, design_routes, load_criteria, route_from_points
    from real_routes import REAL_ROUTES

    generator, gaps_pct = np.random.default_rng(1), []
    for (dem, points), variant in itertools.product(REAL_ROUTES.items(), range(3)):
        moved = points + generator.uniform(-0.006, 0.006, 2) + generator.uniform(-0.002, 0.002, (len(points), 2))
        route = route_from_points(moved[:: -1 if variant % 2 else 1], "EPSG:4326")
        (own,) = design_routes([route], Surroundings([terrain / dem]), load_criteria())
        if own.compliant:
            gaps_pct.append(100 * own.cost / own.lower_bound - 100)
        else:
            print(f"{dem}, variant {variant}: {sorted({each.rule for each in own.analysis.errors})}")
    print(f"Above bound, %: {np.sort(gaps_pct).round(1)}; mean {np.mean(gaps_pct):.1f}\n")


def unpruned(terrain, work):
    """The command's own spotting against the tests' plain search. Both start with no tables made."""
    import brute_force
    from plantillado.core.corridor import Corridor
    from plantillado.core.storage import load_design

    rows = []
    for name, files in LINES.items():
        ours_s = design(work / "out", *inputs(terrain, work, *files), "--outputs", "data").summary["seconds"][
            "spotting"
        ]
        ours = load_design(work / "out" / "design.gpkg")
        corridor, started = Corridor(ours.profile, ours.criteria.changed({})), time.perf_counter()
        plain = brute_force.unpruned(corridor, ours.step_m)
        plain_s = time.perf_counter() - started
        times = f"{ours_s:.2f}", f"{plain_s:.1f}", f"{plain_s / ours_s:.0f}"
        rows.append([name, *times, f"{100 * ours.cost / plain.cost - 100:+.2f}", "yes" if plain.compliant else "no"])
    print_table(["Line", "Spotting, s", "Unpruned, s", "Times faster", "Cost against it, %", "It complies"], rows)


def main():
    parts = {part.__name__: part for part in (lines, long, standards, shifted, unpruned)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("terrain", type=Path)
    parser.add_argument("parts", nargs="*", help="default: all")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        for name in arguments.parts or parts:
            parts[name](arguments.terrain, Path(work))


if __name__ == "__main__":
    main()
