#!/usr/bin/env python3
"""Write NAME.expect.yaml for each reference walk, from its true parameters alone.

It reads no track and no result. README.md explains the ranges.
"""
import math
from pathlib import Path
from typing import NamedTuple, Optional


class Walk(NamedTuple):
    file: str
    seed: int
    dim: int
    alpha: Optional[float]  # None for exponential runs
    mu: float
    kappa: float
    speed: float
    tracks: int
    frames: int
    frame_interval: float
    noise: float


WALKS = [
    Walk("levy-2d.csv", 1, 2, 0.5, 2, 1, 3, 60, 300, 1, 0.05),
    Walk("levy-3d.parquet", 2, 3, 0.4, 0.5, 2, 20, 80, 350, 0.2, 0.1),
    Walk("persistent.parquet", 3, 2, 0.6, 3, 6, 0.4, 100, 400, 1, 0.005),
    Walk("diffusive.csv", 4, 2, None, 4, 1.5, 2, 40, 300, 1, 0.05),
]
REACH = 4  # standard errors each way
CAMERA_RUNS, CAMERA_TURNS = 1.5, 3  # factors on the errors of an observer who sees every run and turn
SPEED_ERROR = 0.005


def mean_over_turns(w, f):
    angles = [math.pi * (i + 0.5) / 20000 for i in range(20000)]
    weights = [math.exp(w.kappa * math.cos(a)) * math.sin(a) ** (w.dim - 2) for a in angles]
    return sum(p * f(math.cos(a)) for p, a in zip(weights, angles)) / sum(weights)


def truth_and_errors(w):
    """Return (alpha, mu, psi, speed), and independent shifts of them by one standard error."""
    root_runs = math.sqrt(w.tracks * (w.frames - 1) * w.frame_interval / w.mu)
    psi = mean_over_turns(w, lambda c: c)
    turns = math.sqrt(mean_over_turns(w, lambda c: (c - psi) ** 2)) * CAMERA_TURNS / root_runs
    shifts = [(0, 0, turns, 0), (0, 0, 0, SPEED_ERROR * w.speed)]
    k = CAMERA_RUNS / root_runs
    if w.alpha is None:
        shifts.append((0, k * w.mu, 0, 0))
    else:  # the Cholesky factor of the inverse Fisher information of a Lomax law of shape a
        a = 1 + w.alpha
        shifts.append((k * a * (a + 1), k * w.mu * (a + 2 - a * (a + 1) / w.alpha), 0, 0))
        shifts.append((0, k * w.mu * math.sqrt((a + 2) / a), 0, 0))
    return (w.alpha or 0, w.mu, psi, w.speed), shifts


def quantities(w, alpha, mu, psi, speed):
    q = {"mu": mu, "psi": psi, "speed_mean": speed, "d2": mu * psi / (1 - psi) * speed**2 / w.dim}
    if w.alpha is None:
        return q | {"d_eff": mu * speed**2 / (w.dim * (1 - psi))}
    gamma = -((alpha * mu) ** (1 + alpha)) * math.gamma(-alpha)
    steps = 4000  # the mean of |cos|^(1+alpha) over directions, by quadrature
    angles = [math.pi * (i + 0.5) / steps for i in range(steps)]
    cosine = sum(abs(math.cos(a)) ** (1 + alpha) * math.sin(a) ** (w.dim - 2) for a in angles)
    cosine /= sum(math.sin(a) ** (w.dim - 2) for a in angles)
    d = gamma * speed ** (1 + alpha) / mu * math.sin(alpha * math.pi / 2) * cosine
    spread = (d * (w.frames - 1) * w.frame_interval) ** (1 / (1 + alpha))
    return {"alpha": alpha} | q | {"gamma": gamma, "d_1_alpha": d, "spread": spread}


def ranges(w):
    """Yield each quantity with its true value and range; errors add on the log scale, except for alpha and psi."""
    truth, shifts = truth_and_errors(w)
    # The spread's errors from alpha and mu all but cancel, which holds only to first order and
    # without a camera. So no range is narrower than independent errors would make it.
    apart = [[s * (i == k) for i, s in enumerate(shift)] for shift in shifts for k in range(4)]

    def error(name, value, shifts, step=1e-3):
        moved = (quantities(w, *(t + step * s for t, s in zip(truth, shift))) for shift in shifts)
        return math.hypot(*((m[name] - value) / step for m in moved))

    for name, value in quantities(w, *truth).items():
        reach = REACH * max(error(name, value, shifts), error(name, value, apart))
        if name in ("alpha", "psi"):
            yield name, value, value - reach, value + reach
        else:
            yield name, value, value * math.exp(-reach / value), value * math.exp(reach / value)


def formulas(w):
    f = {"d2": f"mu * psi / (1 - psi) * speed_moment_2 / {w.dim}", "d2_speed_corrected": "d2", "speed_moment_2": "pow(speed_mean, 2)"}
    if w.alpha is None:
        return f | {"d_eff_as_printed": f"mu * speed_moment_2 / {w.dim} + d2"}
    cosine = "1 / (2 + alpha)" if w.dim == 3 else "Gamma(1 + alpha/2) / (sqrt(pi) * Gamma((3 + alpha)/2))"
    return f | {
        "speed_moment_1_alpha": "pow(speed_mean, 1 + alpha)",
        "gamma": "-pow(alpha * mu, 1 + alpha) * Gamma(-alpha)",
        "d_1_alpha": f"gamma * speed_moment_1_alpha / mu * sin(alpha * pi/2) * {cosine}",
        "spread": "pow(d_1_alpha * spread_time, 1 / (1 + alpha))",
    }


def expectations(w):
    law = "exponential runs" if w.alpha is None else f"Lomax runs, alpha {w.alpha}"
    yield f"# Written by expect.py for {w.file}: {law}, mu {w.mu}, kappa {w.kappa}, speed {w.speed}, noise {w.noise}, seed {w.seed}."
    yield f"regime: {'diffusive' if w.alpha is None else 'levy'}"
    yield "verdict: pass"
    yield f"data: {{tracks: {w.tracks}, points: {w.tracks * w.frames}, dimension: {w.dim}, frame_interval: {w.frame_interval}}}"
    yield "warnings:\n  absent: [few_runs, not_calibrated, poor_fit, drift, rests, curved_runs, heterogeneity, confinement]"
    yield "estimates:"
    for name, value, low, high in ranges(w):
        yield f"  {name}: {{min: {low:.4g}, max: {high:.4g}}}  # truly {value:.4g}"
    yield f"  {'d_1_alpha' if w.alpha is None else 'd_eff'}: absent"
    yield "formulas:"
    for name, formula in formulas(w).items():
        yield f"  {name}: {formula}"


if __name__ == "__main__":
    for walk in WALKS:
        Path(__file__).with_name(Path(walk.file).stem + ".expect.yaml").write_text("\n".join(expectations(walk)) + "\n")
