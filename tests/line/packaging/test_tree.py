"""The source tree keeps to its design: small folders, includes that run one way, and headers that fit together."""
import os
import re
import shlex
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PRODUCT = "core", "proto", "daemon", "clients"
MOST_FILES = 28

# Each kernel includes these with its own macros, so they do not compile alone.
TEMPLATES = {"kernel_loops.h", "screen_loop.h"}


def files(*folders):
    """Paths from the root, without what Python's tools leave behind."""
    paths = (path.relative_to(ROOT) for folder in folders for path in (ROOT / folder).rglob("*") if path.is_file())
    return sorted(path for path in paths if not any(part.startswith((".", "__pycache__")) for part in path.parts))


def includes_between_folders():
    """For each folder, the other folders that it includes from, each with one include as an example."""
    graph = defaultdict(dict)
    for path in files(*PRODUCT, "tests"):
        if path.suffix in (".c", ".h"):
            for name in re.findall(r'^\s*#\s*include\s+"(.+?)"', (ROOT / path).read_text(), re.MULTILINE):
                beside = ROOT / path.parent / name
                folder = (beside if beside.exists() else ROOT / name).resolve().parent.relative_to(ROOT)
                if folder != path.parent:
                    graph[path.parent].setdefault(folder, f"{path} includes {name}")
    return dict(graph)


def shortest_circle(graph, start):
    """The includes that lead from a folder back to it, or none."""
    queue, seen = [(start, [])], set()
    for folder, route in queue:
        for target, include in graph.get(folder, {}).items():
            if target == start:
                return [*route, include]
            if target not in seen:
                seen.add(target)
                queue.append((target, [*route, include]))
    return []


def library_flags():
    """For the libraries that the build asks pkg-config for."""
    text = "".join(path.read_text() for path in [ROOT / "CMakeLists.txt", *(
        ROOT / path for path in files(*PRODUCT) if path.name == "CMakeLists.txt")])
    lists = re.findall(r"pkg_check_modules\([^)]*IMPORTED_TARGET([^)]*)\)", text)
    modules = [re.split("[<>=]", module)[0] for module in " ".join(lists).split()]
    return shlex.split(subprocess.check_output(["pkg-config", "--cflags", *modules], text=True))


def test_no_folder_is_crowded():
    counts = Counter(str(path.parent) for path in files(*PRODUCT, "tests"))
    assert counts and {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}


def test_a_circle_is_found_however_long():
    graph = {"a": {"b": "ab"}, "b": {"c": "bc", "d": "bd"}, "c": {"a": "ca"}, "e": {"a": "ea"}}
    assert [shortest_circle(graph, start) for start in "ade"] == [["ab", "bc", "ca"], [], []]


def test_includes_between_folders_run_one_way():
    graph = includes_between_folders()
    circles = {"; ".join(sorted(shortest_circle(graph, folder))) for folder in graph} - {""}
    assert graph and not circles, "These includes run in a circle:\n" + "\n".join(sorted(circles))


def test_all_headers_compile_together():
    """The tests' own headers are left out, since each serves a program of its own."""
    headers = [path for path in files(*PRODUCT) if path.suffix == ".h" and path.name not in TEMPLATES]
    compiler = shlex.split(os.environ.get("CC", "cc"))
    done = subprocess.run([*compiler, "-std=c11", "-D_DEFAULT_SOURCE", "-Werror", "-fsyntax-only", f"-I{ROOT}",
                           *library_flags(), "-xc", "-"],
                          input="".join(f'#include "{path}"\n' for path in headers), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
