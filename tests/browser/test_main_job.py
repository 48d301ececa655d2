"""Registering, scanning and checking a drive works with each way of installing Beltcheck."""

import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.support import ROOT, Server


def register_scan_and_check(phone):
    phone.open("/")
    phone.tap("Try the demo")
    phone.tap("Add drive")
    phone.register("Test pump")
    phone.tab("Details").sees("Tension check, never done")
    phone.tap("Print label")
    phone.sees("Deflect 0.77 in (3/4)")
    phone.page.goto(phone.code_in(".label"))

    phone.sees("Stop and lock out")
    phone.page.get_by_label(re.compile("^As found")).tap()  # the first of three taps
    phone.page.keyboard.type("9,5")
    phone.sees("Tighten to 14.5 lbf")
    phone.tap("Save check")
    phone.sees("Left loose", "[data-part=notices]")
    phone.does_not_see("Tension check due")

    for label, digits in (("As found", "9.5"), ("As left", "11")):
        phone.page.get_by_label(label).tap()
        phone.page.keyboard.type(digits)
    phone.tap("Save check")
    phone.sees("Check saved: ✓ OK")
    phone.does_not_see("Left loose")
    phone.history().sees(
        "As found 9.5 lbf ▼ Loose As left 11 lbf ✓ OK Target 10.7–15.4 lbf", "[data-part=history]"
    )
    phone.does_not_see("Unsent", "[data-part=history]")
    phone.tab("Details").sees("Tension check, due in 90 days")
    assert phone.page.locator("link[rel=modulepreload]").count() == 0  # It is bundled.
    phone.get_ready()


def test_from_a_checkout(new_phone, folder):
    with Server(folder, "--demo", command=(sys.executable, "app.py")) as server:
        register_scan_and_check(new_phone(server))
    assert not folder.exists()


def run(*words, cwd=None):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


@pytest.fixture
def source(tmp_path):
    """A copy of the checkout without hidden files, dependencies, build output or tests."""
    left_out = shutil.ignore_patterns(
        ".*", "node_modules", "vendor", "__pycache__", "dist", "tests"
    )
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=left_out)
    shutil.copy(ROOT / ".gitignore", copy)
    return copy


@pytest.fixture
def scripts(tmp_path):
    """The scripts folder of an empty virtual environment."""
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "fresh")
    return tmp_path / "fresh" / ("Scripts" if sys.platform == "win32" else "bin")


def install(scripts, *wanted):
    run(sys.executable, "-m", "pip", "--python", scripts.parent, "install", "--no-compile", *wanted)


@pytest.mark.long
def test_installed_from_git_with_only_what_it_declares(new_phone, folder, source, scripts):
    if not shutil.which("git"):
        pytest.skip("git is not on PATH")
    anyone = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for words in (["init"], ["add", "."], [*anyone, "commit", "-m", "Copy"]):
        run("git", *words, cwd=source)
    install(scripts, f"git+{source.as_uri()}")
    with Server(folder, "--demo", command=(scripts / "beltcheck", "serve"), cwd=scripts) as server:
        register_scan_and_check(new_phone(server))


@pytest.mark.long
def test_installed_from_a_wheel_built_from_the_sdist(new_phone, folder, source, scripts, tmp_path):
    """This reuses the current environment's libraries. The test above covers installing them."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
    install(scripts, "--no-deps", *tmp_path.glob("*.whl"))
    (package,) = scripts.parent.rglob("site-packages/maintenance")
    package.with_name("libraries.pth").write_text(sysconfig.get_path("purelib"))
    with Server(folder, "--demo", command=(scripts / "beltcheck", "serve"), cwd=scripts) as server:
        register_scan_and_check(new_phone(server))
