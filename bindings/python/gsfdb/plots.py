"""Pictures of the force, its error and inspirals. They need matplotlib, the extra "plots".

Each function returns a new pyplot figure.
"""

from collections.abc import Mapping

import numpy as np

from gsfdb._arguments import GEOMETRIC, NUMBER, number
from gsfdb.inspiral import Inspiral
from gsfdb.model import ForceKind, Model

try:
    import matplotlib.pyplot as plt
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError("gsfdb.plots needs matplotlib: pip install matplotlib") from error

_SIZE = (10.0, 3.6)


def force(model: Model, p: float, e: float, kind: ForceKind = "hybrid") -> Figure:
    """F^t, F^r and F^phi over one radial period, with their conservative and dissipative parts."""
    p, e = number("p", p, GEOMETRIC), number("e", e, NUMBER)
    chi = np.linspace(-np.pi, np.pi, 401)
    total = model.force(p, e, chi, kind)
    figure, panels = plt.subplots(1, 3, figsize=_SIZE, layout="constrained")
    symbols = {"t": "F^t", "r": "F^r", "phi": r"M F^\varphi"}
    for axes, (component, symbol) in zip(panels, symbols.items(), strict=True):
        axes.axhline(0, color="0.85", linewidth=0.8)
        axes.plot(chi, getattr(total, component), color="black", linewidth=2, label="total")
        axes.plot(chi, getattr(total.conservative, component), "--", label="conservative")
        axes.plot(chi, getattr(total.dissipative, component), "-.", label="dissipative")
        axes.set(xlabel=r"$\chi$ from periapsis", ylabel=rf"${symbol}\ /\ (\mu/M)^2$")
        axes.set_xticks([-np.pi, 0, np.pi], [r"$-\pi$", "0", r"$\pi$"])
        axes.margins(x=0)
        axes.ticklabel_format(axis="y", scilimits=(0, 0), useMathText=True)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.suptitle(rf"The self-force around the orbit $p = {p:g}\,M$, $e = {e:g}$")
    return figure


def error_map(model: Model) -> Figure:
    """The model's estimates of its force and flux errors over the domain.

    The axis for p is the logarithm of the distance from the separatrix, where the error varies.
    """
    domain = model.domain
    e = np.linspace(0, domain.e_max, 161)[:, np.newaxis]
    gap = np.geomspace(domain.gap_min, domain.p_max - 6, 241)
    p = 6 + 2 * e + gap
    inside = p <= domain.p_max
    p = np.minimum(p, domain.p_max)
    errors = {"force": model.force_error(p, e), "flux": model.fluxes(p, e).error}

    figure, panels = plt.subplots(1, 2, figsize=_SIZE, layout="constrained", sharey=True)
    for axes, (name, error) in zip(panels, errors.items(), strict=True):
        decades = np.log10(error[inside])
        least, greatest = np.floor(decades.min()), np.floor(decades.max()) + 1
        shades = axes.contourf(
            gap,
            e.ravel(),
            np.where(inside, error, np.nan),
            levels=np.logspace(least, greatest, 4 * int(greatest - least) + 1),
            norm=LogNorm(),
        )
        ticks = 10 ** np.arange(least, greatest + 1)
        figure.colorbar(shades, ticks=ticks, label="relative error")
        axes.set(xscale="log", xlabel=r"$p/M - 6 - 2e$", title=f"Estimated {name} error")
    panels[0].set_ylabel("$e$")
    return figure


def tracks(inspirals: Inspiral | Mapping[str, Inspiral]) -> Figure:
    """Inspirals in the (p, e) plane, and p against time. A mapping's keys label them."""
    labelled = {"inspiral": inspirals} if isinstance(inspirals, Inspiral) else inspirals
    units = {track.time_unit for track in labelled.values()}
    if len(units) != 1:
        raise ValueError("give one inspiral or more, all with the same unit of time")

    figure, (plane, history) = plt.subplots(1, 2, figsize=_SIZE, layout="constrained")
    for label, track in labelled.items():
        plane.plot(track.p, track.e, marker="o", markevery=[0], markersize=4, clip_on=False)
        history.plot(track.t, track.p, label=label)
    top = plane.get_ylim()[1]
    plane.fill_betweenx([0, top], 5.8, [6, 6 + 2 * top], color="0.88", label="unstable orbits")
    plane.set(xlabel="$p/M$", ylabel="$e$", xlim=(5.8, None), ylim=(0, top))
    plane.legend(frameon=False, fontsize="small")
    history.set(xlabel=f"$t$ / {units.pop()}", ylabel="$p/M$")
    history.legend(frameon=False, fontsize="small")
    return figure
