"""summary.json: a design's verdict and totals, for scripts."""

import json
import math
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..design import Design
from ..electrical.wording import overall
from ..standards.changes import changed_rules, plain_value
from .words import electrical_checks


def gap_to_bound(design: Design) -> float | None:
    """The share of the supports' cost that any layout which the bound covers could save, at most."""
    if design.lower_bound is None or not math.isfinite(design.lower_bound) or design.cost <= 0:
        return None
    return (design.cost - design.lower_bound) / design.cost


def summary_of(design: Design) -> dict[str, Any]:
    analysis, criteria = design.analysis, design.criteria
    errors = len(analysis.errors)
    return {
        "name": design.name,
        "standard": criteria.standard,
        "conductor": criteria.line.conductor,
        "method": design.method,
        "step_m": design.step_m,
        "compliant": design.compliant,
        "changed_rules": [
            {"key": ".".join(each.path), "standard": plain_value(each.standard), "used": plain_value(each.used)}
            for each in changed_rules(criteria)
        ],
        "electrical": overall(electrical_checks(design)),
        "preliminary": bool(design.profile.preliminary),
        "length_m": design.profile.route.length_m,
        "supports": len(analysis.supports),
        "sections": len(analysis.sections),
        "currency": criteria.line.currency,
        "cost": design.cost,
        "total_cost": analysis.total_cost,
        "template_cost": design.template_cost,
        "lower_bound": design.lower_bound,
        "gap": gap_to_bound(design),
        "errors": errors,
        "warnings": len(analysis.findings) - errors,
        "findings": dict(sorted(Counter(finding.rule for finding in analysis.findings).items())),
        "seconds": {stage: round(value, 3) for stage, value in {"spotting": 0.0, **design.seconds}.items()},
    }


def write_summary(design: Design, path: Path, additions: Mapping[str, Any]) -> None:
    summary = {**summary_of(design), **additions}
    finite = {
        key: None if isinstance(each, float) and not math.isfinite(each) else each for key, each in summary.items()
    }
    path.write_bytes(json.dumps(finite, indent=2, allow_nan=False).encode() + b"\n")
