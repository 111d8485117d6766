"""What the benchmark reports, and how it compares. Comparisons get doctored files, so no test depends on a speed."""
import json
import os
import statistics
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, render, run

SMALL = ["--size", "320x180", "--frames", 8, "--threads", 2, "--warm-up", 1]
PASSES = {"shadow", "tint", "occlusion", "mirror", "behind-glass", "picture"}


def bench(*arguments):
    return json.loads(run("bench", "--json", *arguments).stdout)


def saved(results):
    Path("earlier.json").write_text(json.dumps(results))
    return "earlier.json"


def slowed(results, factor):
    return {**results, "frames_ms": [ms * factor for ms in results["frames_ms"]], "frame_ms": {k: ms * factor for k, ms in results["frame_ms"].items()}}


def words_of(svg):
    return {text.text for text in xml.parse(svg).iter("{http://www.w3.org/2000/svg}text")}


@pytest.fixture(scope="module")
def suite():
    return bench("--suite", "--frames", 2, "--threads", 2)


def test_a_run_says_what_it_ran_on_and_its_parts_add_up():
    results = bench(*SMALL, "--anisotropy", 2)
    assert results["machine"]["cpu"] and results["machine"]["cores"] >= 1 and results["version"] in run("--version").stdout.decode()
    assert results["settings"]["anisotropy"] == 2 and results["settings"]["shadows"] == "on" and "json" not in results["settings"]
    assert PASSES <= set(results["passes_ms"]) and len(results["frames_ms"]) == 8
    parts = sum(results["passes_ms"].values()) + results["stages_ms"]["serial"] + results["stages_ms"]["pose"]
    assert parts == pytest.approx(results["frame_ms"]["mean"], rel=0.01) == pytest.approx(statistics.mean(results["frames_ms"]), rel=0.01)
    assert set(bench(*SMALL, "--plain", "--shading", "lambert")["passes_ms"]) == {"picture"}


def test_a_trace_has_every_thread_and_its_events_nest():
    bench(*SMALL, "--trace", "trace.json")
    events = [e for e in json.loads(Path("trace.json").read_text())["traceEvents"] if e["ph"] == "X"]
    assert {e["tid"] for e in events} == {0, 1} and PASSES | {"frame", "wait"} <= {e["name"] for e in events}
    for thread in (0, 1):
        ends = []
        for event in sorted((e for e in events if e["tid"] == thread), key=lambda e: (e["ts"], -e["dur"])):
            ends = [end for end in ends if end > event["ts"] + 0.002]
            assert event["dur"] >= 0 and all(event["ts"] + event["dur"] <= end + 0.002 for end in ends)
            ends.append(event["ts"] + event["dur"])


def test_a_plot_names_each_pass_and_the_earlier_run():
    bench(*SMALL, "--compare", saved(bench(*SMALL)), "--plot", "plot.svg")
    assert PASSES | {"the earlier run"} <= words_of("plot.svg")


def test_a_comparison_follows_its_stated_method():
    earlier = {**slowed(bench(*SMALL), 1000), "reference_ms": None}
    now = bench(*SMALL, "--compare", saved(earlier))
    wander = statistics.stdev(100 * np.log(np.array(now["frames_ms"]) / earlier["frames_ms"]))
    assert now["compare"]["noise_percent"] == pytest.approx(4 + 5 + 2 * wander, abs=0.2)
    assert now["compare"]["change_percent"] < -99 and now["compare"]["significant"] == (now["compare"]["noise_percent"] < -now["compare"]["change_percent"])
    assert bench(*SMALL, "--compare", saved(slowed(earlier, 1e-5)))["compare"]["significant"]


def test_a_slower_machine_is_not_taken_for_a_slower_program():
    earlier = slowed(bench(*SMALL), 10)
    earlier["reference_ms"] /= 10
    compare = bench(*SMALL, "--compare", saved(earlier))["compare"]
    assert compare["change_percent"] < -30 and not compare["significant"]


def test_each_setting_that_differs_draws_a_warning():
    earlier = saved(bench(*SMALL))
    same, other = run("bench", *SMALL, "--compare", earlier), run("bench", *SMALL, "--shadows", "off", "--msaa", 1, "--json", "--compare", earlier)
    assert "different" not in same.message and sorted(json.loads(other.stdout)["compare"]["differences"]) == ["msaa", "shadows"]
    assert "different shadows: on, and now off" in other.message and "different msaa: 4, and now 1" in other.message


def test_two_different_scenes_get_no_verdict():
    compare = bench(*SMALL, "--compare", saved({**slowed(bench(*SMALL), 1e-5), "scene": "another"}))["compare"]
    assert not compare["comparable"] and not compare["significant"]


def test_a_run_that_shares_its_processor_is_called_busy():
    core = {min(os.sched_getaffinity(0))}
    others = [subprocess.Popen(["sh", "-c", "while :; do :; done"], preexec_fn=lambda: os.sched_setaffinity(0, core)) for _ in range(2)]
    try:
        result = run("bench", "--scene", "dense", "--frames", 10, "--threads", 1, "--json", preexec_fn=lambda: os.sched_setaffinity(0, core))
    finally:
        for other in others:
            other.kill()
            other.wait()
    assert json.loads(result.stdout)["busy"] and "other work" in result.message


def test_the_suite_scores_its_scenes(suite):
    assert [scene["name"] for scene in suite["scenes"]] == ["showcase", "atrium", "school", "dense", "slivers", "glass", "billion", "bounce"]
    assert suite["score_one_thread"] == pytest.approx(statistics.geometric_mean(scene["scaling"][0]["fps"] for scene in suite["scenes"]), rel=1e-3)
    assert suite["score"] == pytest.approx(statistics.geometric_mean(scene["fps"] for scene in suite["scenes"]), rel=1e-3)
    assert suite["suite_version"] == 2 and suite["machine"]["cpu"] and all(len(scene["scaling"]) == 2 for scene in suite["scenes"])


def test_suites_compare_only_with_suites(suite):
    result = run("bench", "--suite", "--frames", 2, "--threads", 1, "--plot", "suite.svg", "--compare", saved({**suite, "suite_version": 7}))
    assert "Score" in result.stdout.decode() and "suite_version" in result.message and result.message.count("different threads") == 1
    assert {"school", "picture", "the earlier run"} <= words_of("suite.svg")
    assert "earlier.json" in run("bench", *SMALL, "--compare", "earlier.json", status=1).message
    assert "--msaa" in run("bench", "--suite", "--msaa", 1, status=2).message


@pytest.mark.parametrize("option, path", [("--trace", "absent/t.json"), ("--plot", "absent/p.svg")])
def test_a_file_that_cannot_be_written_is_named(option, path):
    assert path in run("bench", *SMALL, option, path, status=1).message


def test_the_timeline_has_a_lane_for_each_thread():
    def rows_of_the_picture_pass(threads):
        image = render("--scene", "hall", "--background", "000000", "--overlay", "timeline", "--threads", threads, size="960x540")
        return (np.abs(image[:200, :, :3] - (0x56, 0xB4, 0xE9)).sum(axis=2) == 0).any(axis=1).sum()

    assert rows_of_the_picture_pass(2) >= rows_of_the_picture_pass(1) + 10 > 10


def test_the_script_gives_its_help_without_building():
    result = subprocess.run([ROOT / "scripts/bench", "--help"], capture_output=True, text=True, check=True)
    assert result.stdout.startswith("usage") and "--commit" in result.stdout and not result.stderr
