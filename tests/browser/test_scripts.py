"""What the pages do by themselves."""

from playwright.sync_api import expect

# Headless Chromium has no desktop to notify and no loudspeaker, so both are listened in on.
LISTEN = """
  window.heard = {notifications: [], tones: 0};
  window.Notification = class {
    static permission = "granted";
    static requestPermission = async () => "granted";
    constructor(title) { heard.notifications.push(title); }
  };
  OscillatorNode.prototype.start = () => heard.tones++;
  OscillatorNode.prototype.stop = () => {};
"""


def test_the_overview_shows_a_new_warning_sounds_and_notifies(rhine, new_window):
    window = new_window()
    page = window.page
    page.clock.install()
    page.add_init_script(LISTEN)
    window.sign_in(rhine.R7)
    window.field("Show a notification").check()
    window.field("Sound an alarm").check()
    page.wait_for_function("() => heard.tones > 0")
    page.evaluate("heard.tones = 0")

    rhine.R6.warns(km=800)
    page.clock.fast_forward(5000)
    window.sees("1 thing needs you now")
    assert page.title().startswith("(1) ")
    assert page.evaluate("heard.notifications") == ["Warning from R6 Düsseldorf"]
    assert page.evaluate("heard.tones") > 0


def test_a_click_on_the_strip_gives_the_place_and_the_draft_outlives_its_tab(rhine, new_window):
    window = new_window(rhine.R4)
    window.press("Report a pollution")
    window.page.locator(".strip-across .strip-box", has_text="R4").click()
    km = window.field("River km").input_value()
    assert 437 < int(km) < 544
    window.sees(f"Rhine, km {km}, right bank")
    window.sees("Draft saved")
    window.page.close()

    next_shift = new_window(rhine.R4)
    next_shift.page.locator("[id^=draft-]").click()
    next_shift.press("Change place or kind")
    expect(next_shift.field("River km")).to_have_value(km)
