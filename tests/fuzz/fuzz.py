#!/usr/bin/python3
"""usage: fuzz.py PROGRAM [LIBFUZZER_FLAG]...

Runs a fuzz target, seeded with earlier findings and the boards of the line tests. For ten minutes of one:

    SAWLINE_BUILD_DIR=build-fuzz CC=clang ./run build -DSAWLINE_SANITIZE=fuzzer-no-link,address,undefined
    tests/fuzz/fuzz.py build-fuzz/bin/fuzz_solve -max_total_time=600

An input that fails is saved beside the program. `SAWLINE_PRINT_JOB=1 fuzz_solve INPUT` prints its job, which
belongs in findings.jsonl once the fault is fixed. So does fuzz_rules, which tries small boards many times faster.
"""
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import msgpack

HERE = Path(__file__).absolute().parent
SUITES = [HERE / "findings.jsonl", *sorted((HERE.parent / "line" / "solve" / "boards").glob("*.jsonl"))]

CUTLIST = """Title
Name;Rohlänge (mm);Length;Width;Qty;Value;Rotate;Allow;Enabled;Thickness
a;1.200,5 mm;1;~ 11 1/4;4 pcs;1e3;yes;knot|stain;1;19
a;"1 200";;½;;2,5;no;;x;19
hinge;;;;8
"""

SHOP_LISTS = [
    "Part,Size (LxWxT),n,Grain,Material type,Decor,Customer\na,2' 6\" x 5 x 3/4 in,2,width,Sheet,oak,Inn\n"
    "b,9x4x5/4,1,none,Edge banding,,\n",
    "Деталь;Ширина, мм;Высота;Глубина;Кол-во\nПолка;600;16;300;4\n",
    "a;700;1.200;2\n\flength-column = B\nwidth-column = $C\nunit = in\nignore-column = A\ndefault-thickness = 18 mm\n",
]

TARGETS = [("worksheet", "worksheets/sheet1"), ("worksheet", "/xl/worksheets/sheet2"),
           ("sharedStrings", "sharedStrings"), ("styles", "styles")]
LINKS = "".join(f'<Relationship Id="{n}" Type="/{kind}" Target="{part}.xml"/>'
                for n, (kind, part) in enumerate(TARGETS))
SHEET = """<a><sheetData>
<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>T</t></is></c></row>
<row hidden="1"><c r="B3"><f>1</f><v>1.125</v></c><c><v>4E2</v></c><c><v>18</v></c><c s="1"><v>45355</v></c></row>
<row><c t="b"><v>1</v></c><c t="str"><v>9</v></c><c><v>4</v></c></row>
</sheetData><mergeCell ref="D3:D4"/></a>"""
WORKBOOK = [
    '<Relationship Type="/officeDocument" Target="xl/workbook.xml"/>',
    '<a xmlns:r="r"><workbookPr date1904="1"/><sheet name="Stock" r:id="0"/><sheet name="b" r:id="1"/></a>',
    f"<a>{LINKS}</a>",
    "<a><si><r><t>Len</t></r><r><t>gth_x000D_</t></r><rPh><t>x</t></rPh></si><si><t>Width</t></si></a>",
    '<a><numFmt numFmtId="164" formatCode="[a]&quot;b&quot;\\cd"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></a>',
    SHEET, SHEET,
]

# No message may cost more memory than this in one piece, whatever counts it declares.
LIMITS = ["-malloc_limit_mb=256", "-timeout=120", "-max_len=4096"]

# On jobs this small, libFuzzer's weighing of inputs and ASan's record of each allocation cost more than the solver.
FAST_FLAGS = {"fuzz_rules": ["-entropic=0", "-max_len=256"]}
FAST_ASAN_OPTIONS = "malloc_context_size=0:quarantine_size_mb=16:"


def seeds(target: str) -> list[bytes]:
    jobs = [line for suite in SUITES for line in suite.read_bytes().splitlines()]
    if target == "fuzz_msgpack":
        return [msgpack.packb(json.loads(job), use_single_float=single) for job in jobs for single in (False, True)]
    if target == "fuzz_cutlist":
        return [*(text.encode() for text in SHOP_LISTS), *(
            CUTLIST.replace(";", mark).encode(code) for mark in ";\t" for code in ("utf-8", "cp1252", "utf-16"))]
    if target == "fuzz_workbook":
        return ["\f".join(WORKBOOK).encode()]
    dice = random.Random(1)
    if target == "fuzz_rules":
        return [dice.randbytes(200) for _ in range(200)]
    if target == "fuzz_solve":
        return jobs + [dice.randbytes(400) for _ in range(200)]
    return jobs


def main(program: Path, flags: list[str]) -> int:
    environment = dict(os.environ)
    if program.name in FAST_FLAGS:
        flags = FAST_FLAGS[program.name] + flags
        environment["ASAN_OPTIONS"] = FAST_ASAN_OPTIONS + environment.get("ASAN_OPTIONS", "")
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds(program.name)):
            Path(corpus, str(number)).write_bytes(seed)
        return subprocess.call([program, *LIMITS, f"-artifact_prefix={program}-", *flags, corpus], env=environment)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).absolute(), sys.argv[2:]))
