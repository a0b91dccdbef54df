"""Tests of the benchmark driver and its workloads: driver_test.py BINARY. No test depends on a speed."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCH = Path(__file__).resolve().parents[2] / "bench"
BINARY = Path(sys.argv.pop(1)).resolve()
sys.path.insert(0, str(BENCH))

import chart
import peers
import report
import workloads
from measure import BenchmarkError, Measurement, Meter

MEBIBYTE = 2**20


class InScratchFolder(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)


class Workloads(InScratchFolder):
    def test_each_is_accepted_and_its_twin_is_rejected_for_its_types(self) -> None:
        for family in workloads.DESCRIPTIONS:
            for claim, status in ((workloads.Claim.TRUE, 0), (workloads.Claim.FALSE, 1)):
                with self.subTest(family=family, claim=claim):
                    workloads.write(family, 3, claim, self.folder)
                    run = subprocess.run([BINARY, "check", "W.pi"], cwd=self.folder, capture_output=True, text=True)
                    self.assertEqual(run.returncode, status, run.stderr)
                    self.assertEqual(run.stderr.count(": error: "), status, run.stderr)


class Measuring(InScratchFolder):
    def test_the_peak_is_the_childs_own(self) -> None:
        ballast = b"x" * (100 * MEBIBYTE)
        meter = Meter(runs=1, timeout=60)
        self.assertLess(meter.measure(["true"], self.folder).peak_bytes, len(ballast) / 10)
        greedy = meter.measure([sys.executable, "-c", f"b'x' * {50 * MEBIBYTE}"], self.folder)
        self.assertTrue(50 * MEBIBYTE < greedy.peak_bytes < len(ballast), greedy)

    def test_a_time_out_is_no_status(self) -> None:
        self.assertIsNone(Meter(runs=3, timeout=0.05).measure(["sleep", "60"], self.folder).status)

    def test_a_verdict_that_changes_is_an_error(self) -> None:
        with self.assertRaises(BenchmarkError):
            Meter(runs=3, timeout=60).measure(["mkdir", "once"], self.folder)


class Driver(InScratchFolder):
    def bench(self, text: str) -> subprocess.CompletedProcess[str]:
        (self.folder / "elsewhere").mkdir()
        (self.folder / "elsewhere" / "Base.pi").write_text("module Base where\nyes : Bool\nyes = True\n")
        (self.folder / "Mine.pi").write_text("module Mine where\nimport Base\n" + text)
        command = [sys.executable, str(BENCH / "run.py"), "--build", str(BINARY.parent), "--runs", "1"]
        return subprocess.run([*command, "Mine.pi", "-I", "elsewhere"], cwd=self.folder, capture_output=True, text=True)

    def test_a_file_gets_a_row_with_three_phases(self) -> None:
        run = self.bench("claim : yes = True\nclaim = Refl\n")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex(run.stdout, r"\| Mine +\|.* \|( +[\d.]+ m?s, [\d.]+ [KM]iB \|){3}\n")

    def test_a_rejected_file_gets_no_figures(self) -> None:
        run = self.bench("claim : yes = False\nclaim = Refl\n")
        self.assertEqual(run.returncode, 1)
        self.assertIn("Mine.pi should be accepted", run.stderr)
        self.assertNotIn("|", run.stdout)


class Reporting(unittest.TestCase):
    def test_only_the_parts_figures_are_replaced(self) -> None:
        page = "a\n<!-- figures: x -->\n{}\n<!-- end of figures -->\n<!-- figures: y -->\n2\n<!-- end of figures -->\n"
        self.assertEqual(report.with_figures(page.format("1"), "x", "new"), page.format("new"))
        with self.assertRaises(BenchmarkError):
            report.with_figures(page, "z", "new")
        with self.assertRaises(BenchmarkError):
            report.with_figures(page.replace("<!-- end of figures -->", "", 1), "x", "new")

    def test_the_speed_up_is_over_coqs_better_answer(self) -> None:
        def against(coq: tuple[float, int | None], vm: tuple[float, int | None]) -> str:
            runs = {"pi-forall": (1, 0), "Agda": (1, 0), "Coq": coq, "Coq VM": vm}
            return peers.against_coq({name: Measurement(*run, "", 0) for name, run in runs.items()})

        self.assertEqual(against((8, 0), (4, 0)), "4.0×")
        self.assertEqual(against((8, 0), (2, 1)), "8.0×")
        self.assertEqual(against((3, None), (3, None)), "over 3.0×")

    def test_the_chart_is_logarithmic_and_marks_a_missing_answer(self) -> None:
        race = chart.Race("a < b", {"pi-forall": 0.01, "Coq": 0.1, "Coq VM": 1, "Agda": None})
        svg = ElementTree.fromstring(chart.draw([race], timeout=10))
        dots = svg.findall("{*}circle")
        places = [float(dot.attrib["cx"]) for dot in dots]
        for left, right in zip(places, places[1:]):
            self.assertAlmostEqual(right - left, (chart.RIGHT - chart.LEFT) / 3, delta=0.2)
        self.assertEqual([dot.attrib["fill"] == "white" for dot in dots], [False, False, False, True])


unittest.main()
