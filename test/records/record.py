"""Writes the records that the tests replay, so that the tests need no Python. Run: python3 test/records/record.py"""
import importlib
import json
import pathlib
import platform
import random

import numpy

HERE = pathlib.Path(__file__).parent

for script in sorted(HERE.glob("*_cases.py")):
    name = script.stem.removesuffix("_cases")
    cases = list(importlib.import_module(script.stem).cases(random.Random(name)))
    rows = ",\n".join(json.dumps(case, separators=(",", ":"), allow_nan=False) for case in cases)
    versions = f'"python":"{platform.python_version()}","numpy":"{numpy.__version__}"'
    (HERE / f"{name}.json").write_text(f'{{{versions},"cases":[\n{rows}\n]}}\n')
    print(f"{name}: {len(cases)} cases")
