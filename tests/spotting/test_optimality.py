"""The search against brute force."""

import itertools

import numpy as np
import pytest
from brute_force import exhaustive
from lines import criteria_of
from plantillado.core.bound.proof import lower_bound
from plantillado.core.checks.judge import judge
from plantillado.core.corridor import Corridor
from plantillado.core.design import design_line
from plantillado.core.layout import Structure, Support
from plantillado.core.structures.foundations import foundation_names
from random_lines import hills

FRAMES = [name for name, each in criteria_of().assemblies.items() if each.head not in ("triangle", "flag")]
# Few enough structures to try them all.
SINGLE_POLES = {
    "line": {"poles": ["11x750", "11x1050", "14x1050"]},
    "assemblies": {name: {"configurations": []} for name in FRAMES},
}
WITH_H_FRAMES = {
    "line": {"poles": ["12x750", "12x1050"]},
    "assemblies": {name: {"configurations": []} for name in FRAMES if not name.startswith("H-")},
}


@pytest.mark.parametrize(
    ("seed", "relief", "turns", "changes", "longest_m"),
    [
        (0, 0.2, 0, SINGLE_POLES, 145),
        (1, 1.0, 0, SINGLE_POLES, 145),
        (2, 1.5, 0, SINGLE_POLES, 145),
        (3, 0.6, 1, SINGLE_POLES, 145),
        (5, 1.6, 0, WITH_H_FRAMES, 260),
    ],
)
def test_optimal_is_within_one_per_cent_of_an_exhaustive_search(seed, relief, turns, changes, longest_m):
    profile, criteria = hills(seed, 360, relief, turns), criteria_of(**changes)
    best = exhaustive(Corridor(profile, criteria), 45, longest_m)
    design = design_line(profile, criteria, step_m=45)
    assert design.compliant
    assert design.cost <= 1.01 * best.cost
    assert design.lower_bound <= design.cost <= design.template_cost
    layout = tuple(each.support for each in best.supports)
    assert 0.6 * best.cost < lower_bound(design.corridor, layout, 45) <= best.cost


@pytest.mark.parametrize("standard", ["ceo-34.5", "aire-13.2"])
def test_no_cheaper_structure_of_the_same_outline_passes_the_checker(standard):
    criteria = criteria_of(standard)
    design = design_line(hills(7, 520, turns=1), criteria, bound=False)
    assert design.compliant
    turn = int(np.abs([each.deflection_deg for each in design.analysis.supports]).argmax())
    tried = 0
    for row in (0, 1, turn):
        own = design.layout[row].structure
        poles = [name for name in criteria.stock if criteria.poles[name].length_m == criteria.poles[own.pole].length_m]
        poles = [name for name in poles if criteria.poles[name].cost <= criteria.poles[own.pole].cost]
        guying = [("none", ""), *itertools.product(criteria.assemblies[own.assembly].guys[:2], ["3/8"])]
        names = foundation_names(criteria.founding)
        for pole, guys, foundation in itertools.product(poles, guying, {*names[:2], own.foundation}):
            layout = list(design.layout)
            layout[row] = Support(layout[row].station_m, Structure(own.assembly, pole, *guys, foundation))
            other = judge(design.corridor, tuple(layout))
            tried += other.cost < design.cost
            assert not other.compliant or other.cost >= design.cost - 1e-3
    assert tried > 5
