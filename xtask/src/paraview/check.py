"""Runs cases, plays their frames in ParaView, and compares what it sees with the exact solution.

Usage: pvpython check.py PHIELD FOLDER
"""

import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from time import monotonic, sleep
from typing import Any

import numpy as np
from paraview import simple  # type: ignore[import-not-found]

import drift
from drift import Array, Case

# ParaView's pipeline objects and VTK's data sets come without types.
Proxy = Any
DataSet = Any

FLOW_ARRAYS = {"density", "velocity", "pressure", "temperature", "mach"}
FLOW_ARRAYS |= {"schlieren", "vorticity", "domain", "layer"}
BODY_ARRAYS = {"body", "velocity", "pressure", "shear"}
# For values and places that are stored in single precision.
ROUNDING = 1e-5
# For the computed flow. A frame that is one interval off is wrong by 0.13 in density.
TRUNCATION = 0.01
PATIENCE_SECONDS = 120


def require(holds: object, claim: str) -> None:
    """Ends the check unless the claim holds."""
    if not holds:
        raise AssertionError(f"it is not so that {claim}")


def near(name: str, found: Array, expected: Array | float, tolerance: float) -> None:
    """Ends the check unless there are values, and all are as expected."""
    error = np.abs(found - expected).max()
    require(error <= tolerance, f"{name} is within {tolerance}: it is off by {error}")


def fetch(source: Proxy) -> tuple[Array, dict[str, Array]]:
    """The points that ParaView holds now, and the arrays on them."""
    # `servermanager.Fetch` would copy them, and ParaView 5.11 garbles a flat grid on the way.
    data: DataSet = source.GetClientSideObject().GetOutputDataObject(0)
    points = np.array([data.GetPoint(index) for index in range(data.GetNumberOfPoints())])
    arrays = map(data.GetPointData().GetArray, range(data.GetPointData().GetNumberOfArrays()))
    return points, {array.GetName(): np.array(memoryview(array)) for array in arrays}


def check_nodes(case: Case, points: Array) -> None:
    """Nodes are at the centres of cells that fill the domain, and are fine where asked."""
    for index, axis in enumerate(case.axes):
        nodes = np.unique(points[:, index])
        gaps = np.diff(nodes)
        ends = np.array([nodes[0] - gaps[0] / 2, nodes[-1] + gaps[-1] / 2])
        slack = 0.05 * gaps.max() if axis.fine else ROUNDING
        near("the domain", ends, np.array([axis.low, axis.high]), slack)
        low, high = axis.fine or (axis.low, axis.high)
        near("the spacing", gaps[(nodes[:-1] > low) & (nodes[1:] < high)], drift.SPACING, ROUNDING)
        require((gaps.max() > 2 * drift.SPACING) == bool(axis.fine), "only stretched cells grow")
    require(not points[:, len(case.axes) :].any(), "a 2D grid lies at z = 0")


def check_flow(case: Case, time: float, flow: Proxy) -> None:
    """Each array has its name, and its value at each node."""
    points, arrays = fetch(flow)
    require(set(arrays) == FLOW_ARRAYS, f"the flow's arrays are right: {sorted(arrays)}")
    check_nodes(case, points)
    domain, on_wall = np.zeros(len(points)), np.zeros(len(points), dtype=bool)
    for index, (center, radius) in enumerate(drift.BALLS):
        depth = radius - np.linalg.norm(points - case.carried(center, time), axis=1)
        domain[depth > 0] = index + 1
        on_wall |= np.abs(depth) < ROUNDING
    near("domain", arrays["domain"][~on_wall], domain[~on_wall], 0)

    is_gas = arrays["domain"] == 0
    gas = {name: values[is_gas] for name, values in arrays.items()}
    require(not gas["layer"].any() and arrays["layer"].any(), "only bodies have layers")
    density, slope = case.lump(points[is_gas], time)
    wind, tolerance = case.vector(drift.WIND), TRUNCATION if time > 0 else ROUNDING
    sound = np.sqrt(drift.GAMMA * drift.PRESSURE / density)
    near("density", gas["density"], density, tolerance)
    near("pressure", gas["pressure"], drift.PRESSURE, tolerance)
    near("velocity", arrays["velocity"], wind, tolerance)
    near(
        "temperature", gas["temperature"], drift.PRESSURE / drift.GAS_CONSTANT / density, tolerance
    )
    near("mach", gas["mach"], np.linalg.norm(wind) / sound, tolerance)
    near("vorticity", gas["vorticity"], 0, tolerance / drift.SPACING)
    # Central differences with five nodes to the lump's width miss by about 3%.
    near("schlieren", gas["schlieren"], slope, 0.08 * slope.max())


def check_bodies(case: Case, time: float, bodies: Proxy) -> None:
    """Each surface is where the wind has taken it, with the wind's velocity and pressure."""
    points, arrays = fetch(bodies)
    require(set(arrays) == BODY_ARRAYS, f"the bodies' arrays are right: {sorted(arrays)}")
    for index, (center, radius) in enumerate(drift.BALLS):
        offsets = points[arrays["body"] == index + 1] - case.carried(center, time)
        near("a ball's radius", np.linalg.norm(offsets, axis=1), radius, ROUNDING)
        near("a ball's centre", offsets.mean(axis=0), 0, 0.05 * radius)
    near("the walls' velocity", arrays["velocity"], case.vector(drift.WIND), ROUNDING)
    near("the walls' pressure", arrays["pressure"], drift.PRESSURE, TRUNCATION)
    near("the shear of inviscid gas", arrays["shear"], 0, 0)


def check_hiding(flow: Proxy, gas: Proxy) -> None:
    """One threshold removes the solids, and next to nothing else."""
    kept, everywhere = fetch(gas)[1]["domain"], fetch(flow)[1]["domain"]
    require(everywhere.any() and not kept.any(), "the threshold hides the solids")
    require(len(kept) > 0.99 * np.sum(everywhere == 0), "the threshold keeps the gas")


def stage(case: Case, gas: Proxy, bodies: Proxy) -> Proxy:
    """A view of the gas's density, on a slice in 3D, with the bodies and the time."""
    view = simple.CreateRenderView(ViewSize=[1000, 700])
    if len(case.axes) == 3:
        gas = simple.Slice(Input=gas)
        gas.SliceType.Origin, gas.SliceType.Normal = [0, 0, 0.7], [0, 0, 1]
    shown = simple.Show(gas, view)
    simple.ColorBy(shown, ("POINTS", "density"))
    simple.GetColorTransferFunction("density").RescaleTransferFunction(1, 1 + drift.LUMP_HEIGHT)
    shown.SetScalarBarVisibility(view, True)
    if any(axis.fine for axis in case.axes):
        shown.Representation = "Surface With Edges"
    simple.Show(bodies, view, ColorArrayName=["POINTS", ""], LineWidth=3)
    simple.Show(simple.AnnotateTimeFilter(Input=bodies), view)
    view.AxesGrid.Visibility = 1
    if len(case.axes) == 3:
        view.GetActiveCamera().Elevation(-40)
    simple.ResetCamera(view)
    return view


def play(case: Case, folder: Path) -> None:
    """Plays a finished run, checks each frame, and saves the first and the last."""
    flow, bodies = (simple.OpenDataFile(str(folder / name)) for name in ("flow.pvd", "bodies.pvd"))
    times = np.linspace(0, case.end_time, case.frames + 1)
    for series in (flow, bodies):
        require(list(series.TimestepValues) == list(times), f"the times are {times}")
    gas = simple.Threshold(Input=flow, Scalars=["POINTS", "domain"])
    gas.LowerThreshold = gas.UpperThreshold = 0
    view, scene = stage(case, gas, bodies), simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.GoToFirst()
    for index, time in enumerate(times):
        require(view.ViewTime == time, f"the animation has reached {time}")
        simple.Render(view)
        check_flow(case, time, flow)
        check_bodies(case, time, bodies)
        check_hiding(flow, gas)
        if index in (0, case.frames):
            simple.SaveScreenshot(str(folder.parent / f"{case.name}-{index}.png"), view)
        scene.GoToNext()
    simple.ResetSession()


def wait_until(holds: Callable[[], bool], run: "subprocess.Popen[bytes]", claim: str) -> None:
    """Waits for something that the run should bring about."""
    deadline = monotonic() + PATIENCE_SECONDS
    while not holds():
        require(run.poll() is None and monotonic() < deadline, claim)
        sleep(0.2)


def follow(command: list[str], folder: Path) -> None:
    """Opens both series while their run goes on, and reloads them for more frames."""
    names = {"flow.pvd": FLOW_ARRAYS, "bodies.pvd": BODY_ARRAYS}
    for name in names:
        (folder / name).unlink(missing_ok=True)
    with subprocess.Popen(command) as run:
        try:
            wait_until((folder / "bodies.pvd").exists, run, "the first frame is written")
            for name, arrays in names.items():
                follow_series(simple.OpenDataFile(str(folder / name)), arrays, run)
            require(run.poll() is None, "the run went on all the while")
        finally:
            run.send_signal(signal.SIGINT)


def follow_series(series: Proxy, arrays: set[str], run: "subprocess.Popen[bytes]") -> None:
    """Reloads a series until it has grown, and reads its newest frame."""

    def times() -> Array:
        simple.ReloadFiles(series)
        return np.atleast_1d(series.TimestepValues[:])

    count = len(times())
    wait_until(lambda: len(times()) > count, run, "reloading finds more frames")
    series.UpdatePipeline(times()[-1])
    require(set(fetch(series)[1]) == arrays, "the newest frame of a running case is whole")


def main(phield: str, out: Path) -> None:
    """Runs every check, with all files under `out`."""

    def command(case: Case) -> list[str]:
        file = out / f"{case.name}.ron"
        file.write_text(case.text())
        return [phield, "run", str(file), "--out", str(out / case.name), "--overwrite", "--quiet"]

    out.mkdir(parents=True, exist_ok=True)
    for case in drift.CASES:
        subprocess.run(command(case), check=True)
        play(case, out / case.name)
        print(
            f"{case.name}: times, nodes, arrays, surfaces and hidden solids are right", flush=True
        )
    follow(command(drift.ENDLESS), out / drift.ENDLESS.name)
    print("live: both series load, and grow, while the run goes on")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
