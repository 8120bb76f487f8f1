"""The lower bound's parts, held against the checker on lines that no search would choose."""

from dataclasses import replace

import numpy as np
from plantillado.core.bound.ground import Ground
from plantillado.core.bound.prices import Prices
from plantillado.core.bound.proof import covered_lattice
from plantillado.core.bound.running import Running
from plantillado.core.bound.sites import GROUP, Sites
from plantillado.core.bound.spans import Spans
from plantillado.core.checks.judge import judge
from plantillado.core.layout import Structure
from plantillado.core.progress import silent
from plantillado.core.spotting.menu import ROLE_OF, Role, menu_of
from plantillado.core.spotting.pins import required_pins
from plantillado.core.spotting.sizing import Stake, size, stake_of


def shaken(design, generator):
    """The analysis of a design with supports moved, dropped and given other shapes and roles, and sized again."""
    corridor, stakes = design.corridor, []
    pins = {pin.station_m: pin for pin in required_pins(corridor)}
    reach_m = np.median([span.length_m for span in design.analysis.spans]) / 4
    for each in design.analysis.supports:
        stake, pin = stake_of(corridor, each.support), pins.get(each.station_m)
        if not pin:
            at_m = each.station_m + round(generator.uniform(-reach_m, reach_m))
            near_m = [stakes[-1].support.station_m, *pins]
            if min(at_m - near_m[0], *(abs(at_m - one) for one in near_m)) < corridor.criteria.line.min_span_m:
                continue
            if generator.random() < 0.07:
                continue
            stake = replace(stake, support=replace(stake.support, station_m=at_m))
        if generator.random() < 0.5:
            menu, roles = menu_of(corridor.criteria, each.place, Structure()), pin.roles if pin else tuple(Role)[:3]
            keys = [key for key in menu.groups if key[1] in roles and len(menu.options(*key, each.deflection_deg))]
            weights = np.array([4.0 if role == Role.RUNNING else 1.0 for _, role in keys])
            stake = Stake(stake.support, *keys[generator.choice(len(keys), p=weights / weights.sum())])
        stakes.append(stake)
    return judge(corridor, size(corridor, sorted(stakes, key=lambda stake: stake.support.station_m)))


def audit(corridor, analyses, step_m):
    """What the bound takes each compliant support for, over its cost, and the compliant spans that it rules out."""
    layout = sorted({each.support for one in analyses for each in one.supports}, key=lambda each: each.station_m)
    lattice = covered_lattice(corridor, layout, step_m, corridor.criteria.line.min_span_m)
    sites = Sites(Ground(lattice))
    prices = Prices(sites, step_m, silent)
    spans = {stretch: Spans(stretch, stretch.first, stretch.end) for stretch in sites.stretches}
    shares, ruled_out = [], []
    for analysis in analyses:
        rigging = analysis.rigging
        at = lattice.stations_m.searchsorted(rigging.stations_m).tolist()
        shapes = [lattice.shapes.index(shape) for shape in rigging.shapes]
        ruling_m, truxa = rigging.ruling[corridor.lowest]
        # The bound covers a section only in its stretch's climate, and with spans within the limit.
        too_long = {rigging.section_of_span[each.span] for each in analysis.errors if each.rule == "span-length"}
        classes = []
        for span, section in enumerate(rigging.section_of_span.tolist()):
            stretch = sites.stretch_from(at[span])
            covered = section not in too_long and rigging.climates[section] == stretch.levels.climate
            classes.append(
                stretch.classes.edges_m[1:-1].searchsorted(ruling_m[section] / truxa[section]) if covered else None
            )
        failing = {each.support for each in analysis.errors}
        misplaced = {row for row in range(len(at)) if not sites.ground.usable[shapes[row], at[row]]}
        assert misplaced <= failing
        bad_spans = {each.span for each in analysis.errors} | misplaced | {row - 1 for row in misplaced}
        good = [span not in bad_spans and own is not None for span, own in enumerate(classes)]
        for span in np.flatnonzero(good):
            own = spans[sites.stretch_from(at[span])]
            if (
                own.least[shapes[span], at[span + 1] - at[span] - 1, shapes[span + 1], at[span] - own.start]
                > classes[span]
            ):
                ruled_out.append(analysis.spans[span])
        for row, each in enumerate(analysis.supports):
            sides = max(row - 1, 0), min(row, len(good) - 1)
            if row in failing or not all(good[span] for span in sides):
                continue
            role, shape = ROLE_OF[each.function], shapes[row]
            own_sites = sites.at(at[row])[role]
            if role == Role.RUNNING:
                own, running = spans[own_sites[0].ahead], Running(prices, own_sites[0], 1)
                here = slice(at[row] - own.start, at[row] - own.start + 1)
                rows = running.rows(shape, own.behind.across(here, -2).of(shape), own.ahead.across(here, -1).of(shape))
                least = running.costs[rows[0, at[row + 1] - at[row] - 1, at[row] - at[row - 1] - 1], classes[row]]
            else:
                wind_bin = prices.bins(rigging.wind_spans_m[row])
                pairs = zip(own_sites, sides, strict=True)
                least = max(prices.tables[site][shape, 0, wind_bin, classes[span] // GROUP] for site, span in pairs)
            shares.append((least / each.cost, each))
    return shares, ruled_out
