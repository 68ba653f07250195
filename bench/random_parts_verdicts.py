"""Judges a run against the reference solve of the other copy."""

import math
from dataclasses import dataclass, field
from enum import Enum

from random_parts_runs import Run

REFERENCE_SHARE = 0.1  # of the tolerance: a reference with a larger estimate counts only where that cannot matter
ROUNDING = 1e-9  # Newton's method stops there
LEAST_T23 = 0.1  # under a negative load T23_max may be near zero; it is then measured against this share of T_max
INVARIANTS = ("Kt_gross", "Kt_net", "J", "K1", "K2", "K3")
ON_REQUEST = ("T_point", "T_line", "SED")
# --accuracy does not control all invariants, so the copies may differ by a multiple of the tolerance, or this floor.
INVARIANT_FACTOR, INVARIANT_FLOOR = 10, 1e-3


class Outcome(Enum):
    WITHIN = "converged, within tolerance"
    OUTSIDE = "converged, OUTSIDE tolerance"
    UNCHECKED = "converged, reference too weak"
    SINGULAR = "no finite peak, and said so"
    FAILED = "failed with a named cause"
    OTHER = "anything else"


@dataclass
class Verdict:
    outcome: Outcome
    note: str = ""
    error: float = math.nan
    over_estimate: float = math.nan
    variant: list[str] = field(default_factory=list)  # the invariants that differ between the copies

    def is_wrong(self) -> bool:
        return self.outcome in (Outcome.OUTSIDE, Outcome.OTHER) or self.over_estimate > 1 or bool(self.variant)


def peaks(run: Run) -> dict[str, float]:
    """The controlled peaks that do not depend on how the part lies."""
    if "mises_max" not in run.row:
        return {"T_max": run["T_max"]}
    principal = [abs(run[column]) for column in ("T1_max", "T3_min") if not math.isnan(run[column])]
    return {"mises_max": run["mises_max"], "principal stress": max(principal, default=math.nan)}


def has_peak(run: Run) -> bool:
    return all(map(math.isfinite, peaks(run).values()))


def peak_errors(run: Run, reference: Run, compares_t23: bool) -> dict[str, float]:
    errors = {name: abs(peaks(run)[name] / exact - 1) for name, exact in peaks(reference).items()}
    if compares_t23:
        scale = max(abs(reference["T23_max"]), LEAST_T23 * reference["T_max"])
        errors["T23_max"] = abs(run["T23_max"] - reference["T23_max"]) / scale
    return {name: math.inf if math.isnan(error) else error for name, error in errors.items()}


def differing_invariants(run: Run, reference: Run, tolerance: float) -> list[str]:
    if run.refusal or reference.refusal:
        return [run.refusal or reference.refusal]
    found = []
    for column in INVARIANTS + (ON_REQUEST if run.is_full else ()):
        ours, theirs = run[column], reference[column]
        if column in ("K1", "K2", "K3"):
            ours, theirs = abs(ours), abs(theirs)
        scale = math.hypot(reference["K1"], reference["K2"]) if column in ("K1", "K2") else abs(theirs)
        allowed = max(INVARIANT_FACTOR * tolerance, INVARIANT_FLOOR) * scale
        if math.isnan(ours) != math.isnan(theirs) or abs(ours - theirs) > allowed:
            found.append(f"{column} {ours:.6g} against {theirs:.6g}")
    return found


def judge_peak(run: Run, reference: Run, tolerance: float, compares_t23: bool) -> Verdict:
    doubt = reference.estimate()
    unchecked = Verdict(Outcome.UNCHECKED,
                        f"its estimate is {doubt:.1e}" if reference.row else reference.last_message())
    if not (has_peak(reference) and doubt <= tolerance):
        return unchecked
    name, error = max(peak_errors(run, reference, compares_t23).items(), key=lambda item: item[1])
    if doubt > REFERENCE_SHARE * tolerance and abs(error - tolerance) <= doubt:
        return unchecked
    certain = max(0, error - doubt - ROUNDING)
    return Verdict(Outcome.OUTSIDE if certain > tolerance else Outcome.WITHIN,
                   f"{name} is off by {error:.2e}, estimated {run.estimate():.2e}", error,
                   certain / max(run.estimate(), ROUNDING))


def judge_without_summary(run: Run, singular: list[str]) -> Verdict:
    if run.tool == "solve" and run.status == 2 and "singular" in run.messages and singular:
        return Verdict(Outcome.SINGULAR)
    is_named = run.tool == "solve" and run.status == 1 and run.messages.strip()
    return Verdict(Outcome.FAILED if is_named else Outcome.OTHER, run.last_message())


def judge(run: Run, reference: Run, tolerance: float, singular: list[str], compares_t23: bool) -> Verdict:
    """`singular` lists the singular points that the part has by its construction."""
    if not run.row:
        return judge_without_summary(run, singular)
    if run.row["status"] != "converged" or not run.estimate() <= tolerance:
        return Verdict(Outcome.OTHER, f"exit 0 with status {run.row['status']} and estimate {run.estimate():.1e}")
    if not has_peak(run):
        verdict = Verdict(Outcome.SINGULAR) if singular else Verdict(Outcome.OTHER, f"no peak: {run.last_message()}")
    elif singular and "singular" not in run.messages:
        verdict = Verdict(Outcome.OTHER, f"a peak, and no word of the {singular[0]}")
    elif singular and not has_peak(reference):
        verdict = Verdict(Outcome.SINGULAR)
    else:
        verdict = judge_peak(run, reference, tolerance, compares_t23)
    is_comparable = reference.estimate() <= max(tolerance, INVARIANT_FLOOR / INVARIANT_FACTOR)
    if is_comparable and has_peak(run) == has_peak(reference):
        verdict.variant = differing_invariants(run, reference, tolerance)
    return verdict
