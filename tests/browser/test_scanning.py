"""Finding a drive by camera, by photo and by its typed code."""

from PIL import Image
from playwright.sync_api import expect

from tests.browser.phone import as_file, picture_of


def test_the_scanner_ignores_a_foreign_code_and_offers_a_photo_and_typing(phone, drive):
    phone.start(camera=picture_of("https://evil.example/login"))
    phone.open("/scan")
    phone.sees("That is not a Beltcheck tag")
    assert phone.page.url.endswith("/scan")
    phone.page.get_by_label("Use a photo").set_input_files(
        as_file(picture_of(f"http://old.example/t/{drive['tag']}"))
    )
    phone.sees("Pump 1", "h1")
    phone.start()
    phone.open("/scan")
    phone.sees("Use a photo, or type the code")
    for typed, cause in (("", "Type the 8 characters"), ("33333338", "not a tag's code")):
        phone.type({"Or type": typed})
        phone.tap("Open")
        phone.sees(cause, "form")
        expect(phone.page.get_by_label("Or type")).to_be_focused()
    phone.type({"Or type": drive["tag"].lower()})
    phone.does_not_see("not a tag's code")
    phone.tap("Open")
    phone.sees("Pump 1", "h1")


def test_the_scanner_uses_the_browsers_detector_flashlight_and_lenses_and_releases_them(
    phone, drive
):
    phone.start(camera=picture_of("nothing"))
    phone.page.add_init_script("""
        window.BarcodeDetector = class {
            static async getSupportedFormats() { return ["qr_code"]; }
            async detect() { return window.seen ? [{rawValue: seen}] : []; }
        };
        window.tracks = [];
        Object.assign(MediaStreamTrack.prototype, {
            getCapabilities() { tracks.push(this); return {torch: true}; },
            async applyConstraints(wanted) { window.torch = wanted.advanced[0].torch; },
        });
        navigator.mediaDevices.enumerateDevices = async () =>
            ["a", "b"].map((deviceId) => ({kind: "videoinput", deviceId}));
    """)
    phone.open("/")
    for _ in range(2):
        phone.page.evaluate("window.seen = window.torch = false")
        phone.tap("Scan tag")
        phone.tap("Flashlight")
        expect(phone.page.get_by_role("button", name="Flashlight", pressed=True)).to_be_visible()
        assert phone.page.evaluate("torch") is True
        phone.tap("Other lens")
        phone.page.evaluate("code => window.seen = code", drive["tag"])
        phone.sees("Pump 1", "h1")
        phone.tap("Back")
    assert set(phone.page.evaluate("tracks.map((track) => track.readyState)")) == {"ended"}


def test_no_button_moves_as_the_camera_starts_and_meets_a_foreign_code(phone):
    phone.start(camera=picture_of("A maker's own code"))
    phone.page.add_init_script("""
        const later = (name) => new Promise((resolve) => { window[name] = resolve; });
        const [allowed, listed, aimed] = ["allow", "list", "aim"].map(later);
        const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
        navigator.mediaDevices.getUserMedia = (wanted) => allowed.then(() => open(wanted));
        navigator.mediaDevices.enumerateDevices = () => {
            document.title = "Listing lenses";
            return listed.then(() => ["a", "b"].map((id) => ({kind: "videoinput", deviceId: id})));
        };
        Object.assign(MediaStreamTrack.prototype, {
            getCapabilities: () => ({torch: true}),
            async applyConstraints() {},
        });
        window.BarcodeDetector = class {
            static async getSupportedFormats() { return ["qr_code"]; }
            detect() { return aimed.then(() => []); }
        };
    """)

    def positions(*names):
        return [phone.page.get_by_text(name, exact=True).bounding_box() for name in names]

    phone.open("/scan")
    first = positions("Take a photo", "Open")
    phone.page.evaluate("allow()")
    expect(phone.page).to_have_title("Listing lenses")
    phone.does_not_see("Flashlight")  # if shown now, it would shrink when "Other lens" appears
    phone.page.evaluate("list()")
    phone.sees("Other lens")
    assert positions("Take a photo", "Open") == first
    first += positions("Flashlight", "Other lens")
    phone.tap("Flashlight")
    expect(phone.page.get_by_role("button", name="Flashlight", pressed=True)).to_be_visible()
    phone.page.evaluate("aim()")
    phone.sees("That is not a Beltcheck tag")
    assert positions("Take a photo", "Open", "Flashlight", "Other lens") == first


def test_a_camera_or_flashlight_error_is_shown_until_it_clears(phone):
    phone.start(camera=picture_of("nothing"))
    phone.page.clock.install()
    phone.page.add_init_script("""
        window.BarcodeDetector = class { static getSupportedFormats = () => new Promise(() => {}) };
        const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
        navigator.mediaDevices.getUserMedia = (wanted) =>
            window.allowed ? open(wanted) : Promise.reject({name: "NotAllowedError"});
        Object.assign(MediaStreamTrack.prototype, {
            getCapabilities: () => ({torch: true}),
            applyConstraints: () => Promise.reject(new Error("setPhotoOptions failed")),
        });
    """)
    phone.open("/scan")
    phone.sees("The camera is blocked")
    position = phone.page.get_by_text("Take a photo").bounding_box()
    phone.page.evaluate("allowed = true; document.dispatchEvent(new Event('visibilitychange'))")
    phone.sees("Flashlight")
    phone.does_not_see("The camera is blocked")
    assert phone.page.get_by_text("Take a photo").bounding_box() == position
    phone.tap("Flashlight")
    phone.sees("The flashlight did not turn on")
    expect(phone.page.get_by_role("button", name="Flashlight", pressed=False)).to_be_visible()
    phone.page.clock.fast_forward(10_000)
    expect(phone.page.locator("[data-part=problem]")).to_be_hidden()


def test_the_no_code_message_is_in_view_on_a_phone_held_sideways(phone):
    phone.page.set_viewport_size({"width": 740, "height": 360})
    phone.open("/scan")
    phone.sees("Use a photo, or type the code")
    phone.page.evaluate("scrollTo(0, document.body.scrollHeight)")
    phone.page.get_by_label("Use a photo").set_input_files(as_file(Image.new("RGB", (99, 99))))
    expect(phone.page.get_by_text("No QR code was found")).to_be_in_viewport(ratio=0.9)
