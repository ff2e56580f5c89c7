"""Makes the portable download for Windows: Python, Cutapp, its libraries and compiled kernels."""

import argparse
import hashlib
import marshal
import shutil
import subprocess
import sys
import tempfile
import urllib.request
import zipfile
from importlib.metadata import distributions, version
from pathlib import Path

from scripts.windows import wine

ROOT = Path(__file__).parents[2]
FILES = Path(__file__).with_name("download")
PYTHON = "3.11"
PYTHON_URL = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"
# On Linux, pip passes over what a library needs only on Windows. The last has Numba's C++ runtime.
ONLY_ON_WINDOWS = ("tzdata", "colorama", "msvc-runtime")
# Never used. Each file less is quicker to unzip, and these have the longest paths.
UNUSED = (
    "bin",
    "*/tests",
    "*/*/tests",
    "*/*/*/tests",
    "django/contrib/admin/static",
    "django/contrib/gis",
    "pypdfium2*",  # pdfplumber imports it only to make pictures of pages.
)
LANGUAGES = ("en", "pt", "pt_BR")
COMPILE = "from cutapp.solver import warming; warming.warm_up()"


def fetch_python(folder: Path) -> Path:
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as reply:
            data = reply.read()
    except OSError as error:
        sys.exit(f"Could not fetch {PYTHON_URL}: {error}\nDownload it, and give it as --python.")
    if hashlib.sha256(data).hexdigest() != PYTHON_SHA256:
        sys.exit(f"{PYTHON_URL} is not the file that was expected.")
    (folder / "python.zip").write_bytes(data)
    return folder / "python.zip"


def unpack_python(archive: Path, python: Path) -> Path:
    """Returns the folder for libraries."""
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(python)
    name = "python" + PYTHON.replace(".", "")
    if not (python / f"{name}.dll").exists():
        sys.exit(f"{archive} is not the embeddable Python {PYTHON} for Windows.")
    (python / f"{name}._pth").write_text(f"{name}.zip\n.\nLib\\site-packages\nimport site\n")
    return python / "Lib" / "site-packages"


def install(libraries: Path, scratch: Path) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", str(scratch), str(ROOT)], check=True)
    (wheel,) = scratch.glob("cutapp-*.whl")
    for_windows = ["--platform", "win_amd64", "--python-version", PYTHON, "--only-binary", ":all:"]
    options = ["--no-compile", "--constraint", str(ROOT / "constraints.txt")]
    wanted = [f"{wheel}[portable]", *ONLY_ON_WINDOWS]
    subprocess.run(
        [*pip, "install", *for_windows, *options, "-t", str(libraries), *wanted], check=True
    )
    # It names the folder that the wheel was built in.
    for record in libraries.glob("cutapp-*.dist-info/direct_url.json"):
        record.unlink()
    # Windows looks for these beside python.exe.
    for runtime in libraries.glob("*140*.dll"):
        runtime.replace(libraries.parents[1] / runtime.name)
    shutil.rmtree(libraries / "Scripts", ignore_errors=True)


def prune(libraries: Path) -> None:
    catalogues = libraries.glob("django/**/locale/*/LC_MESSAGES")
    unused = [folder for folder in catalogues if folder.parent.name not in LANGUAGES]
    unused += [folder for pattern in UNUSED for folder in libraries.glob(pattern)]
    for folder in unused:
        shutil.rmtree(folder, ignore_errors=True)


def list_licences(libraries: Path) -> str:
    lines = ["Python's licence is python\\LICENSE.txt. Each library's is in its folder below.", ""]
    for folder in sorted(libraries.glob("*.dist-info"), key=lambda path: path.name.lower()):
        name = folder.name.split("-")[0]
        (found,) = distributions(name=name, path=[str(libraries)])
        about = found.metadata.json
        classified = (each for each in about.get("classifier", []) if each.startswith("License"))
        named = ", ".join(each.rpartition(":: ")[2] for each in classified)
        licence = about.get("license_expression") or named or str(about.get("license", ""))
        lines += [
            f"{found.name} {found.version}: {str(licence).partition(chr(10))[0][:100]}",
            f"    python\\Lib\\site-packages\\{folder.name}",
        ]
    return "\n".join(lines) + "\n"


def compile_modules(libraries: Path) -> None:
    """Into the one file that sitecustomize.py reads."""
    if not sys.version.startswith(f"{PYTHON}."):
        print(f"Built with another Python than {PYTHON}, the download starts more slowly.")
        return
    index = {}
    code = bytearray()
    for path in sorted(libraries.rglob("*.py")):
        parts = path.relative_to(libraries).with_suffix("").parts
        name = ".".join(parts).removesuffix(".__init__")
        # Python prefers an extension module to a source of the same name.
        if any(path.parent.glob(f"{path.stem}.*pyd")):
            continue
        try:
            compiled = marshal.dumps(
                compile(path.read_bytes(), path.name, "exec", dont_inherit=True)
            )
        except SyntaxError:
            continue
        index[name] = ("\\".join(path.relative_to(libraries).parts), len(code), len(compiled))
        code += compiled
    head = marshal.dumps(index)
    (libraries / "bytecode.bin").write_bytes(len(head).to_bytes(8, "little") + head + code)


def compile_kernels(python: Path, scratch: Path, windows: wine.Wine) -> None:
    """Only Windows' Python makes kernels for Windows, so a copy of it runs under Wine."""
    copy = Path(shutil.copytree(python, scratch / "python"))
    wine.adapt(copy)
    windows.run(copy / "python.exe", "-c", COMPILE)
    (kernels,) = copy.glob("Lib/site-packages/cutapp/solver/__pycache__/kernels-*")
    shutil.copytree(kernels, python / kernels.relative_to(copy))


def build(python_zip: Path | None, output: Path, windows: wine.Wine) -> None:
    with tempfile.TemporaryDirectory(prefix="cutapp-build-") as name:
        scratch = Path(name)
        top = scratch / "zip" / "Cutapp"
        python = top / "python"
        libraries = unpack_python(python_zip or fetch_python(scratch), python)
        install(libraries, scratch)
        prune(libraries)
        shutil.copy(FILES / "sitecustomize.py", libraries)
        texts = {
            top / "Cutapp.cmd": (FILES / "Cutapp.cmd").read_text(),
            python / "cutapp.cmd": (FILES / "command.cmd").read_text(),
            top / "Read me.txt": (FILES / "Read me.txt").read_text("utf-8"),
            top / "Licences.txt": list_licences(libraries),
        }
        for path, text in texts.items():
            path.write_text(text, "utf-8", newline="\r\n")
        compile_modules(libraries)
        compile_kernels(python, scratch, windows)
        output.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(shutil.make_archive(str(scratch / "packed"), "zip", top.parent), output)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/build-windows", description=__doc__)
    parser.add_argument(
        "--python", type=Path, metavar="ZIP", help=f"in place of fetching {PYTHON_URL}"
    )
    usual = ROOT / "dist" / f"Cutapp-{version('cutapp')}-windows.zip"
    parser.add_argument("--output", type=Path, default=usual, help="default: in dist/")
    arguments = parser.parse_args()
    with wine.windows_10() as windows:
        build(arguments.python, arguments.output, windows)
    print(f"{arguments.output}: {arguments.output.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
