#!/usr/bin/env python3
"""Counts the cases in the last `meson test` of each given build tree, and in logs of pytest."""
import argparse
import json
import re
import sys
from pathlib import Path


def count(outcome: str, cmocka_mark: str, output: str) -> int:
    by_pytest = re.findall(rf"(\d+) {outcome}\b.* in [\d.]+s", output)
    return len(set(re.findall(rf"^\[ +{cmocka_mark} +\] [a-z]\w+$", output, re.M))) + sum(map(int, by_pytest))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", nargs="+")
    parser.add_argument("--also-failed", type=int, default=0, help="other steps that failed")
    arguments = parser.parse_args()
    passed, failed, skipped = 0, arguments.also_failed, 0
    for tree in arguments.trees:
        log = Path(tree, "meson-logs", "testlog.json")
        lines = log.read_text().splitlines() if log.exists() else []
        tests = [{"stdout": Path(tree).read_text(), "result": "OK"}] if Path(tree).is_file() else [json.loads(line) for line in lines]
        for test in tests:
            output = test.get("stdout", "")
            passed += count("passed", "OK", output)
            skipped += count("skipped", "SKIPPED", output)
            failed += max(count("failed", "FAILED", output), test["result"] not in ("OK", "SKIP"))
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
